"""Questions to a model, burn-in, replacement and systems (Goyal's examples, recomputed)."""

import itertools
import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from tests.tables import DIES, flat, printed, row, value, values
from weibull_xl import InputError, NoAnswerError, call
from weibull_xl.core import KINDS


def one(name, *arguments):
    ((answer,),) = call(name, *arguments)
    return answer


def test_worked_examples():
    assert flat(call("DESIGN_LIFE", 0.9, [0, 10], 1 / 3, 16000)) == printed("18.7134 101.2398")
    series = call("SERIES_SYSTEM", 1.5, [3600, 7200, 5850, 4780, 9300])
    assert values(series, "Scale", "Mean", "Median") == printed("1842.675 1663.467 1443.220")
    assert one("MEAN_LIFE", series) == printed("1663.467")
    four = call("SERIES_SYSTEM", 0.75, 2000, 4)
    assert [value(four, "Scale"), one("RELIABILITY", 150, four)] == printed("314.9803 0.563682")
    shifted = call("MODEL_STATS", 4, 780, 100)
    assert values(shifted, "Mean", "Median", "Std dev") == printed("806.994 811.707 198.343")
    assert one("RELIABILITY", 500, 4, 780, 100) == printed("0.933176")
    pair = call("PARALLEL_SYSTEM", 2, 1000, 2)
    assert [one("RELIABILITY", 500, pair), one("MEAN_LIFE", pair)] == printed("0.951071 1145.797")
    best = call("REPLACEMENT_AGE", 1, 5, 2.5, 1000)
    assert values(best, "Age", "Cost rate") == printed("493.047 0.00346204")


@pytest.mark.parametrize("key", KINDS)
def test_every_fit_is_a_model(key):
    table = call("LIFE_FIT", *DIES, distribution=key, confidence=90, bounds="fisher")
    padded = [[*cells, "#N/A"] for cells in table] + [["#N/A"] * 6] * 2
    for model in (table, padded):
        assert one("B_LIFE", "B10", model) == pytest.approx(value(table, "B10"))
        assert one("MEAN_LIFE", model) == pytest.approx(value(table, "Mean"))


@pytest.mark.parametrize(
    "model",
    [
        [["Shape", 2], ["Scale", "1 000"]],
        [["Scale (hours)", 1000], [None, None], ["beta", 2], ["Threshold", None]],
        [["Shape", "Scale"], [2, 1000]],
    ],
)
def test_a_typed_table_is_a_model(model):
    assert one("RELIABILITY", 500, model) == pytest.approx(math.exp(-0.25))


def test_parameters_broadcast_and_blanks_stay_blank():
    assert call("B_LIFE", 1 - 1 / math.e, [1, None, 3], [[10, 20]]) == [
        pytest.approx([10, 20]),
        ["", ""],
        pytest.approx([10, 20]),
    ]
    assert flat(call("RELIABILITY", ["Age", 0, None], 2, 5)) == ["", 1, ""]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((10, 2, 1000), "below 1"),
        ((1, 2, 1000), "below 1"),
        ((0.1, 1000, 1.5), "looks swapped"),
        ((0.1, 2), "shape as model and the scale as char_life"),
        ((0.1, [[2, 1000]]), "not a table with labels"),
        (([0.1, 0.2], [1, 2, 3], 5), "fraction is 2 by 1, model is 3 by 1"),
        ((0.1, [["Shape", 2], ["B10", 4]]), "no Scale row"),
        ((0.1, [["Shape", 2], ["Scale", 4], ["Shape", 3]]), "one table only"),
        ((0.1, [["#NUM!", "There are no failures."]]), "#NUM!. There are no failures"),
        ((0.1, call("WEIBULL_FIT", *DIES), 5), "Leave char_life"),
        ((0.1, call("LIFE_FIT", *DIES, distribution="gamma")[:5]), "only part"),
        ((0.1, call("LIFE_FIT", *DIES, distribution="lognormal")[:3]), "no Distribution row"),
        ((0.1, call("SERIES_SYSTEM", [1, 2, 3], 9)[:-1]), "only part"),
        ((0.1, call("MLR_TEST", [1, 2, 3], [2, 5, 9])), "two designs"),
    ],
)
def test_what_is_no_model_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        call("B_LIFE", *arguments)


