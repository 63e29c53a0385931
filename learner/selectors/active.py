"""The n-gram active learner of Kominek and Black 2006, section 5.1.

The n-grams on offer are the contexts of the current rules, each made one letter longer at either
end. Of those not yet in a learned word, it takes the shortest, and of these the commonest. The
word asked is a shortest one that holds it: the one whose unseen n-grams are commonest in all.
"""

from collections import Counter

from learner.letters import Letters, Spelling
from learner.model import Model
from learner.selectors.base import WordList
from learner.selectors.ngrams import NgramIndex
from learner.selectors.ordered import Ordered


class ActiveLearner:
    """Once no n-gram is on offer, the remaining words come most frequent first."""

    def __init__(self, words: WordList, spelling: Spelling) -> None:
        self._spelling = spelling
        by_frequency = sorted(words, key=lambda word: -words[word])
        self._rest = Ordered(by_frequency)
        self._words = sorted(by_frequency, key=len)
        self._index = NgramIndex([spelling.letters(word) for word in self._words])
        self._learned: set[str] = set()
        self._seen: Counter[Letters] = Counter()
        # For each context, its extensions that may still be on offer, with the best one last.
        self._queues: dict[Letters, list[tuple[int, Letters]]] = {}

    def choose(self, model: Model) -> str | None:
        by_width: dict[int, list[Letters]] = {0: [()]}
        for context in model.predictor.contexts():
            by_width.setdefault(len(context), []).append(context)
        for width in sorted(by_width):
            while queues := [queue for queue in map(self._queue, by_width[width]) if queue]:
                best = min(queues, key=lambda queue: queue[-1])
                word = self._best_word(best[-1][1])
                if word is not None:
                    return word
                best.pop()
        return self._rest.choose(model)

    def close(self, word: str, learned: bool) -> None:
        self._rest.close(word, learned)
        if learned:
            self._learned.add(word)
            self._seen.update(self._ngrams(word))

    def reopen(self, word: str) -> None:
        if word in self._rest.closed:
            self._rest.reopen(word)
            ngrams = self._ngrams(word)
            for context in ngrams | {()}:
                self._queues.pop(context, None)
            if word in self._learned:
                self._learned.remove(word)
                self._seen.subtract(ngrams)

    def _queue(self, context: Letters) -> list[tuple[int, Letters]]:
        if context not in self._queues:
            extensions = self._index.extensions(context)
            ranked = ((-count, ngram) for ngram, count in extensions.items())
            self._queues[context] = sorted(ranked, reverse=True)
        queue = self._queues[context]
        while queue and self._seen[queue[-1][1]]:
            queue.pop()
        return queue

    def _best_word(self, ngram: Letters) -> str | None:
        shortest: list[str] = []
        for index in self._index.words_with(ngram):
            word = self._words[index]
            if shortest and len(word) > len(shortest[0]):
                break
            if word not in self._rest.closed:
                shortest.append(word)
        return max(shortest, key=self._score, default=None)

    def _score(self, word: str) -> int:
        return sum(self._index.count(g) for g in self._ngrams(word) if not self._seen[g])

    def _ngrams(self, word: str) -> set[Letters]:
        return set(self._index.ngrams(self._spelling.letters(word)))
