"""Cells on their way between COM and the functions."""

from hypothesis import given
from hypothesis import strategies as st

from weibull_xl.cells.grid import is_error
from weibull_xl.hosts.calc.extension.trimming import trim
from weibull_xl.hosts.excel.values import MORE, arguments_in, cells_out


def test_every_error_stays_an_error_and_no_number_becomes_one():
    not_available, spill, from_a_later_excel = -2146826246, -2146826243, -2146826230
    (cells,) = arguments_in([((not_available, spill, from_a_later_excel, -2146826246.0, 7, True),)])
    assert cells[0][:2] == ["#N/A", "#SPILL!"]
    assert is_error(cells[0][2])
    assert cells[0][3:] == [-2146826246.0, 7, True]


def test_whole_columns_and_rows_are_trimmed_as_in_calc():
    def column(height, blank, *cells):
        return tuple((cell,) for cell in cells) + ((blank,),) * (height - len(cells))

    def ranges(blank):
        return [
            column(1_048_576, blank, 1.0, blank, 3.0),
            column(1_048_575, blank, "F", "S", "F", 0.0, False, ""),
            column(9, blank, 1.0),
            ((1.0, 2.0) + (blank,) * 16_382,),
            ((1.0, blank, 3.0) + (blank,) * 16_381,),
            5.0,
        ]

    def sizes(arguments):
        return [(len(rows), len(rows[0])) for rows in arguments[:-1]]

    expected = [(6, 1), (5, 1), (9, 1), (1, 3), (1, 3)]
    assert sizes(arguments_in(ranges(None))) == sizes(trim(ranges(""))) == expected


@given(st.lists(st.sampled_from(["0.12345", "β", "😀", "word", "x" * 300]), max_size=200))
def test_long_text_is_cut_between_words_and_says_so(words):
    text = " ".join(words)
    ((_, shown),) = cells_out([["Notes", text]])
    if len(text.encode("utf-16-le")) <= 510:
        assert shown == text
    else:
        assert len(shown.encode("utf-16-le")) <= 510
        kept = shown.removesuffix(MORE)
        assert kept != shown and text.startswith(kept)
        assert text[len(kept)] in " x"
    assert cells_out([[text]]) == [[text]]
