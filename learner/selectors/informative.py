"""The word that teaches most for its length.

Each context of a letter, of up to three symbols, is worth more the commoner it is in the word
list, the more doubt there is of what the letter gives there, and the less often it has been seen.
A word is worth the sum of its contexts.
"""

from collections.abc import Sequence
from random import Random

import numpy as np

from learner.alignment import Aligned
from learner.contexts import Contexts
from learner.lattice import Floats, Ints
from learner.letters import Letters, Spelling
from learner.model import Model
from learner.phonemes import Production
from learner.pool import WordList
from learner.selectors.variety import best, unlike_recent

# Chosen on other languages than those that docs/selection.md reports.
_WIDTH_WEIGHTS = (3.0, 1.0, 0.5)
_DOUBT_POWER = 1.3
_UNSEEN, _SEEN_POWER = 0.7, 2.2
_NOVELTY = 0.5  # Imagined sightings of each letter with a production that is still to be heard.
_LENGTH_POWER = 0.85
_LONG_POWER = 0.3  # A further cost for length beyond the average.

_GENTLE_START = 10  # Words over which the extra liking for short, familiar words halves.
_JITTER = 0.03
_SHORTLIST = 6000
_FINALISTS = 40
_PRODUCTIONS = 12  # Kept apart for each letter. Any more share the last column.


class Informative:
    """In a long list it works on a sample, in which common words are likelier to be."""

    def __init__(self, words: WordList, spelling: Spelling, rng: Random) -> None:
        self._spelling = spelling
        self._words = list(words)
        self._closed: dict[str, None] = {}
        lots = np.random.default_rng(rng.getrandbits(64))
        # The square root keeps a few very common words from drowning out the rest.
        self._weights = np.sqrt(np.maximum(1.0, np.array(list(words.values()), dtype=np.float64)))
        self._priorities = self._weights / (1 - lots.random(len(words)))
        self._jitter = np.exp(lots.normal(0, _JITTER, len(words)))
        self._take(np.arange(len(words)))

    def choose(self, model: Model) -> str | None:
        if self._open.sum() <= len(self._open) // 2 and len(self._words) > _SHORTLIST:
            self._refill()
        if not self._open.any():
            return None
        scores = self._worth.of_words(list(model.aligned)) * self._appeal(len(model.entries))
        finalists = self._listed[best(scores, np.flatnonzero(self._open), _FINALISTS)]
        return next(unlike_recent((self._words[index] for index in finalists), self._closed))

    def close(self, word: str, learned: bool) -> None:
        self._closed[word] = None
        if word in self._places:
            self._open[self._places[word]] = False

    def reopen(self, word: str) -> None:
        self._closed.pop(word, None)
        if word in self._places:
            self._open[self._places[word]] = True

    def _appeal(self, learned: int) -> Floats:
        """What a word's worth is multiplied by: more if it is short and familiar."""
        gentle = 0.5 ** (learned / _GENTLE_START)
        excess = np.maximum(1, self._sizes / self._sizes.mean())
        cost = self._sizes**_LENGTH_POWER * excess ** (_LONG_POWER + 2 * gentle)
        familiar = self._weights[self._listed] ** (0.15 + 0.5 * gentle)
        appeal: Floats = familiar * self._jitter[self._listed] / cost
        return appeal

    def _refill(self) -> None:
        self._take(np.flatnonzero([word not in self._closed for word in self._words]))

    def _take(self, indexes: Ints) -> None:
        """Shortlist by priority sampling, in which a word's weight makes up for those left out."""
        ranked = best(self._priorities, indexes, _SHORTLIST + 1)
        threshold = self._priorities[ranked.pop()] if len(ranked) > _SHORTLIST else 0.0
        self._listed = np.array(ranked, dtype=np.int64)
        words = [self._words[index] for index in ranked]
        self._places = {word: place for place, word in enumerate(words)}
        self._open = np.ones(len(words), dtype=bool)
        self._sizes = np.array([len(self._spelling.whole_letters(word)) for word in words])
        weights = np.maximum(self._weights[self._listed], threshold)
        self._worth = _Worth([self._spelling.letters(word) for word in words], weights)


class _Worth:
    """What there is to learn from each of some words, given the words that a model has aligned."""

    def __init__(self, words: Sequence[Letters], weights: Floats) -> None:
        self._contexts = contexts = Contexts(words, len(_WIDTH_WEIGHTS))
        self._parents = [contexts.parents(row) for row in range(1, len(contexts.windows))]
        owners = np.repeat(np.arange(len(words)), contexts.lengths)
        self._reach = np.zeros(contexts.count)
        # A context that comes twice in a word counts once: the repeat gets a number worth nothing.
        self._distinct = np.full_like(contexts.ids, contexts.count)
        for row, ids in enumerate(contexts.ids):
            weight = _WIDTH_WEIGHTS[sum(contexts.windows[row])]
            self._reach += weight * np.bincount(ids, weights[owners], contexts.count)
            firsts = np.unique(ids * len(words) + owners, return_index=True)[1]
            self._distinct[row, firsts] = ids[firsts]
        self._counted: list[Aligned] = []
        self._columns: dict[str, dict[Production, int]] = {}
        self._counts = np.zeros((contexts.count + 1, _PRODUCTIONS))

    def of_words(self, aligned: list[Aligned]) -> Floats:
        if aligned[: len(self._counted)] != self._counted:
            self._counted, self._columns = [], {}
            self._counts.fill(0)
        self._count([word for word in aligned[len(self._counted) :] if not word.odd])
        self._counted = aligned
        seen = self._counts[:-1].sum(axis=1)
        worth = self._reach * self._doubts(seen) ** _DOUBT_POWER / (_UNSEEN + seen) ** _SEEN_POWER
        by_position = np.append(worth, 0)[self._distinct].sum(axis=0)
        return np.add.reduceat(by_position, self._contexts.starts)

    def _doubts(self, seen: Floats) -> Floats:
        """For each context, the chance that two sightings would differ.

        A context's productions lean on those of the narrower ones, by the weight of one sighting.
        """
        shares = self._counts[:-1].copy()
        letters, *wider = self._contexts.spans
        shares[letters] /= seen[letters, None] + _NOVELTY
        for span, parents in zip(wider, self._parents, strict=True):
            shares[span] += shares[parents].mean(axis=0)
            shares[span] /= seen[span, None] + 1
        doubts: Floats = np.maximum(0, 1 - np.einsum("ij,ij->i", shares, shares))
        return doubts

    def _count(self, words: Sequence[Aligned]) -> None:
        columns = []
        for word in words:
            for letter, production in zip(word.letters, word.productions, strict=True):
                known = self._columns.setdefault(letter, {})
                columns.append(known.setdefault(production, min(len(known), _PRODUCTIONS - 1)))
        if columns:
            ids = self._contexts.find([word.letters for word in words])
            np.add.at(self._counts.reshape(-1), ids * _PRODUCTIONS + np.array(columns), 1.0)
