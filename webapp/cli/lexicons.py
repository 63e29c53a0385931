"""Commands that learn from a lexicon file and store nothing."""

from pathlib import Path

import click

from learner import simulation
from learner.entries import Entry
from learner.letters import EDGE, Letters, Spelling
from learner.loop import Method, Training
from learner.model import Model
from learner.predictors import DEFAULT_PREDICTOR, PREDICTORS
from learner.predictors.rules import Rules
from learner.selectors import DEFAULT_SELECTOR, SELECTORS
from webapp.cli.terminal import FILE, encoding_option, print_row, progress, tell
from webapp.formats.lexicon import read_lexicon
from webapp.formats.source import Source
from webapp.formats.wordlist import read_word_list

_ESCAPED = {EDGE: "#", "#": r"\#", "\\": r"\\"}

_lexicon_argument = click.argument("lexicon", type=FILE)
_model_option = click.option(
    "--model", type=click.Choice(list(PREDICTORS)), default=DEFAULT_PREDICTOR, show_default=True
)


@click.command()
@_lexicon_argument
@click.argument("words", type=FILE)
@_model_option
@click.option(
    "--nbest", type=click.IntRange(1, 100), default=1, metavar="K", help="Up to K lines a word."
)
@encoding_option
def predict(lexicon: Path, words: Path, model: str, nbest: int, encoding: str | None) -> None:
    """Learn LEXICON and pronounce WORDS.

    Prints word, phonemes and confidence, in input order, best first.
    """
    entries, spelling = _read(lexicon, encoding)
    source = Source.from_path(words, encoding)
    listed = read_word_list(source)
    tell(*source.report)
    trained = Training(Method(spelling, model), tuple(entries)).run()
    for item in progress(listed):
        for candidate in trained.candidates(item.word.word, nbest):
            print_row(item.given, " ".join(candidate.phonemes), f"{candidate.confidence:.4f}")


@click.command()
@_lexicon_argument
@click.option(
    "--max-width", type=click.IntRange(1), metavar="N", help="The widest context, with its letter."
)
@encoding_option
def rules(lexicon: Path, max_width: int | None, encoding: str | None) -> None:
    """Print the Default & Refine rules of LEXICON.

    Prints letter, left context, right context, phonemes and count. # is a word boundary. A
    letter's default comes first, and the last of its rules that fits is the one that fires.
    """
    entries, spelling = _read(lexicon, encoding)
    predictor = Rules(max_width)
    Model(spelling, predictor, entries)
    for rule in predictor.rules():
        contexts = map(_written, ((rule.letter,), rule.left, rule.right))
        print_row(*contexts, " ".join(rule.production), rule.count)


@click.command()
@_lexicon_argument
@click.option(
    "--strategy", type=click.Choice(list(SELECTORS)), default=DEFAULT_SELECTOR, show_default=True
)
@_model_option
@click.option(
    "--letters", type=click.IntRange(0), metavar="N", help="Stop once N letters have been shown."
)
@click.option("--seed", type=int, default=0, metavar="K", help="For strategies that draw lots.")
@encoding_option
def simulate(
    lexicon: Path, strategy: str, model: str, letters: int | None, seed: int, encoding: str | None
) -> None:
    """Run the review loop with LEXICON as the speaker.

    Prints word, first candidate and answer, for each word asked.
    """
    entries, spelling = _read(lexicon, encoding)
    turns = simulation.simulate(entries, Method(spelling, model, strategy, seed), letters)
    for turn in progress(turns):
        print_row(turn.word, " ".join(turn.candidate), " ".join(turn.answer))


def _read(path: Path, encoding: str | None) -> tuple[list[Entry], Spelling]:
    source = Source.from_path(path, encoding)
    entries = read_lexicon(source)
    tell(*source.report)
    return entries, Spelling.detect(entry.word for entry in entries)


def _written(letters: Letters) -> str:
    return "".join(_ESCAPED.get(letter, letter) for letter in letters)
