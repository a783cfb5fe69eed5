"""Text files as people save them give the clean file's fit, or a message with the file's row."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from weibull_xl import cases
from weibull_xl.cli import files
from weibull_xl.cli.files import sheet

ROWS = cases.load("press_dies")[1:]
GRINDER = cases.column("grinder_wheels", "cycles")
SHAPE, SCALE = 1.545419, 7422.11


def dies(header="hours,status", row="{t:.0f},{s}", unit=1):
    lines = [row.format(t=t / unit, s=s, i=i, b=int(s == "F")) for i, (t, s) in enumerate(ROWS)]
    return "\n".join([header, *lines] if header else lines) + "\n"


def german(text):
    return text.replace(",", "_").replace(".", ",").replace("_", ".")


SAME = {
    "clean": dies(),
    "utf-8 mark": dies().encode("utf-8-sig"),
    "utf-16": dies("hours\tstatus", "{t}\t{s}").encode("utf-16"),
    "utf-16 with no mark": dies().encode("utf-16-be"),
    "utf-32": dies().encode("utf-32"),
    "cp1252": dies("Durée (h);État", "{t};{s}").encode("cp1252"),
    "shift-jis": dies("hours,status,備考", "{t},{s},表面").encode("shift_jis"),
    "windows line ends": dies().replace("\n", "\r\n"),
    "old mac line ends": dies().replace("\n", "\r"),
    "dos end mark": dies() + "\x1a",
    "blank rows": "\n\n" + dies(row="{t},{s}\n\n,") + ",\n  \n",
    "titles": "Life test; press 4\nRig:,5\nExported,2024-03-01\n\n" + dies(),
    "excel's separator line": "sep=;\n" + dies("hours;status", "{t};{s}"),
    "bare units row": dies("Time,Status\nh,-"),
    "units row": dies("Time,Status\n(h),"),
    "bars": dies("hours|status", "{t}|{s}"),
    "spaces": dies("hours status", "{t} {s}"),
    "lined up": dies("  Time to failure   Status", "{t:17}   {s}"),
    "quoted": dies('"hours", "status"', '"{t}", "{s}"'),
    "extra columns": dies("Serial,Status,Note,Life (hours)", '{i},{s},"a, b\nc",{t}'),
    "semicolons in comments": dies("hours,status,note", "{t},{s},worn; replaced"),
    "separator ends each row": dies(row="{t},{s},"),
    "decimal commas": german(dies("hours;status", "{t:,.2f};{s}")),
    "thousands": dies(row='"{t:,.1f}",{s}'),
    "ones and zeros": dies("time,failed", "{t:.0f},{b}"),
    "only suspensions marked": dies("hours;status", "{t:.1f};{s}")
    .replace(";F", "")
    .replace(".", ","),
    "marks on the times": dies("hours", "{t:.0f} ({s})"),
    "no header": dies(""),
    "title but no header": dies("Press dies\n"),
    "unknown headers": dies("Standzeit,Befund"),
}


@pytest.mark.parametrize("form", SAME)
def test_an_ordinary_file_gives_the_clean_fit(report, form):
    assert report(SAME[form]).fit == approx((SHAPE, SCALE), rel=1e-6)


@pytest.mark.parametrize("spelled", ["{:.2f}", "{:.1e}", "{:,.1f}"])
@pytest.mark.parametrize("spell", [str, german])
def test_commas_in_a_single_column_are_not_separators(report, spelled, spell):
    text = "cycles\n" + "\n".join(spell(spelled.format(t)) for t in GRINDER)
    assert report(text).fit == approx((0.974990, 87060.72), rel=1e-6)


@pytest.mark.parametrize("joint", ["\n", ",", " ", ";"])
def test_standard_input(run, joint):
    text = joint.join(f"{t:.0f}" for t in GRINDER).encode()
    assert run("report", "-", "--json", "--no-workbook", stdin=text).fit == approx(
        (0.974990, 87060.72), rel=1e-6
    )


REFUSED = {
    "typo": ("Title\n\n" + dies().replace("7900", "79OO"), 'row 6: found "79OO"'),
    "typo in the first row": (dies().replace("1320", "l320"), 'row 2: found "l320"'),
    "typo with no header": (dies("").replace("1320", "l320"), 'row 1: found "l320"'),
    "error cell": (dies().replace("3000", "#DIV/0!"), "row 6: found the error #DIV/0!"),
    "bare thousands": (dies("hours,note", "{t:.0f},").replace("7900", "7,900"), "Row 4 has 3"),
    "bare decimal commas": (dies(row="{t:.0f},5,{s}"), "Row 2 has 3 values"),
    "stray quote": (dies("hours,status,note", '{t},{s},"'), "Row 2 has a quotation mark"),
    "open quote": (dies().replace("6780,F", '6780,"F'), "Row 3 has a quotation mark"),
    "gap among spaces": ("id hours load\n1 120 7\n2 8\n3 150 9\n", "Row 3 has 2 values"),
    "points or thousands": (german(dies("hours;status", "{t:,.0f};{s}")), "--decimal"),
    "decimals or columns": ("12,5\n13,75\n20,25\n", "--separator"),
    "decimals or status": ("hours\n120,1\n130,0\n200,1\n", "--separator"),
    "unit after a comma": ("Life, km\n12,5\n13,75\n20,25\n", "--separator"),
    "two time columns": (
        dies("hours,cycles,status", "{t},{t},{s}"),
        'with --time. The columns are "',
    ),
    "total row": ("Serial,Hours\na,120\nb,150\nc,400\nTotal,670\n", "row 5"),
    "header only": ("hours,status\n", "no data"),
    "empty": ("", "is empty"),
    "picture": (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not a table"),
    "web page": ("<html><table><tr><td>12</td></tr></table></html>", "not a table"),
    "cut utf-16": (dies().encode("utf-16")[:-1], "damaged"),
    "no failures": (dies(row="{t},S"), "RC_LIFE"),
}


@pytest.mark.parametrize("form", REFUSED)
def test_a_doubtful_file_gets_a_message(report, form):
    contents, words = REFUSED[form]
    assert words in report(contents).refusal


def test_flags_settle_what_the_file_leaves_open(report):
    open_to_both = dies("hours;status", "{t:,.0f};{s}")
    assert report(open_to_both, "--decimal", "point").fit[1] == approx(SCALE, rel=1e-6)
    assert report(open_to_both, "--decimal", "comma").fit[1] == approx(SCALE / 1000, rel=1e-6)
    marked = dies("hours", "{t:.3f} ({s})", unit=1000)
    assert report(marked, "--decimal", "comma").fit == approx((SHAPE, SCALE), rel=1e-6)
    assert "row 2" in report(dies(row="{t:.1f},{s}"), "--decimal", "comma").refusal
    two_ways = dies("", "{t:.0f},{b}")
    flags = ("--separator", "comma", "--time", "1", "--status", "2")
    assert report(two_ways, *flags).fit == approx((SHAPE, SCALE), rel=1e-6)


def test_three_decimals_between_commas_are_decimals_and_it_says_so(report):
    result = report(dies(row="{t:.3f},{s}", unit=1000))
    assert result.fit[1] == approx(SCALE / 1000, rel=1e-6)
    assert "--decimal comma" in result.remarks


def test_a_guessed_code_page_is_named_and_can_be_set(report):
    text = dies("Наработка,status").encode("cp1251")
    assert "cp1252" in report(text).remarks
    assert report(text, "--encoding", "cp1251").json["columns"]["time"] == "Наработка"
    assert "not known" in report(text, "--encoding", "klingon").refusal


def test_a_row_with_no_time_is_named(report):
    assert "quantity of zero: 4." in report("Serial,Hours\na,120\nb,150\nc,\n\nd,400\n").remarks


def test_too_many_rows(report):
    assert "more than the limit of 1,048,576 rows" in report("1\n" * 1_048_577).refusal


def test_too_many_bytes_or_cells(report, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_CELLS", 23)
    assert "24 cells" in report(dies()).refusal
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 50)
    assert "over the limit" in report(dies()).refusal


def test_a_missing_file_or_a_folder(report):
    assert "no such file" in report(None).refusal
    assert "folder" in report(None, name="..").refusal


PIECES = [*',,,;\t\n\n\n\r" .', "hours", "status", "qty", "from", "to", "lot", "F", "S", "\0"]
PIECES += ["0", "1", "12", "345", "1,234", "1e400", "-", "+", "#N/A", "é"]


def test_any_text_gives_a_fit_or_one_line(report):
    @settings(max_examples=150)
    @given(
        st.sampled_from(["", "hours,status,lot\n5,F,a\n7,F,a\n", "lot\tfrom\tto\n"]),
        st.lists(st.sampled_from(PIECES), max_size=30),
        st.sampled_from(
            [(), ("--by", "lot"), ("--time", "1"), ("--by", "2", "--decimal", "comma")]
        ),
    )
    def check(start, pieces, flags):
        result = report(start + "".join(pieces), *flags)
        assert result.refusal if result.status else result.json["fits"]

    check()
