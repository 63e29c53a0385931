"""From a written word to its letters.

People see whole letters (``é``, ``간``), one to a tile. The learner sees each of them case-folded
and taken apart (``e`` and an acute; three jamo), so that what it learns of one carries over to
the others.
"""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import regex

Letters = tuple[str, ...]
Case = Literal["fold", "turkic", "keep"]

MAX_LETTERS = 100
EDGE = ""  # The word boundary in a context. No letter is empty, so none is mistaken for it.

_WHOLE_LETTER = regex.compile(r"\X")
_INVISIBLE = regex.compile(r"[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_TURKIC_CAPITALS = str.maketrans("Iİ", "ıi")
_TURKIC_LANGUAGES = {"az", "crh", "gag", "tr"}


def normalise(text: str) -> str:
    """NFC, single spaces, and no invisible layout marks. Joiners are spelling, so they stay."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def whole_letters(word: str) -> Letters:
    """The letters of a word as a reader counts them."""
    return tuple(word if word.isascii() else _WHOLE_LETTER.findall(word))


@dataclass(frozen=True)
class Spelling:
    """How one language's words become letters."""

    case: Case = "fold"

    @classmethod
    def detect(cls, words: Iterable[str], tag: str = "") -> "Spelling":
        """The settings that suit these words. A stray Turkish name does not change them."""
        text = "".join(words)
        dotless = text.count("ı") + text.count("İ")
        turkic = tag.partition("-")[0].lower() in _TURKIC_LANGUAGES
        return cls("turkic" if turkic or dotless * 20 > text.count("i") else "fold")

    def fold(self, word: str) -> str:
        """Lower case, by this language's convention. ``ß`` and ``ss`` stay apart."""
        if self.case == "keep":
            return word
        word = word.translate(_TURKIC_CAPITALS) if self.case == "turkic" else word.replace("İ", "i")
        return unicodedata.normalize("NFC", word.lower())

    def letters(self, word: str) -> Letters:
        """What the learner sees: ``Año`` is ``a``, ``n``, a tilde and ``o``."""
        # Greek σ and ς are one letter, however the word is cut up or capitalised.
        return tuple(unicodedata.normalize("NFD", self.fold(word)).replace("ς", "σ"))
