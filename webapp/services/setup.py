"""Making a new language."""

import re
import uuid
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count

from anyascii import anyascii

from learner.letters import Spelling, normalise
from webapp.errors import UserError
from webapp.formats.lexicon import read_lexicon
from webapp.formats.source import Source
from webapp.formats.text import read_text
from webapp.formats.wordlist import read_word_list
from webapp.limits import check_word_count
from webapp.records import Answer, Settings, Verdict, Word
from webapp.storage.catalogue import MAX_SLUG, Catalogue

MAX_NAME = 100

_TAG = re.compile(r"([a-z]{2,8}|x(?=-))(-[a-z0-9]{1,8}){0,8}", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True)
class Sources:
    """The files that a language's words come from. A lexicon's entries count as verified."""

    words: Source | None = None
    text: Source | None = None
    lexicon: Source | None = None


@dataclass(frozen=True)
class Created:
    """A new language, with the report on the rows that were left out."""

    slug: str
    words: int
    verified: int
    report: list[str]


def create_language(
    catalogue: Catalogue, slug: str, name: str, tag: str, sources: Sources
) -> Created:
    """Make a language that is ready to review, or raise UserError and make nothing."""
    name, tag = normalise(name), tag.strip().replace("_", "-")
    if not 0 < len(name) <= MAX_NAME:
        raise UserError(f"Give the language a name of 1 to {MAX_NAME} characters.")
    if tag and not _TAG.fullmatch(tag):
        raise UserError(f"“{tag}” is not a language tag. Use one like sw, yo-NG or sr-Latn.")
    entries = read_lexicon(sources.lexicon) if sources.lexicon else []
    listed = [item.word for item in read_word_list(sources.words)] if sources.words else []
    writing = [word.word for word in listed] + [entry.word for entry in entries]
    spelling = Spelling.detect([*writing, sources.text.text if sources.text else ""], tag)
    words = _merge([*listed, *(read_text(sources.text, spelling) if sources.text else [])])
    for entry in entries:
        words.setdefault(entry.word, Word(entry.word))
    check_word_count(len(words))
    with catalogue.create(slug) as language:
        language.set_up(Settings(uuid.uuid4().hex, name, tag, spelling.case), words.values())
        language.log.record_imported(
            Answer(entry.word, Verdict.VERIFIED, entry.pronunciations) for entry in entries
        )
    files = filter(None, (sources.words, sources.text, sources.lexicon))
    return Created(slug, len(words), len(entries), [line for f in files for line in f.report])


def free_slug(catalogue: Catalogue, name: str) -> str:
    """An unused slug that resembles a name in any script."""
    stem = "-".join(re.findall(r"[a-z0-9]+", anyascii(name).lower()))[: MAX_SLUG - 6] or "language"
    slugs = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
    return next(filter(catalogue.is_free, slugs))


def _merge(words: Iterable[Word]) -> dict[str, Word]:
    """Each word once, with its frequencies added up and its first example."""
    merged: dict[str, Word] = {}
    for word in words:
        if earlier := merged.get(word.word):
            frequency = earlier.frequency + word.frequency
            word = replace(word, frequency=frequency, example=earlier.example or word.example)
        merged[word.word] = word
    return merged
