"""Lexicons: a word and its phonemes on each row, in columns or with spaces between."""

import re
from collections.abc import Iterator

from learner.entries import Entry
from learner.letters import normalise
from learner.phonemes import Pronunciation, split_phonemes, strip_brackets
from webapp.errors import UserError
from webapp.formats.source import Source
from webapp.formats.table import Row, Table, read_table
from webapp.limits import check_pronunciation, check_word, check_word_count

_VARIANT_NUMBER = re.compile(r"(?<=.)\(\d+\)$")
_TRAILING_COMMENT = re.compile(r"\s#(\s.*|$)")
_PROBABILITIES = re.compile(r"^(\d*\.\d+ )+")


def read_lexicon(source: Source) -> list[Entry]:
    """The entries in order of first appearance, each with its distinct variants in order."""
    pairs = list(_pairs(read_table(source), source))
    spaced = sum(" " in text for _, _, text in pairs) * 4 >= len(pairs)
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
    """Each usable row, with its word and its pronunciation as written."""
    texts = table.columns(numeric=False)
    if len(texts) > 1 and _spaced(table, texts[0]) > _spaced(table, texts[1]) + len(table.rows) / 2:
        texts[:2] = texts[1], texts[0]
    word_column = table.headed.get("word", texts[0] if len(texts) > 1 else 0)
    others = (column for column in [*texts, word_column + 1, 0] if column != word_column)
    sound_column = table.headed.get("pronunciation", next(others))
    in_columns = [row.cell(sound_column) for row in table.rows if row.cell(sound_column)]
    known = set(" ".join(in_columns).split()) if len(in_columns) * 2 >= len(table.rows) else None
    for row in table.rows:
        word, text = normalise(row.cell(word_column)), normalise(row.cell(sound_column))
        if len(row.cells) == 1:
            # Among rows with columns, such a line is as likely a title or a bare headword.
            first, _, rest = normalise(row.cells[0]).partition(" ")
            if known is None or _are_phonemes(rest.split(), known):
                word, text = first, _PROBABILITIES.sub("", rest)
        text = _TRAILING_COMMENT.sub("", text)
        if word and text:
            yield row, headword(word), text
        else:
            missing = "pronunciation" if word else "word"
            source.leave_out(row.line, str(row), f"It has no {missing}: add one.")


def _are_phonemes(tokens: list[str], known: set[str]) -> bool:
    return all(token in known or (len(token) <= 2 <= len(tokens)) for token in tokens)


def _spaced(table: Table, column: int) -> int:
    return sum(" " in row.cell(column) for row in table.rows)


def _is_heading(first: str, others: list[str]) -> bool:
    """Whether the first pronunciation is one long token, in a file of short ones."""
    longest = max(len(phoneme) for text in others for phoneme in text.split())
    return " " not in first and first == strip_brackets(first) and len(first) > max(longest, 3)


def _phonemes(text: str, spaced: bool) -> Pronunciation:
    bare = strip_brackets(text)
    if spaced and (bare == text or " " in bare):
        return tuple(bare.split())
    return tuple(phoneme for part in bare.split() for phoneme in split_phonemes(part))
