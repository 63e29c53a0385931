"""SIL Toolbox and Shoebox dictionaries, with the markers of MDF."""

import re
from collections.abc import Iterator

from webapp.formats.readers.base import LineCounter, Reader, Record
from webapp.formats.source import Source

# A field runs on until the next line that starts with a marker.
_FIELD = re.compile(r"^[ \t]*\\(lx|se|va|ph|ps|xv)(?!\S)(.*+(?:\n(?![ \t]*\\|# ).*+)*+)", re.M)


def _records(source: Source) -> Iterator[Record]:
    """A subentry is a word of its own, and so is a variant form."""
    lines = LineCounter(source.text)
    line, word = 0, ""
    fields: list[tuple[int, str, str]] = []
    for field in _FIELD.finditer(source.text):
        marker, value = field[1], " ".join(field[2].split())
        if marker in ("lx", "se"):
            yield from _entry(line, word, fields)
            line, word, fields = lines.at(field.start()), value, []
        elif value:
            fields.append((lines.at(field.start()), marker, value))
    yield from _entry(line, word, fields)


def _entry(line: int, word: str, fields: list[tuple[int, str, str]]) -> Iterator[Record]:
    first = {marker: value for _, marker, value in reversed(fields)}
    record = Record(line, word, "", first.get("ps", ""), 1, first.get("xv", ""))
    if word:
        yield record
    for number, marker, value in fields:
        if marker == "ph":
            yield record._replace(line=number, transcription=value)
        elif marker == "va":
            yield Record(number, value, "", record.part_of_speech)


READER = Reader("Toolbox", re.compile(r"^[ \t]*\\lx\s", re.MULTILINE), _records)
