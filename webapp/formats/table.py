"""Lines of text as rows of cells, however a spreadsheet or an editor saved them."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import regex

from learner.letters import normalise
from webapp.formats.source import Source

_DELIMITERS = "\t;,|"
_NUMBER = re.compile(r"[-+]?\d[\d.,'’\u00a0\u202f]*(e[-+]?\d+)?%?", re.IGNORECASE)
_IPA_OR_BRACKETED = re.compile(r"[/\[].*[/\]]|.*[\u0250-\u02ff].*")
_NOT_A_BASE = regex.compile(r"[^\p{Lu}\p{Ll}\p{Lo}]")
_HEADINGS = {
    "pronunciation": r"ipa|pron|phones|(pronun|prononc|phone[mt]|fon[eé][mt]|transcri)\w+",
    "frequency": r"frequency|freq|count|occurrences|tokens",
    "example": r"example|sentence",
    "word": r"words?|headword|lemma|lexeme|entry|form|spelling|orthography|graphemes?",
}
_SAMPLE = 500
_TITLE_ROWS = 5


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[str, ...]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def width(self) -> int:
        """The number of cells that are not empty."""
        return sum(map(bool, self.cells))

    def __str__(self) -> str:
        return " ".join(filter(None, self.cells))


@dataclass(frozen=True)
class Table:
    """The data rows, and the column of each role that a header names."""

    rows: list[Row]
    headed: dict[str, int]

    def columns(self, *, numeric: bool) -> list[int]:
        """The columns that hold numbers, or those that hold anything else."""
        sample = self.rows[:_SAMPLE]
        found = []
        for column in range(max((len(row.cells) for row in sample), default=0)):
            cells = [cell for row in sample if (cell := row.cell(column))]
            if cells and numeric == (sum(map(is_number, cells)) > len(cells) / 2):
                found.append(column)
        return found

    def count(self, column: int, test: Callable[[str], object]) -> int:
        """How many cells of a column pass a test, in the first rows."""
        return sum(bool(test(row.cell(column))) for row in self.rows[:_SAMPLE])

    def mostly(self, column: int, test: Callable[[str], object]) -> bool:
        return self.count(column, test) * 2 > min(len(self.rows), _SAMPLE)

    def report_unused(self, source: Source, *used: int | None) -> None:
        """Without a header, nothing says that the other columns of text do not matter."""
        for column in self.columns(numeric=False):
            if column not in used and not self.headed:
                row = next(row for row in self.rows if row.cell(column))
                reason = f"Column {column + 1} is not used, on any line."
                source.leave_out(row.line, row.cell(column), reason)


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text) or re.fullmatch(r"\d{1,3}( \d{3})+", text))


def are_phonemes(tokens: Sequence[str]) -> bool:
    """Whether these are more like phonemes than words: mostly of one or two letters."""
    short = sum(len(_NOT_A_BASE.sub("", token)) <= 2 for token in tokens)
    return len(tokens) > 1 and short >= 0.75 * len(tokens)


def is_transcription(text: str) -> bool:
    return are_phonemes(text.split()) or bool(_IPA_OR_BRACKETED.fullmatch(text))


def read_table(source: Source) -> Table:
    """Comments and blank rows are passed over. A header, and a title above it, are reported."""
    lines = source.text.split("\n")
    declared = re.fullmatch(r"sep=(.)\s*", lines[0])
    if declared:
        lines[0] = ""
    lines = ["" if _is_comment(line) else line for line in lines]
    delimiter = declared[1] if declared else _delimiter(lines)
    rows = [row for row in _split(lines, delimiter) if any(row.cells)]
    for index, row in enumerate(rows[:_TITLE_ROWS]):
        headed = _roles(row)
        if _is_header(row, headed, rows[:index]) and (len(rows) > 1 or len(row.cells) > 1):
            for title in rows[:index]:
                source.leave_out(title.line, str(title), "It stands above the header.")
            if len(headed) == 1:
                source.leave_out(row.line, str(row), "It looks like a header.")
            return Table(rows[index + 1 :], headed)
        if _looks_like_data(row):
            break
    return Table(rows, {})


def _is_header(row: Row, headed: dict[str, int], above: list[Row]) -> bool:
    """Words such as "form" and "entry" are in English lists too, so one name is weak evidence."""
    if row.width == 1:
        return not above and str(row).lower() in ("word", "words")
    if len(headed) != 1:
        return bool(headed)
    return all(title.width == 1 for title in above) and not _looks_like_data(row)


def _looks_like_data(row: Row) -> bool:
    return row.width > 1 and any(is_number(cell) or is_transcription(cell) for cell in row.cells)


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith((";;;", "##", "# ", "```")) or line.strip() == "#"


def _roles(row: Row) -> dict[str, int]:
    """The first column for each role. "Phonetic form" is a pronunciation, not a word."""
    headed: dict[str, int] = {}
    for column, cell in enumerate(row.cells):
        words = re.findall(r"[^\W_]+", normalise(cell).lower().partition("(")[0])
        roles = (r for r, names in _HEADINGS.items() if any(re.fullmatch(names, w) for w in words))
        if len(words) <= 2 and (role := next(roles, None)):
            headed.setdefault(role, column)
    return headed


def _delimiter(lines: list[str]) -> str:
    """The first separator that half the lines have. A tab, where there is none."""
    sample = [line.strip(" ") for line in lines[: _SAMPLE * 2] if line.strip()]
    outside_quotes = [re.sub(r'(^|(?<=[\t;,|]))"[^"]*"(?=$|[\t;,|])', "", line) for line in sample]
    for delimiter in _DELIMITERS:
        if sum(delimiter in line for line in outside_quotes) * 2 >= max(len(sample), 1):
            return delimiter
    return "\t"


def _split(lines: list[str], delimiter: str) -> list[Row]:
    try:
        return list(_parse(lines, delimiter, first=1))
    except csv.Error:
        pass
    # Some quote is text, like the stress mark of X-SAMPA, so no cell may run over a line end.
    rows: list[Row] = []
    for number, line in enumerate(lines, start=1):
        try:
            rows += _parse([line], delimiter, number)
        except csv.Error:
            rows.append(Row(number, tuple(cell.strip() for cell in line.split(delimiter))))
    return rows


def _parse(lines: list[str], delimiter: str, first: int) -> Iterator[Row]:
    ended = (f"{line.strip(' ')}\n" for line in lines)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = first
    for cells in reader:
        yield Row(line, tuple(cell.strip() for cell in cells))
        line = first + reader.line_num
