"""Lexicons: a word and its phonemes on each row, in columns or with spaces between."""

import re
from collections.abc import Iterator

from learner.entries import Entry
from learner.letters import normalise
from learner.phonemes import Pronunciation, split_phonemes, strip_brackets
from webapp.errors import UserError
from webapp.formats.source import Source
from webapp.formats.table import Row, Table, are_phonemes, is_transcription, read_table
from webapp.limits import check_pronunciation, check_word, check_word_count

_VARIANT_NUMBER = re.compile(r"(?<=.)\(\d+\)$")
_TRAILING_COMMENT = re.compile(r"\s#(\s.*|$)")
_PROBABILITY = re.compile(r"\d*\.\d+")
_PROBABILITIES = re.compile(rf"^({_PROBABILITY.pattern} )+")
_BETWEEN_VARIANTS = re.compile(r"(?<=\S)[,;] |(?<=\S[/\]])[,;]? ?(?=[/\[]\S)")
_PLACEHOLDER = re.compile(r"[-–—?]+|#[A-Z/0]{3,5}[!?]?")


def read_lexicon(source: Source) -> list[Entry]:
    """The entries in order of first appearance, each with its distinct variants in order."""
    pairs = list(_pairs(read_table(source), source))
    spaced = sum(text.count(" ") > word.count(" ") for _, word, text in pairs) * 4 >= len(pairs)
    if spaced and len(pairs) > 2 and _is_heading(pairs[0][2], [text for _, _, text in pairs[1:]]):
        row = pairs.pop(0)[0]
        source.leave_out(row.line, str(row), "It looks like a header.")
    variants: dict[str, dict[Pronunciation, None]] = {}
    for row, word, text in pairs:
        phonemes = _phonemes(text, spaced)
        try:
            check_word(word)
            check_pronunciation(phonemes)
        except UserError as error:
            raise source.refusal(row.line, error) from None
        variants.setdefault(word, {})[phonemes] = None
    check_word_count(len(variants))
    if not variants:
        raise UserError(
            f"{source.name} has no entries. Each line needs a word, a tab and its phonemes."
        )
    return [Entry(word, tuple(found)) for word, found in variants.items()]


def headword(text: str) -> str:
    """A word without the number that CMUdict gives a variant, as in ``read(2)``."""
    return _VARIANT_NUMBER.sub("", text)


def _pairs(table: Table, source: Source) -> Iterator[tuple[Row, str, str]]:
    """Each usable row, with its word and a pronunciation as written."""
    table = table if table.headed else _tidied(table)
    word_column, sound_column = _choose_columns(table)
    if table.mostly(sound_column, re.compile(r"\d\d+").fullmatch):
        raise UserError(f"{source.name} has numbers for pronunciations. Give it as a word list.")
    table.report_unused(source, word_column, sound_column)
    in_columns = [row.cell(sound_column) for row in table.rows if row.cell(sound_column)]
    known = set(" ".join(in_columns).split()) if len(in_columns) * 2 >= len(table.rows) else None
    for row in table.rows:
        word, text = normalise(row.cell(word_column)), normalise(row.cell(sound_column))
        if len(row.cells) == 1:
            # Among rows with columns, such a line is as likely a title or a bare headword.
            first, _, rest = normalise(row.cells[0]).partition(" ")
            if known is None or known.issuperset(rest.split()) or are_phonemes(rest.split()):
                word, text = first, rest
        text = _PROBABILITIES.sub("", _TRAILING_COMMENT.sub("", text))
        if word and text and not _PLACEHOLDER.fullmatch(text):
            yield from ((row, headword(word), v.strip()) for v in _BETWEEN_VARIANTS.split(text))
        else:
            missing = "pronunciation" if word else "word"
            source.leave_out(row.line, str(row), f"It has no {missing}: add one.")


def _tidied(table: Table) -> Table:
    """Without cells of probabilities, and with phonemes that have a cell each put together."""
    rows = [
        Row(row.line, (row.cells[0], *(c for c in row.cells[1:] if not _PROBABILITY.fullmatch(c))))
        for row in table.rows
    ]
    spread = (row.width > 2 and len(str(row).split()) == row.width for row in rows)
    if sum(spread) * 2 > len(rows) and are_phonemes(
        [c for row in rows for c in row.cells[1:] if c]
    ):
        rows = [Row(row.line, (row.cells[0], " ".join(row.cells[1:]))) for row in rows]
    return Table(rows, {})


def _choose_columns(table: Table) -> tuple[int, int]:
    """The columns of the words and of their pronunciations."""
    texts = table.columns(numeric=False)
    texts = texts if len(texts) > 1 else [0, 1]
    word = table.headed.get("word", texts[0])
    others = [column for column in texts if column != word]
    sound = max(others, key=lambda column: table.count(column, is_transcription))
    sound = table.headed.get("pronunciation", sound)
    spaced = [
        table.mostly(column, lambda cell: are_phonemes(cell.split())) for column in (word, sound)
    ]
    if word == sound or (not table.headed and spaced == [True, False]):
        return others[0], word
    return word, sound


def _is_heading(first: str, others: list[str]) -> bool:
    """Whether the first pronunciation is one long token, in a file of short ones."""
    longest = max(len(phoneme) for text in others for phoneme in text.split())
    return " " not in first and first == strip_brackets(first) and len(first) > max(longest, 3)


def _phonemes(text: str, spaced: bool) -> Pronunciation:
    bare = strip_brackets(text)
    if spaced and (bare == text or " " in bare):
        return tuple(bare.split())
    return tuple(phoneme for part in bare.split() for phoneme in split_phonemes(part))
