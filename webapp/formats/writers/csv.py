"""A row for each variant, with its status, for a spreadsheet."""

from collections.abc import Iterable, Iterator, Mapping

from webapp.formats.readers.table import EXPORT_HEADER
from webapp.formats.spreadsheet import Cell, safe_csv
from webapp.formats.writers.base import MAIN, Dictionary, Format, Headword, Notation, Output
from webapp.formats.writers.naming import phoneme_names, variants_of


def table(headwords: Iterable[Headword], names: Mapping[str, str]) -> Iterator[tuple[Cell, ...]]:
    """The header, then the rows."""
    yield (*EXPORT_HEADER, "frequency", "speaker", "part_of_speech")
    for h in headwords:
        about = h.status, h.rounded_confidence, h.frequency, h.speaker
        for said, part in variants_of(h, names).items():
            yield h.word, " ".join(said), *about, part or h.part_of_speech


def _write(dictionary: Dictionary, notation: Notation) -> Output:
    output = Output()
    names = phoneme_names(dictionary, notation, output)
    output.files[MAIN] = safe_csv(table(dictionary.headwords, names))
    return output


FORMAT = Format("Spreadsheet (CSV)", "csv", "text/csv", _write, marks_predictions=True)
