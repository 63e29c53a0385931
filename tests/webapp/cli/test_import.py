from pathlib import Path

import pytest
from click.testing import CliRunner

from tests.builders import pronounced
from webapp.cli import main


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("text").write_text("Marża ma’a !ka", encoding="utf-8")
    Path("lexicon").write_text("cat,about,AH0 . B AW1 T\ndog,bee,B IY1\n", encoding="utf-8")
    Path("other").write_text("bee\tB EY\nbay\tB EY\nbare\n", encoding="utf-8")


def run(line, status=0):
    result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert (result.exit_code, result.stdout) == (status, ""), result.stderr
    return result.stderr


def test_the_settings_of_the_pages_are_options(catalogue):
    run("init xx --text text --case keep --letters ! --digraphs rz,ch --merge ’'")
    run("import xx --lexicon lexicon --columns -,word,pronunciation --stress drop")
    with catalogue.open("xx") as language:
        assert list(language.frequencies()) == ["Marża", "ma'a", "!ka", "about", "bee"]
        assert pronounced(language) == {"about": "AH B AW T", "bee": "B IY"}
        assert language.writing.digraphs == ("rz", "ch")


def test_import_tells_what_it_did_not_use():
    told = run("init xx --lexicon lexicon --columns -,word,pronunciation")
    assert "Syllable marks are left out" in told
    told = run("import xx --lexicon other")
    assert "bee stays “B IY1”. The file has “B EY”" in told and "line 3" in told
    assert "Words: 1. Verified: 1." in told
    assert "in the language already" in run("import xx --lexicon other")


@pytest.mark.parametrize(
    ("options", "cause"),
    [("--digraphs a", "2 to 5"), ("--merge abc", "one character"), ("--columns gloss", "word")],
)
def test_a_bad_option_changes_nothing(catalogue, options, cause):
    run("init xx --text text")
    assert cause in run(f"import xx --lexicon other --case keep {options}", status=1)
    with catalogue.open("xx") as language:
        assert (language.writing.case, pronounced(language)) == ("fold", {})
