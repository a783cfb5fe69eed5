import tempfile

import platformdirs
import pytest

from weibull_xl import InputError, cases
from weibull_xl.hosts import actions
from weibull_xl.workbooks import templates
from weibull_xl.workbooks.selection import Selection


def test_a_chart_has_its_own_folder_and_a_refusal_leaves_none(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(InputError, match="Select"):
        actions.chart("probability", Selection("Data", 0, 0, [[None]], ["Data"]))
    made = actions.chart("probability", Selection("Data", 0, 0, cases.load("press_dies"), ["Data"]))
    assert list(tmp_path.rglob("*")) == [made.path.parent, made.path]


def test_a_new_copy_of_a_template_never_overwrites_the_last(tmp_path, monkeypatch):
    monkeypatch.setattr(platformdirs, "user_documents_path", lambda: tmp_path)
    monkeypatch.setattr(templates, "write", lambda key, path: path.write_text(key))
    first = actions.new_from_template("life_test")
    first.write_text("my work")
    second = actions.new_from_template("life_test")
    assert (first.name, first.read_text()) == ("life_test.xlsx", "my work")
    assert (second.name, second.read_text()) == ("life_test 2.xlsx", "life_test")


def test_an_unknown_template_or_an_unwritable_folder_gets_a_message(tmp_path, monkeypatch):
    monkeypatch.setattr(platformdirs, "user_documents_path", lambda: tmp_path)
    (tmp_path / "Weibull").touch()
    for key, message in (("nothing", "no template"), ("life_test", "cannot be written")):
        with pytest.raises(InputError, match=message):
            actions.new_from_template(key)
