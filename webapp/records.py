"""What is stored about a language."""

from dataclasses import dataclass
from enum import StrEnum

from learner.entries import Entry, Tile
from learner.letters import Case
from learner.phonemes import Pronunciation


@dataclass(frozen=True)
class Settings:
    """`identity` tells a language from an earlier one that had its slug."""

    identity: str
    name: str
    tag: str = ""
    case: Case = "fold"


@dataclass(frozen=True, slots=True)
class Word:
    """A word of the word list, with how often it occurs and a sentence that it occurs in.

    `guid` is the identifier that it had in a LIFT file.
    """

    word: str
    frequency: int = 1
    example: str = ""
    part_of_speech: str = ""
    guid: str = ""


class Verdict(StrEnum):
    """What a speaker can say of a word. The values are stored."""

    VERIFIED = "verified"
    FOREIGN = "foreign"
    UNSURE = "unsure"
    MISSING_SOUND = "missing-sound"
    NOT_A_WORD = "not-a-word"
    SKIPPED = "skipped"

    @property
    def pronounced(self) -> bool:
        """Whether the answer gives a pronunciation, and so goes into the dictionary."""
        return self in (Verdict.VERIFIED, Verdict.FOREIGN)


@dataclass(frozen=True)
class Answer:
    """What a speaker said about a word. `predicted` is the first candidate that they were shown."""

    word: str
    verdict: Verdict
    pronunciations: tuple[Pronunciation, ...] = ()
    hint: tuple[Tile, ...] = ()
    predicted: Pronunciation = ()
    note: str = ""

    @property
    def entry(self) -> Entry:
        return Entry(self.word, self.pronunciations, self.hint)
