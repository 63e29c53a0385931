"""The command that pronounces words."""

from pathlib import Path

import click

from learner.loop import Method, Training
from webapp.cli.lexicons import lexicon_argument, model_option, read_entries
from webapp.cli.terminal import FILE, encoding_option, print_row, tell
from webapp.formats.source import Source
from webapp.formats.wordlist import read_word_list


@click.command()
@lexicon_argument
@click.argument("words", type=FILE)
@model_option
@click.option(
    "--nbest", type=click.IntRange(1, 100), default=1, metavar="K", help="Up to K lines a word."
)
@encoding_option
def command(lexicon: Path, words: Path, model: str, nbest: int, encoding: str | None) -> None:
    """Learn LEXICON and pronounce WORDS.

    Prints word, phonemes and confidence, in input order, best first.
    """
    entries, spelling = read_entries(lexicon, encoding)
    source = Source.from_path(words, encoding)
    listed = read_word_list(source)
    tell(*source.report)
    trained = Training(Method(spelling, model), tuple(entries)).run()
    found = trained.candidates_many([item.word.word for item in listed], nbest)
    for item, candidates in zip(listed, found, strict=True):
        for candidate in candidates:
            print_row(item.given, " ".join(candidate.phonemes), f"{candidate.confidence:.4f}")
