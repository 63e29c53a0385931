"""The listed words, by their letters and by their sounds."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from learner.spelling.words import Listed


class Index:
    """Each word is filed under one or more keys, and found by edit distance from them."""

    def __init__(self) -> None:
        self._keys: list[str | None] = []
        self._words: list[Listed] = []

    def add(self, listed: Listed, keys: Sequence[str]) -> None:
        self._keys += keys
        self._words += [listed] * len(keys)

    def remove(self, listed: Listed, keys: Sequence[str]) -> None:
        """Take a word out from under those of the keys that it was filed under."""
        for key in keys:
            with suppress(ValueError):
                row = self._keys.index(key)
                while self._words[row] is not listed:
                    row = self._keys.index(key, row + 1)
                self._keys[row] = None

    def nearest(self, key: str, count: int | None, within: int | None = None) -> list[Listed]:
        """Nearest first. A word comes once for each of its keys."""
        found = process.extract(
            key, self._keys, scorer=Levenshtein.distance, limit=count, score_cutoff=within
        )
        return [self._words[row] for _, _, row in found]

    def under(self, keys: Sequence[str]) -> Iterator[Listed]:
        """The words with one of just these keys."""
        wanted = set(keys)
        return (self._words[row] for row, key in enumerate(self._keys) if key in wanted)

    def beyond(self, start: str) -> Iterator[Listed]:
        """The words with a key that starts so and goes on."""
        return (
            self._words[row]
            for row, key in enumerate(self._keys)
            if key and key.startswith(start) and key != start
        )
