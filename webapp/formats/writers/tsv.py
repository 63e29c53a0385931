"""A word, a tab and its phonemes: a row for each variant, with no header and no quoting."""

from collections.abc import Sequence

from learner.entries import Entry
from webapp.formats.writers.base import Format


def _write(entries: Sequence[Entry]) -> bytes:
    rows = (f"{e.word}\t{' '.join(variant)}\n" for e in entries for variant in e.pronunciations)
    return "".join(rows).encode()


FORMAT = Format("tsv", "text/tab-separated-values", _write)
