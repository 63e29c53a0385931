"""Word lists: a word on each row, perhaps with its frequency and an example."""

import re
from dataclasses import dataclass

from learner.letters import normalise
from webapp.errors import UserError
from webapp.formats.lexicon import headword
from webapp.formats.source import Source
from webapp.formats.table import Row, Table, are_phonemes, is_number, read_table
from webapp.limits import check_word, check_word_count
from webapp.records import Word

_WHOLE_NUMBER = re.compile(r"(\d{1,12}|\d{1,3}([,.'’\s]\d{3}){1,3})([.,]0{1,2})?")
_EXPONENT = re.compile(r"\d([.,]\d+)?[eE]\+?0?\d")
# A bullet, an item number, or a rank before a word that has its count after it.
_LIST_MARK = re.compile(r"^([-*•]|\d+[.)]|\d+(?=\s.*\s\d+$))\s+")
_LONGEST_PHRASE = 4  # Words.


@dataclass(frozen=True)
class Listed:
    """A word as the file spells it, and as it is stored."""

    given: str
    word: Word


def read_word_list(source: Source) -> list[Listed]:
    """The words in file order, repeats included. A lexicon gives its headwords."""
    table = _in_columns(read_table(source), source)
    texts, numbers = table.columns(numeric=False), table.columns(numeric=True)
    word_column = table.headed.get("word", texts[0] if texts else 0)
    counts = [c for c in numbers if c != word_column and not _numbers_the_rows(table, c)]
    count_column = table.headed.get("frequency", counts[0] if counts else None)
    table.report_unused(source, word_column)
    listed = []
    for index, row in enumerate(table.rows):
        given, count = " ".join(row.cell(word_column).split()), row.cell(count_column)
        given = headword(given) if len(texts) > 1 else given
        word = normalise(given)
        if not word:
            source.leave_out(row.line, str(row), "It has no word: add one.")
        elif index == 0 and count and not is_number(count) and not table.headed:
            source.leave_out(row.line, str(row), "It looks like a header.")
        else:
            try:
                check_word(word)
            except UserError as error:
                raise source.refusal(row.line, error) from None
            example = normalise(row.cell(table.headed.get("example")))
            listed.append(Listed(given, Word(word, _frequency(count, row, source), example)))
    if _ends_in_total(listed):
        source.leave_out(table.rows[-1].line, str(table.rows[-1]), "It looks like a total.")
        listed.pop()
    if not listed:
        raise UserError(f"{source.name} has no words. Put one word on each line.")
    check_word_count(len({item.word.word for item in listed}))
    return listed


def _in_columns(table: Table, source: Source) -> Table:
    """Find the columns of a list that has only spaces, or only one line."""
    rows = table.rows
    one_line = len(rows) == 1 and not table.headed and "\t" not in source.text
    if one_line and not any(map(is_number, rows[0].cells)):
        rows = [Row(rows[0].line, (cell,)) for cell in rows[0].cells if cell]
    if any(len(row.cells) > 1 for row in rows):
        return Table(rows, table.headed)
    table = Table(rows, {})
    if table.mostly(0, _LIST_MARK.match):
        table = Table([Row(row.line, (_LIST_MARK.sub("", row.cells[0]),)) for row in rows], {})
    if table.mostly(0, lambda line: are_phonemes(line.split()[1:])):
        source.report.append(f"{source.name}: only the first word of each line is used.")
        return Table([Row(row.line, (headword(str(row).split()[0]),)) for row in table.rows], {})
    if table.mostly(0, lambda line: len(line.split()) > _LONGEST_PHRASE):
        raise UserError(
            f"{source.name} looks like running text. Give it as running text, or put one word on "
            "each line."
        )
    for end in (-1, 0):
        counted = [_with_count(row, end) for row in table.rows]
        if sum(len(row.cells) > 1 for row in counted) * 2 > len(rows):
            return Table(counted, {})
    return table


def _with_count(row: Row, end: int) -> Row:
    """The row as a word and then its count, if a number stands at that `end` of the line."""
    parts = row.cells[0].rsplit(None, 1) if end else row.cells[0].split(None, 1)
    if len(parts) < 2 or not is_number(parts[end]):
        return row
    return Row(row.line, (parts[1 + end], parts[end]))


def _ends_in_total(listed: list[Listed]) -> bool:
    counts = [item.word.frequency for item in listed]
    return (
        len(counts) > 3 and counts[-1] == sum(counts[:-1]) and "total" in listed[-1].given.lower()
    )


def _numbers_the_rows(table: Table, column: int) -> bool:
    cells = [row.cell(column) for row in table.rows[:20] if row.cell(column).isdecimal()]
    counting = ([str(first + n) for n in range(len(cells))] for first in (0, 1))
    return len(cells) > 2 and cells in counting


def _frequency(count: str, row: Row, source: Source) -> int:
    if whole := _WHOLE_NUMBER.fullmatch(count):
        return int(re.sub(r"\D", "", whole[1]))
    if _EXPONENT.fullmatch(count):
        return round(float(count.replace(",", ".")))
    if count:
        source.report.append(
            f"{source.name}, line {row.line}: the frequency “{count}” is not a whole number, so "
            "the word counts once."
        )
    return 1
