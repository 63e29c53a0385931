"""Any file that people bring, as running text, a word list or a lexicon."""

from webapp.formats.contents import (
    DELIMITERS,
    ROLES,
    Contents,
    Item,
    Kind,
    Options,
    Progress,
    Understood,
)
from webapp.formats.lexicon import read_lexicon
from webapp.formats.source import Source
from webapp.formats.wordlist import read_word_list
from webapp.records import Word

__all__ = [
    "DELIMITERS",
    "ROLES",
    "Contents",
    "Item",
    "Kind",
    "Options",
    "Understood",
    "preview",
    "read",
]

_DETECT = Options()


def read(
    name: str, data: bytes, options: Options = _DETECT, progress: Progress | None = None
) -> Contents:
    """Read a whole file."""
    source = Source.from_bytes(name, data, options.encoding)
    kind, items = options.kind or "words", []
    if kind == "words":
        items = [Item(item.word, item.given) for item in read_word_list(source)]
    elif kind == "lexicon":
        items = [
            Item(Word(e.word), e.word, e.pronunciations, ("",) * len(e.pronunciations))
            for e in read_lexicon(source)
        ]
    text = source.text if kind == "text" else ""
    return Contents(Understood("Text", kind), items, text, source.report)


def preview(name: str, data: bytes, options: Options = _DETECT) -> Contents:
    """Read the start of a file."""
    return read(name, data, options)
