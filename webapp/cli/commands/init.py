"""The command that makes a language."""

from pathlib import Path

import click

from webapp.cli.terminal import FILE, encoding_option, tell
from webapp.formats.source import Source
from webapp.services.setup import Sources, create_language
from webapp.storage.catalogue import Catalogue
from webapp.storage.home import data_folder


@click.command()
@click.argument("slug")
@click.option("--name", help="The name that people see.  [default: SLUG]")
@click.option("--tag", default="", metavar="BCP47", help="The language tag, such as sw or yo-NG.")
@click.option("--words", type=FILE, help="A word list.")
@click.option("--text", type=FILE, help="Running text.")
@click.option("--lexicon", type=FILE, help="A lexicon, whose entries count as verified.")
@encoding_option
def command(
    slug: str,
    name: str | None,
    tag: str,
    words: Path | None,
    text: Path | None,
    lexicon: Path | None,
    encoding: str | None,
) -> None:
    """Make a language that is ready to review."""
    paths = (words, text, lexicon)
    if not any(paths):
        raise click.UsageError("Give the language some words, with --words, --text or --lexicon.")
    sources = Sources(*(Source.from_path(path, encoding) if path else None for path in paths))
    created = create_language(Catalogue(data_folder()), slug, name or slug, tag, sources)
    tell(*created.report, f"Made {slug}. Words: {created.words:,}. Verified: {created.verified:,}.")