def test_the_far_tails():
    assert one("UNRELIABILITY", 1e-20, 2, 1) == pytest.approx(1e-40, rel=1e-12, abs=0)
    assert one("B_LIFE", 1e-40, 2, 1) == pytest.approx(1e-20, rel=1e-12, abs=0)
    assert one("HAZARD_RATE", 1e30, 2, 1) == pytest.approx(2e30)
    assert one("COND_RELIABILITY", 1, 1e20, 1, 1) == pytest.approx(1 / math.e, rel=1e-12)
    assert one("DESIGN_LIFE", 0.9, 1e20, 1, 1) == pytest.approx(-math.log(0.9), rel=1e-12)
    pair = call("PARALLEL_SYSTEM", 1, [1, 2])
    assert one("UNRELIABILITY", 1e-20, pair) == pytest.approx(5e-41, rel=1e-12, abs=0)
    assert flat(call("HAZARD_RATE", [1e3, 1e20], pair)) == pytest.approx([0.5, 0.5], rel=1e-9)


def test_rates_at_the_start():
    assert flat(call("HAZARD_RATE", 0, [1, 2], 4)) == pytest.approx([0.25, 0])
    with pytest.raises(NoAnswerError, match="In row 2: The rate is infinite"):
        call("HAZARD_RATE", [1, 0], 0.5, 4)


PARTS = [(0.6, 900, 0), (3, 400, 50), (3, 400, 50), (1.5, 700, 200)]


@pytest.mark.parametrize("needed", [1, 2, 3, 4])
def test_k_of_n_against_every_combination_and_a_simulation(needed):
    columns = [0.6, 3, 1.5], [900, 400, 700], [1, 2, 1], [0, 50, 200]
    system = (
        call("PARALLEL_SYSTEM", *columns, needed) if needed < 4 else call("SERIES_SYSTEM", *columns)
    )

    def survival(age):
        alive = [
            math.exp(-((max(age - start, 0) / scale) ** shape)) for shape, scale, start in PARTS
        ]
        states = (s for s in itertools.product((0, 1), repeat=4) if sum(s) >= needed)
        return sum(
            math.prod(r if up else 1 - r for r, up in zip(alive, s, strict=True)) for s in states
        )

    def integral(f):
        return sum(
            integrate.quad(f, a, b)[0] for a, b in itertools.pairwise((0, 50, 200, 2e3, 2e4, 1e6))
        )

    assert one("RELIABILITY", 300, system) == pytest.approx(survival(300), rel=1e-12)
    slope = math.log(survival(299.99) / survival(300.01)) / 0.02
    assert one("HAZARD_RATE", 300, system) == pytest.approx(slope, rel=1e-7)
    assert survival(one("B_LIFE", 0.1, system)) == pytest.approx(0.9, rel=1e-12)
    mean, square = integral(survival), integral(lambda age: 2 * age * survival(age))
    expected = [mean, math.sqrt(square - mean**2)]
    assert values(call("MODEL_STATS", system), "Mean", "Std dev") == pytest.approx(
        expected, rel=1e-6
    )
    rng = np.random.default_rng(1)
    lives = np.sort(
        [start + scale * rng.weibull(shape, 40_000) for shape, scale, start in PARTS], 0
    )
    assert lives[-needed].mean() == pytest.approx(mean, abs=4 * expected[1] / 200)
    assert values(system, "Shape", "Scale") == ["", ""]


def test_a_systems_mode():
    system = call("SERIES_SYSTEM", [3, 3], [100, 100])
    expected = value(system, "Scale") * (2 / 3) ** (1 / 3)
    assert value(call("MODEL_STATS", system), "Mode") == pytest.approx(expected, rel=1e-6)


def test_burn_in():
    assert flat(call("BURN_IN_TIME", 0.9, [10, 101.2398], 1 / 3, 16000)) == printed("0 10.0000")
    for shape in (1, 2):
        with pytest.raises(NoAnswerError, match="Burn-in cannot help"):
            call("BURN_IN_TIME", 0.9, 500, shape, 1000)
    bathtub = call("SERIES_SYSTEM", [0.3, 4], [1e6, 3000])
    age = one("BURN_IN_TIME", 0.99, 100, bathtub)
    chances = flat(call("COND_RELIABILITY", 100, [0.99 * age, age], bathtub))
    assert chances[0] < chances[1] == pytest.approx(0.99, rel=1e-12)
    ages = np.arange(1.0, 3000)
    risk = (((ages + 100) / 1e6) ** 0.3 - (ages / 1e6) ** 0.3) + (
        (ages + 100) ** 4 - ages**4
    ) / 3000**4
    with pytest.raises(NoAnswerError, match=f"best reliability is {np.exp(-risk.min()):.2%}"):
        call("BURN_IN_TIME", 0.999, 100, bathtub)


