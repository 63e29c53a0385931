"""The export formats, by the name that ``--format`` takes."""

from webapp.formats.writers import tsv
from webapp.formats.writers.base import Format

FORMATS: dict[str, Format] = {"tsv": tsv.FORMAT}
