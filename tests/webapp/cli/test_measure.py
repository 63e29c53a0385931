import json

import pytest
from click.testing import CliRunner

from tests.browser.speaker import as_tsv
from tests.builders import english
from webapp.cli import main


@pytest.fixture
def run(tmp_path):
    def run(command, lexicon, *flags):
        path = tmp_path / "lexicon.tsv"
        path.write_text(lexicon, encoding="utf-8")
        return CliRunner().invoke(main, [command, str(path), *flags], catch_exceptions=False)

    return run


def test_three_words_are_measured_and_the_rest_is_left_out(run):
    result = run("measure", "ca\tk a\nce\ts e\na\ta\n", "--json")
    found = json.loads(result.stdout)
    assert (found["words"], found["rules"], found["heuristic"]) == (3, 4, None)
    assert (found["letter_perplexity"], found["rule_perplexity"]) == pytest.approx((1.4, 1.4))
    assert "at least 50 words" in result.stderr


def test_the_summary_counts_the_rules_that_are_printed_and_labels_small_sizes(run):
    lexicon = as_tsv(english(52) | {"w": "d ʌ b ə l j u"})
    found = dict(line.split("\t") for line in run("measure", lexicon).stdout.splitlines())
    assert int(found["rules"]) == len(run("rules", lexicon).stdout.splitlines())
    assert found["heuristic_sizes"] == "13 26 53"
    assert "small_heuristic_perplexity" in found and "heuristic_perplexity" not in found


def test_an_empty_lexicon_is_refused(run):
    result = run("measure", "")
    assert result.exit_code != 0 and "lexicon.tsv" in result.stderr and not result.stdout
