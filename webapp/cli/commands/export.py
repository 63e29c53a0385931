"""The command that writes out a dictionary."""

from pathlib import Path

import click

from webapp.cli.terminal import FILE, progress, tell, write_output
from webapp.formats.writers import FORMATS
from webapp.services.export import INCLUDE, entries_to_export
from webapp.storage.catalogue import Catalogue
from webapp.storage.home import data_folder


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
def command(slug: str, name: str, include: str, output: Path | None) -> None:
    """Write out a language's dictionary."""
    with Catalogue(data_folder()).open(slug) as language:
        entries = entries_to_export(language, include, progress)
    write_output(FORMATS[name].write(entries), output)
    if not entries:
        tell(f"The export is empty: no word of {slug} has been verified yet.")
