"""Words in an order that is fixed beforehand."""

from collections.abc import Sequence
from random import Random

from learner.model import Model
from learner.selectors.base import WordList


class Ordered:
    """Offers the first open word of a sequence."""

    def __init__(self, words: Sequence[str]) -> None:
        self._words = words
        self._cursor = 0
        self.closed: set[str] = set()

    def choose(self, model: Model) -> str | None:
        while self._cursor < len(self._words) and self._words[self._cursor] in self.closed:
            self._cursor += 1
        return self._words[self._cursor] if self._cursor < len(self._words) else None

    def close(self, word: str, learned: bool) -> None:
        self.closed.add(word)

    def reopen(self, word: str) -> None:
        if word in self.closed:
            self.closed.remove(word)
            self._cursor = 0


def shuffled(words: WordList, rng: Random) -> Ordered:
    """Random order, the baseline of Kominek and Black's section 5."""
    return Ordered(rng.sample(list(words), len(words)))
