import subprocess
import sys

import numpy as np
import pytest

from tests.tables import DIES
from weibull_xl import InputError, call
from weibull_xl.functions import FUNCTIONS, resolve
from weibull_xl.functions.examples import TOLERANCE


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_example_gives_its_expected_value(name):
    example = FUNCTIONS[name].example
    table = call(name, *map(resolve, example.arguments))
    assert table[example.at[0]][example.at[1]] == pytest.approx(example.expected, rel=TOLERANCE)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_and_argument_has_help(name):
    function = FUNCTIONS[name]
    assert function.summary.endswith(".")
    assert all(argument.help.endswith(".") for argument in function.arguments)


def test_lists_rows_arrays_and_names_are_one_call():
    times, status = DIES
    expected = call("WEIBULL_FIT", times, status, None, "MLE")
    assert call("weibull_fit", np.array(times), np.array(status), method="mle") == expected
    assert (
        call("WEIBULL_FIT", [(t,) for t in times], [(s,) for s in status], None, "MLE") == expected
    )
    assert call("WEIBULL_FIT", [times], [status], method="MLE") == expected
    assert call("WEIBULL_FIT", times, np.array(status) == "F", method="MLE") == expected


@pytest.mark.parametrize(
    ("arguments", "named", "message"),
    [
        (("WEIBUL_FIT", [1, 2]), {}, "Did you mean WEIBULL_FIT"),
        (("MEAN_LIFE", 1, 2, 3, 4), {}, "Too many arguments"),
        (("MEAN_LIFE", 1, 2), {"shape": 2}, "shape is given twice or is not an argument"),
        (("WEIBULL_FIT",), {}, "times is missing"),
    ],
)
def test_a_wrong_call_is_explained(arguments, named, message):
    with pytest.raises(InputError, match=message):
        call(*arguments, **named)


def test_the_first_fit_loads_no_slow_library():
    code = (
        "import sys, weibull_xl; weibull_xl.call('WEIBULL_FIT', [1, 2, 4], None, None, None, 90);"
        "print(*{'scipy.stats', 'scipy.optimize', 'xlsxwriter', 'xlwings'} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not run.stdout.strip()
