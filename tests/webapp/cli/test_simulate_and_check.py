import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from tests.learner.invented import invented
from webapp.cli import main

ROWS = "".join(f"{e.word}\t{' '.join(e.pronunciations[0])}\n" for e in invented(80))
SIMULATE = "simulate lex.tsv --model rules --letters 60"


@pytest.fixture(autouse=True)
def lexicon(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("lex.tsv").write_text(ROWS + "tatot\tt a m o t\n")


def run(line):
    result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return [row.split("\t") for row in result.stdout.splitlines()]


def test_curves_are_written_without_changing_what_is_printed():
    rows = run(f"{SIMULATE} --curves c.json --chart c.svg --compare oracle --runs 2")
    assert rows == run(SIMULATE)
    written = json.loads(Path("c.json").read_text())
    assert list(written["curves"]) == ["informative", "oracle"]
    first, *_, last = written["curves"]["informative"]
    assert (last["letters"], last["words"]) == (60, len(rows))
    assert first["accuracy"] < last["accuracy"] <= 1
    assert any(point["lowest"] < point["highest"] for point in written["random"]["spread"])
    chart = " ".join(ElementTree.parse("c.svg").getroot().itertext())
    assert all(text in chart for text in ("Letters presented", "oracle", "random, mean"))


def test_a_chart_of_no_letters_is_still_a_chart():
    assert run("simulate lex.tsv --model rules --letters 0 --chart c.svg --runs 0") == []
    assert ElementTree.parse("c.svg").getroot().tag.endswith("svg")


def test_frequencies_come_from_a_word_list():
    Path("counts.txt").write_text("other\t900\ntatot\t70\n")
    assert run(f"{SIMULATE} --strategy frequency --words counts.txt")[0][0] == "tatot"


def test_the_speaker_can_err():
    assert all(f"{word}\t{said}\n" not in ROWS for word, _, said in run(f"{SIMULATE} --errors 1"))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--errors 2", "--errors"),
        ("--errors nan", "--errors"),
        ("--runs 3", "--curves or --chart"),
        ("--chart nowhere/c.svg", "a folder that exists"),
        ("--curves lex.tsv", "overwritten"),
        ("--curves c --chart c", "named twice"),
        ("--curves -", "Standard output"),
    ],
)
def test_bad_options_are_refused_before_the_run(options, cause):
    result = CliRunner().invoke(main, f"{SIMULATE} {options}".split(), catch_exceptions=False)
    assert result.exit_code and cause in result.stderr and not result.stdout


def test_check_ranks_every_entry_and_says_why():
    rows = run("check lex.tsv")
    assert len(rows) == 81 and rows[0][:3] == ["tatot", "t a m o t", "t a t o t"]
    assert float(rows[0][3]) > 0.5 > float(rows[1][3])
    ((*same, why),) = run("check lex.tsv --suspects --why")
    assert same == rows[0] and why.startswith("t (letter 3) is /m/ here, but /t/ in ")
