"""The command that runs the loop without a person."""

from pathlib import Path

import click

from learner import simulation
from learner.loop import Method
from learner.selectors import DEFAULT_SELECTOR, SELECTORS
from webapp.cli.lexicons import lexicon_argument, model_option, read_entries
from webapp.cli.terminal import encoding_option, print_row, progress


@click.command()
@lexicon_argument
@click.option(
    "--strategy", type=click.Choice(list(SELECTORS)), default=DEFAULT_SELECTOR, show_default=True
)
@model_option
@click.option(
    "--letters", type=click.IntRange(0), metavar="N", help="Stop once N letters have been shown."
)
@click.option("--seed", type=int, default=0, metavar="K", help="For strategies that draw lots.")
@encoding_option
def command(
    lexicon: Path, strategy: str, model: str, letters: int | None, seed: int, encoding: str | None
) -> None:
    """Run the review loop with LEXICON as the speaker.

    Prints word, first candidate and answer, for each word asked.
    """
    entries, spelling = read_entries(lexicon, encoding)
    turns = simulation.simulate(entries, Method(spelling, model, strategy, seed), letters)
    for turn in progress(turns):
        print_row(turn.word, " ".join(turn.candidate), " ".join(turn.answer))
