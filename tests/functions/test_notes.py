"""Notes fire when they should, and seldom on clean data."""

import numpy as np
import pytest
from scipy import stats

from tests.tables import GRINDER, column, value, values
from weibull_xl import InputError, call


def perfect(shape, size, scale=100):
    return scale * stats.weibull_min(shape).ppf((np.arange(size) + 0.7) / (size + 0.4))


def notes(*data, **options):
    return value(call("LIFE_FIT", *data, **options), "Notes")


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        (perfect(0.6, 20), "Infant mortality: the failure rate falls with age."),
        (perfect(0.95, 40), "Random failures: the failure rate is about constant."),
        (perfect(3, 20), "Wear-out: the failure rate rises with age."),
    ],
)
def test_clean_data_get_only_their_life_phase(times, expected):
    assert notes(times) == expected


@pytest.mark.parametrize(
    ("data", "options", "expected"),
    [
        ([perfect(2, 5)], {}, "Only 5 failures"),
        ([perfect(9, 20)], {}, "A shape above 5"),
        ([perfect(0.3, 20)], {}, "A shape below 0.5"),
        ([60 + perfect(1, 40)], {}, "a threshold or mixed populations"),
        (
            [np.minimum(perfect(0.7, 60, 900), perfect(6, 60, 300)[np.arange(60) * 7 % 60])],
            {},
            "mixed failure modes",
        ),
        ([perfect(2, 40), np.arange(40) < 8], {"method": "RRY"}, "Censoring is heavy"),
        ([50 + perfect(2, 15)], {"distribution": "weibull3"}, "fewer than 20 failures"),
        ([[1, 2, 3, 3.5], list("FFFS"), [1, 1, 1, 1997]], {}, "B10 is a far extrapolation"),
        ([GRINDER], {"distribution": "normal"}, "failing before age zero"),
        ([perfect(0.4, 20)], {"distribution": "loglogistic"}, "Mean is blank"),
    ],
)
def test_a_doubtful_fit_says_why(data, options, expected):
    assert expected in notes(*data, **options)


@pytest.mark.parametrize(("size", "failures"), [(6, 6), (15, 15), (100, 100), (60, 20)])
@pytest.mark.parametrize("known_shape", [None, 2])
def test_clean_data_are_doubted_under_one_time_in_ten(size, failures, known_shape):
    samples = np.sort(np.random.default_rng(size).weibull(2, (400, size)))
    failed = np.arange(size) < failures
    said = [
        value(
            call("WEIBULL_FIT", np.minimum(t, t[failures - 1]), failed, known_shape=known_shape),
            "Notes",
        )
        for t in samples
    ]
    for warning in ("bends", "disagree", "unusual"):
        assert np.mean([warning in text for text in said]) < 0.1


@pytest.mark.parametrize("method", ["MLE", "RRY"])
def test_left_skewed_data_do_not_give_a_huge_shape(method):
    times = 1000 - perfect(1, 30)
    table = call("LIFE_FIT", times, None, None, "weibull3", method, 90)
    assert value(table, "Notes").startswith("The threshold runs away to minus infinity")
    plain = values(call("LIFE_FIT", times, method=method), "Shape", "Scale")
    assert values(table, "Shape", "Scale", "Threshold") == pytest.approx([*plain, 0])


@pytest.mark.parametrize("key", ["weibull3", "gamma3"])
def test_an_unbounded_likelihood_names_its_rule(key):
    times = 40 + perfect(0.6, 30)
    table = call("LIFE_FIT", times, distribution=key)
    assert "grows without limit" in value(table, "Notes")
    assert value(table, "Threshold") == pytest.approx(2 * times[0] - times[1])


def test_the_two_parameter_exponential_starts_at_the_first_failure():
    table = call("LIFE_FIT", [5, 7, 12, 20], list("FFFS"), distribution="exponential2")
    assert values(table, "Scale", "Threshold") == pytest.approx([24 / 3, 5])


def test_regression_recovers_a_threshold_and_refuses_the_gamma():
    table = call("LIFE_FIT", 50 + perfect(2, 25), None, None, "weibull3", "RRX")
    assert values(table, "Shape", "Scale", "Threshold") == pytest.approx([2, 100, 50], rel=1e-5)
    with pytest.raises(InputError, match="no probability paper"):
        call("LIFE_FIT", GRINDER, None, None, "gamma", "RRY")


def test_far_percentiles_are_marked_row_by_row():
    said = column(call("LIFE_PERCENTILES", [0.5, None, 1e-4], GRINDER), "Notes")
    assert said[:2] == ["", ""]
    assert "far extrapolation" in said[2]


@pytest.mark.parametrize("method", ["MLE", "RRY"])
def test_heavy_ties_spoil_only_the_models_that_fail(method):
    table = call("DIST_ID", [10, 20, 20], list("FFS"), [400, 300, 100], method)
    assert len(table) == 15
    for cells in table[1:]:
        cannot = cells[0].startswith("3-") or (method, cells[0]) == ("RRY", "Gamma")
        assert (cells[1] == "") == cannot
        assert cells[-1] or not cannot