@pytest.mark.parametrize(
    ("model", "peer"),
    [
        ([["Shape", 3], ["Scale", 80], ["Threshold", 40]], stats.weibull_min(3, 40, 80)),
        (
            [["Location", 4], ["Scale", 0.3], ["Distribution", "lognormal"]],
            stats.lognorm(0.3, 0, math.e**4),
        ),
        ([["Shape", 5], ["Scale", 20], ["Distribution", "gamma"]], stats.gamma(5, 0, 20)),
    ],
)
def test_replacement_against_a_direct_search(model, peer):
    def rate(age):
        return (1 + 7 * peer.cdf(age)) / integrate.quad(peer.sf, 0, age, points=[min(40, age)])[0]

    best = optimize.minimize_scalar(rate, bounds=(5, 150), method="bounded")
    table = call("REPLACEMENT_AGE", 1, 8, model)
    assert value(table, "Age") == pytest.approx(best.x, rel=1e-5)
    assert values(table, "Cost rate", "Run-to-failure cost rate") == pytest.approx(
        [best.fun, 8 / peer.mean()]
    )


@pytest.mark.parametrize("arguments", [(1, 5, 1, 100), (1, 5, 0.7, 100), (5, 5, 3, 100)])
def test_where_early_replacement_never_pays(arguments):
    table = call("REPLACEMENT_AGE", *arguments)
    assert value(table, "Age") == ""
    assert "never pays" in value(table, "Notes")
    assert value(table, "Cost rate") == pytest.approx(5 / one("MEAN_LIFE", *arguments[2:]))


def test_a_failure_free_period_is_worth_replacing_at():
    assert value(call("REPLACEMENT_AGE", 1, 5, 1, 100, 200), "Age") == pytest.approx(200)


def test_each_mode_is_a_fit_with_the_others_suspended():
    times = [5, 9, 14, 20, 23, 31, 38, 40, 47, 50]
    modes = ["Seal", "shape", "seal ", None, "Shape", "SEAL", "S", "Shape", 0, "Seal"]
    table = call("FAILURE_MODES", ["Hours", *times], ["Mode", *modes], method="MLE")
    fits = [
        call("LIFE_FIT", times, [str(mode).strip().lower() == name for mode in modes])
        for name in ("seal", "shape")
    ]
    assert [cells[1:3] for cells in table[1:3]] == [
        pytest.approx(values(f, "Shape", "Scale")) for f in fits
    ]
    assert one("RELIABILITY", 25, table) == pytest.approx(
        math.prod(one("RELIABILITY", 25, f) for f in fits)
    )


def test_an_accent_typed_in_two_ways_is_one_mode():
    table = call("FAILURE_MODES", [1, 2, 3], ["Us\u00e9", "use\u0301", "US\u00c9"])
    assert value(table, "Components") == 1


def test_a_mode_that_cannot_be_fitted_spoils_only_the_whole():
    table = call("FAILURE_MODES", [1, 2, 3, 4], ["a", "a", "a", "b"])
    assert row(table, "a")[0] > 0
    assert "no finite estimate" in row(table, "b")[-1]
    with pytest.raises(InputError, match='"b" has no shape'):
        call("B_LIFE", 0.1, table)


@pytest.mark.parametrize("step", [0, 10])
def test_a_mixture_is_the_highest_peak_even_with_ties(step):
    rng = np.random.default_rng(4)
    times = np.where(rng.random(400) < 0.3, 60 * rng.weibull(1.5, 400), 500 * rng.weibull(4, 400))
    times = np.ceil(times / step) * step if step else times
    failed, times = times < 600, np.minimum(times, 600)

    def loss(point):
        parts = [
            (point[0], stats.weibull_min(point[1], 0, point[2])),
            (1 - point[0], stats.weibull_min(point[3], 0, point[4])),
        ]
        density = sum(share * part.pdf(times[failed]) for share, part in parts)
        return -np.log(density).sum() - (~failed).sum() * np.log(
            sum(share * part.sf(600) for share, part in parts)
        )

    table = call("MIXTURE_FIT", times, failed)
    ours = [table[1][3], *table[1][1:3], *table[2][1:3]]
    best = optimize.minimize(loss, [0.3, 1.5, 60, 4, 500], method="Nelder-Mead")
    assert ours == pytest.approx(best.x, rel=1e-4)
    assert value(table, "Log-likelihood") == pytest.approx(-best.fun, abs=1e-6)
    assert one("UNRELIABILITY", one("B_LIFE", 0.1, table), table) == pytest.approx(0.1)
    means = [cells[3] * cells[5] for cells in table[1:3]]
    assert one("MEAN_LIFE", table) == pytest.approx(sum(means), rel=1e-9)


def test_one_population_is_not_called_a_mixture():
    claimed = 0
    for times in np.random.default_rng(8).weibull(2, (20, 40)):
        try:
            claimed += "no good evidence" not in value(call("MIXTURE_FIT", times), "Notes")
        except NoAnswerError as error:
            assert "do not show two" in str(error)
    assert claimed <= 2
