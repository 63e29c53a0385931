"""The command that measures a writing system."""

import json
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path

import click

from learner.measures.report import ENOUGH, Measures, measure
from learner.measures.samples import spread
from learner.model import Model
from learner.predictors.defaults import Defaults
from webapp.cli.lexicons import lexicon_argument, read_entries
from webapp.cli.terminal import encoding_option, print_row, progress_bar, tell


@click.command()
@lexicon_argument
@click.option("--json", "as_json", is_flag=True, help="Print everything, with its curves, as JSON.")
@encoding_option
def command(lexicon: Path, as_json: bool, encoding: str | None) -> None:
    """Measure how hard the spelling of LEXICON is to learn.

    Prints the name and value of each main measure.
    """
    entries, spelling = read_entries(lexicon, encoding)
    with progress_bar() as show:
        words = spread(Model(spelling, Defaults(), entries).aligned)
        measures = replace(measure(words, show), words=len(entries))
    if measures.heuristic is None:
        tell(f"The other measures need at least {ENOUGH} words.")
    if as_json:
        print(json.dumps(asdict(measures), ensure_ascii=False, indent=2))
        return
    for name, value in _summary(measures):
        print_row(name, f"{value:.3f}" if isinstance(value, float) else value)


def _summary(found: Measures) -> Iterator[tuple[str, object]]:
    yield "words", found.words
    yield "rules", found.rules
    yield "letter_perplexity", found.letter_perplexity
    yield "rule_perplexity", found.rule_perplexity
    yield "alignment_entropy", found.alignment_entropy
    yield "mean_width", found.mean_width
    yield "hypotheses", found.history[-1].hypotheses
    yield "cases", found.history[-1].cases
    if found.heuristic:
        size = "" if found.heuristic.standard else "small_"
        yield f"{size}heuristic_perplexity", found.heuristic.perplexity
        yield f"{size}perplexity_ratio", found.heuristic.ratio
        yield "heuristic_sizes", " ".join(map(str, found.heuristic.sizes))
    if found.between:
        yield from zip(
            ("harder_than", "easier_than"), (n or "-" for n in found.between), strict=True
        )
    if found.rule_growth:
        yield from ((f"rule_growth_{name}", x) for name, x in asdict(found.rule_growth).items())
    if found.accuracy:
        yield "analogy_words_right", found.accuracy.points[-1].percent
        yield from ((f"accuracy_{name}", x) for name, x in asdict(found.accuracy.fit).items())
        for goal in found.accuracy.extrapolation:
            yield f"extrapolated_words_for_{goal.percent:g}", goal.words
    if found.parsing:
        yield "parsing_words_right", found.parsing.percent
    if found.tree:
        yield "tree_words_right", found.tree.words_right
        yield "tree_compression", found.tree.compression
