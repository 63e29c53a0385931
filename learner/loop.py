"""The bootstrapping loop: next word, candidates, learn, forget.

The browser and the simulator both drive this one object. Each change is learned at once. As
changes pile up, `retraining` hands out a job that realigns everything; it can run anywhere, and
`adopt` swaps its result in.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from random import Random

from learner.entries import Candidate, Entry
from learner.letters import Spelling
from learner.model import Model
from learner.predictors import DEFAULT_PREDICTOR, PREDICTORS
from learner.selectors import DEFAULT_SELECTOR, SELECTORS
from learner.selectors.base import WordList

_RETRAIN_AFTER = 0.1  # Changes, as a share of the entries.


@dataclass(frozen=True)
class Method:
    """How a language is learned."""

    spelling: Spelling = field(default_factory=Spelling)
    model: str = DEFAULT_PREDICTOR
    strategy: str = DEFAULT_SELECTOR
    seed: int = 0


@dataclass(frozen=True)
class Training:
    """A model still to be trained. It shares nothing, so another process can run it."""

    method: Method
    entries: tuple[Entry, ...]

    def run(self) -> Model:
        return Model(self.method.spelling, PREDICTORS[self.method.model](), self.entries)


class Loop:
    """One language being bootstrapped. A word is open, learned, set aside or skipped."""

    def __init__(self, words: WordList, method: Method, entries: Iterable[Entry] = ()) -> None:
        self._method = method
        self.model = Training(method, tuple(entries)).run()
        self._selector = SELECTORS[method.strategy](words, method.spelling, Random(method.seed))
        self._skipped: dict[str, None] = {}
        self._changes = 0
        for word in self.model.entries:
            self._selector.close(word, learned=True)

    def next_word(self) -> str | None:
        """The word to ask. Skipped words come back, oldest first, once no other is left."""
        return self._selector.choose(self.model) or next(iter(self._skipped), None)

    def candidates(self, word: str, limit: int = 3) -> list[Candidate]:
        return self.model.candidates(word, limit)

    def learn(self, entry: Entry) -> None:
        """Take in an answer, in place of any earlier one for its word."""
        self._reopen(entry.word)
        self._selector.close(entry.word, learned=True)
        self.model.learn(entry)
        self._changes += 1

    def set_aside(self, word: str) -> None:
        """Neither ask a word again nor learn from it."""
        self.forget(word)
        self._selector.close(word, learned=False)

    def skip(self, word: str) -> None:
        """Put a word off until last."""
        self.set_aside(word)
        self._skipped[word] = None

    def forget(self, word: str) -> None:
        """Make a word open again, as if it had never been answered."""
        self._reopen(word)
        if word in self.model.entries:
            self.model.forget(word)
            self._changes += 1

    def retraining(self) -> Training | None:
        """A job to run, if enough has changed since the last one was handed out."""
        if self._changes <= _RETRAIN_AFTER * len(self.model.entries):
            return None
        self._changes = 0
        return Training(self._method, tuple(self.model.entries.values()))

    def adopt(self, model: Model) -> None:
        """Swap in a retrained model, after replaying on it whatever has changed meanwhile."""
        current = self.model.entries
        for word in [word for word in model.entries if word not in current]:
            model.forget(word)
        for word, entry in current.items():
            if model.entries.get(word) != entry:
                model.learn(entry)
        self.model = model

    def _reopen(self, word: str) -> None:
        self._skipped.pop(word, None)
        self._selector.reopen(word)
