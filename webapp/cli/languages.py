"""Commands on the languages of the data folder."""

from pathlib import Path

import click

from webapp.cli.terminal import FILE, encoding_option, progress, tell, write_output
from webapp.formats.source import Source
from webapp.formats.writers import FORMATS
from webapp.services.export import INCLUDE, entries_to_export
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
def init(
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


@click.command()
@click.argument("slug")
@click.option("--format", "name", type=click.Choice(list(FORMATS)), required=True)
@click.option(
    "--include",
    type=click.Choice(INCLUDE),
    default="verified",
    show_default=True,
    help="“all” adds a prediction for every other word.",
)
@click.option("-o", "--output", type=FILE, help="The file to write.  [default: standard output]")
def export(slug: str, name: str, include: str, output: Path | None) -> None:
    """Write out a language's dictionary."""
    with Catalogue(data_folder()).open(slug) as language:
        entries = entries_to_export(language, include, progress)
    write_output(FORMATS[name].write(entries), output)
    if not entries:
        tell(f"The export is empty: no word of {slug} has been verified yet.")
