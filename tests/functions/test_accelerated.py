"""Accelerated tests: scaling, hard cases, warnings, and the functions that follow ALT_FIT."""

import math

import numpy as np
import pytest

from tests.tables import WIRE, column, same_table, value, values
from weibull_xl import InputError, NoAnswerError, call

CYCLES, WEIGHT = map(np.array, WIRE)
FIT = call("ALT_FIT", CYCLES, WEIGHT)


@pytest.mark.parametrize(("factor", "shift"), [(20_000, 0), (1e-4, 0), (10, 20_000)])
def test_a_rescaled_stress_gives_the_same_fit(factor, shift):
    table = call("ALT_FIT", CYCLES * 1e6, WEIGHT * factor + shift)
    assert value(table, "Shape") == pytest.approx(value(FIT, "Shape"), rel=1e-9)
    life = np.array(call("ALT_LIFE", table, 0.5 * factor + shift)[1][:4])
    assert life / 1e6 == pytest.approx(call("ALT_LIFE", FIT, 0.5)[1][:4], rel=1e-7)


def test_a_level_with_no_failures_is_fitted():
    failed = WEIGHT.min() < WEIGHT
    table = call("ALT_FIT", np.where(failed, CYCLES, 2500), WEIGHT, failed)
    residuals = call("ALT_RESIDUALS", table, np.where(failed, CYCLES, 2500), WEIGHT, failed)
    # At the maximum, the Cox-Snell residuals add up to the failures, also weighted by the stress.
    hazards = np.array(column(residuals, "Cox-Snell"))
    assert [hazards.sum(), hazards @ WEIGHT] == pytest.approx([failed.sum(), failed @ WEIGHT])
    assert column(residuals, "Standardised") == pytest.approx(np.log(hazards))


def test_quantities_order_headers_and_blank_rows_change_nothing():
    twice = call("ALT_FIT", np.tile(CYCLES[::-1], 2), np.tile(WEIGHT[::-1], 2))
    table = call(
        "ALT_FIT",
        ["Cycles", None, *CYCLES],
        ["Stress 1", None, *WEIGHT],
        qty=["Qty", None] + [2] * 81,
    )
    assert table == same_table(twice, 1e-7)


def test_temperature_relations():
    celsius = 50 + 100 * WEIGHT
    arrhenius, inverse = (
        call("ALT_FIT", CYCLES, celsius, relation=r) for r in ("arrhenius", "inverse")
    )
    energy = arrhenius[2][1]
    assert energy == pytest.approx(inverse[2][1] * 8.617333262e-5)
    expected = math.exp(energy / 8.617333262e-5 * (1 / 328.15 - 1 / 398.15))
    assert call("ACCEL_FACTOR", arrhenius, 55, 125) == [[pytest.approx(expected)]]


def test_the_largest_extreme_value_mirrors_the_smallest():
    low, high = (
        call("ALT_FIT", CYCLES, WEIGHT, distribution="sev"),
        call("ALT_FIT", 1e4 - CYCLES, WEIGHT, distribution="lev"),
    )
    assert values(high, "Scale", "Log-likelihood") == pytest.approx(
        values(low, "Scale", "Log-likelihood")
    )
    assert high[2][1] == pytest.approx(-low[2][1])


@pytest.mark.parametrize("key", ["weibull", "exponential", "lognormal", "logistic"])
def test_the_model_at_a_stress_answers_like_alt_life(key):
    table = call("ALT_FIT", CYCLES, WEIGHT, distribution=key)
    lives = column(call("ALT_LIFE", table, 0.9, [0.1, 0.5]), "Estimate")
    assert call("B_LIFE", [[0.1, 0.5]], call("ALT_MODEL", table, 0.9)) == [pytest.approx(lives)]


def test_a_stress_may_be_named_like_a_result_row():
    for name in ("Shape", "Log-likelihood", "Notes", "Stress 2"):
        table = call("ALT_FIT", ["Cycles", *CYCLES], [name, *WEIGHT])
        assert call("ALT_LIFE", table, 1) == same_table(call("ALT_LIFE", FIT, 1))


def test_far_extrapolation_is_marked():
    near, far = column(call("ALT_LIFE", FIT, [0.8, 0.1]), "Notes")
    assert "extrapolation" not in near
    assert "far extrapolation" in far
    assert "far extrapolation" in value(call("ALT_MODEL", FIT, 0.1), "Notes")


@pytest.mark.parametrize(("shapes", "low", "high"), [((2, 2, 2), 0.01, 0.1), ((1, 2, 6), 0.9, 1)])
def test_unequal_shapes_are_noticed_and_equal_ones_are_not(shapes, low, high):
    rng, stress = np.random.default_rng(1), np.repeat([1.0, 2, 3], 8)
    tables = [
        call("ALT_FIT", rng.weibull(np.repeat(shapes, 8)) / stress, stress) for _ in range(200)
    ]
    assert low <= np.mean(["shape differs" in value(table, "Notes") for table in tables]) <= high


@pytest.mark.parametrize(
    ("stresses", "options", "error", "message"),
    [
        (np.ones(81), {}, NoAnswerError, "single level"),
        (np.column_stack((WEIGHT, 3 * WEIGHT + 1)), {}, NoAnswerError, "collinear"),
        (WEIGHT - 300, {"relation": "arrhenius"}, InputError, "row 1.*temperature is impossible"),
        (WEIGHT - 1, {"relation": "power"}, InputError, "above zero"),
        (WEIGHT, {"status": WEIGHT == 1.25}, NoAnswerError, "No finite estimate"),
        (
            WEIGHT,
            {"status": WEIGHT > 0.9, "relation": "factor"},
            NoAnswerError,
            'Nothing failed at "0.85"',
        ),
        (WEIGHT[1:], {}, InputError, "81 cells and stresses has 80"),
        ([*WEIGHT[:-1], None], {}, InputError, "row 81: found a blank"),
        ([*WEIGHT[:-1], "hot"], {}, InputError, 'row 81: found "hot".*factor'),
        (np.column_stack((WEIGHT, CYCLES)), {"relation": "power"}, InputError, "one for each"),
        (WEIGHT, {"distribution": "gamma"}, InputError, "cannot use the Gamma"),
    ],
)
def test_a_test_that_cannot_be_fitted_says_why(stresses, options, error, message):
    with pytest.raises(error, match=message):
        call("ALT_FIT", CYCLES, stresses, **options)


def test_a_fit_that_is_cut_short_is_refused():
    for height in range(1, len(FIT)):
        with pytest.raises(InputError, match="only part"):
            call("ALT_LIFE", FIT[:height], 1)
