"""What every predictor offers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from learner.alignment import Aligned
from learner.letters import Letters
from learner.phonemes import Production


@dataclass(frozen=True)
class Reading:
    """One production for each letter of a word, and the chance that all are right."""

    productions: tuple[Production, ...]
    probability: float


class Predictor(Protocol):
    """Learns from aligned words, no two of them spelled alike."""

    def train(self, words: Sequence[Aligned]) -> None:
        """Start afresh from these words."""

    def learn(self, word: Aligned) -> None:
        """Take in one more word."""

    def forget(self, word: Aligned) -> None:
        """Take back a word that was trained on or learned."""

    def knows(self, letter: str) -> bool:
        """Whether anything has been learned of this letter."""

    def predict(self, letters: Letters, guesses: Sequence[Production], limit: int) -> list[Reading]:
        """At least one reading, best first. `guesses` stand in for letters that are not known."""

    def contexts(self) -> Iterable[Letters]:
        """The runs of letters, with EDGE for a word boundary, that predictions depend on."""
