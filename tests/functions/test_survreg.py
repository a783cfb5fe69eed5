"""Against R's survival 3.5-3, on a made-up sample with every kind of censoring."""

import pytest

from tests.tables import DIES, column, printed, value, values
from weibull_xl import call, cases
from weibull_xl.core import LifeData, fit

LOWER = [0, 0, 2, 3, 4, 5, 5, 7, 8, 9, 6, 10, 12, 3.5]
UPPER = [3, 5, 4, 3, 7, 5, None, 9, 8, None, 11, None, 15, 3.5]
QTY = [1, 2, 3, 1, 2, 1, 4, 2, 1, 3, 1, 2, 1, 1]
CELSIUS = [120, 120, 120, 120, 100, 100, 80, 100, 80, 80, 100, 80, 80, 120]
STRESSES = [[heat, "ab"[i % 2]] for i, heat in enumerate(CELSIUS)]
INTERVALS = call("LIFE_INTERVALS", LOWER, UPPER, QTY)


@pytest.mark.parametrize(
    ("key", "figures"),
    [
        ("weibull", "2.1425134 0.5641051 -36.7158828"),
        ("exponential", "2.2369668 1.0000000 -39.1649021"),
        ("lognormal", "1.8812466 0.6852429 -36.2577807"),
        ("loglogistic", "1.8829910 0.4237802 -36.6664998"),
        ("normal", "7.2036375 4.1287779 -37.9416139"),
        ("logistic", "7.0700073 2.5471337 -38.3667963"),
        ("sev", "8.9907665 3.7717606 -39.1789335"),
    ],
)
def test_location_scale_and_log_likelihood(key, figures):
    fitted = fit(LifeData.from_intervals(LOWER, [end or float("inf") for end in UPPER], QTY), key)
    assert [fitted.model.location, fitted.model.sigma, fitted.log_likelihood] == printed(figures)
    table = call("LIFE_FIT", INTERVALS, distribution=key)
    assert value(table, "Log-likelihood") == printed(figures)[2]


@pytest.mark.parametrize(
    ("key", "coefficients", "errors", "height"),
    [
        ("weibull", "-12.597485 0.462134 0.203279", "1.617216 0.051655 0.110317", "-11.150442"),
        ("exponential", "-23.273270 0.811288 0.323205", "6.344382 0.207339 0.520934", "-29.992833"),
        ("lognormal", "-11.508297 0.423713 0.215420", "1.541589 0.049140 0.120380", "-11.751104"),
        ("loglogistic", "-12.028740 0.441117 0.213617", "1.700161 0.054569 0.132149", "-12.158909"),
        ("normal", "-69.023803 2.421573 0.769692", "8.545033 0.276415 0.680450", "-15.834582"),
        ("logistic", "-69.985166 2.457013 0.708453", "9.354676 0.307935 0.659598", "-15.713475"),
        ("sev", "-77.427267 2.715671 0.592085", "7.493240 0.243172 0.617033", "-14.431876"),
    ],
)
def test_arrhenius_with_a_factor(key, coefficients, errors, height):
    table = call("ALT_FIT", INTERVALS, STRESSES, relation="arrhenius, factor", distribution=key)
    assert column(table, "Coef")[:3] == printed(coefficients)
    assert column(table, "Std error")[:3] == printed(errors)
    assert value(table, "Log-likelihood") == printed(height)


def test_power_with_an_interaction_and_its_prediction():
    stresses = [["Volts", "Maker"], *STRESSES]
    table = call("ALT_FIT", INTERVALS, stresses, relation=["power", "factor"], interaction=True)
    labels = ("Intercept", "Volts", "Maker: b", "Volts × Maker: b", "Log-likelihood")
    assert values(table, *labels) == printed("17.69402 -3.45804 5.08612 -1.05072 -10.97623")
    for use in ([[60, "B"]], [60, "b"], [["Maker", "Volts"], ["b", 60]]):
        assert call("ALT_LIFE", table, use, "B10")[1][:2] == printed("55.02556 25.32092")


def test_cable_flex_with_two_stresses():
    records = cases.load("cable_flex_two_stresses")
    table = call("ALT_FIT", records, [cells[2:4] for cells in records])
    assert [cells[:3] for cells in table[1:4]] == [
        ["Intercept", *printed("7.665212 0.106524")],
        ["weight_kg", *printed("-1.650959 0.225257")],
        ["mandrel_mm", *printed("0.138616 0.005648")],
    ]
    assert values(table, "Shape", "Log-likelihood") == printed("2.892275 -449.2424")
    factors = call("ACCEL_FACTOR", table, [[0.5, 9]], [[1, 9], [0.5, 4]])
    assert factors == [[printed("2.28")], [printed("2.00")]]


def test_kaplan_meier_with_log_log_bounds():
    table = call("KAPLAN_MEIER", *DIES)
    assert column(table, "At risk") == [10, 9, 8, 5, 3, 1]
    assert column(table, "Reliability") == printed("0.900 0.800 0.700 0.560000 0.373333 0.000000")
    assert column(table, "Std error")[:5] == printed("0.094868 0.126491 0.144914 0.170646 0.190189")
    assert column(table, "Lower")[:5] == printed("0.579141 0.488830 0.395897 0.252505 0.099631")
    assert column(table, "Upper")[:5] == printed("0.979882 0.932796 0.871714 0.783279 0.656436")
