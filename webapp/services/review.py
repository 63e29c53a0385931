"""Each language's running loop, kept in step with its log.

The loop learns only by reading the log. So what it knows is always on disk, and a fresh one can
be built from there at any time.
"""

import logging
import threading
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager

from learner.loop import Loop, Method, Training
from learner.model import Model
from webapp.records import Answer, Verdict
from webapp.storage.language import Language
from webapp.worker import Worker, WorkerError

_ALPHABET_SAMPLE = 5000  # Words.

_log = logging.getLogger(__name__)


def method_of(language: Language) -> Method:
    return Method(language.writing.spelling)


class Review:
    """One language's loop, and the verdict on each answered word."""

    def __init__(self, language: Language) -> None:
        self.version = _version(language)
        language.forget_settings()  # They must be no older than the version.
        self.read_up_to = language.log.last_id()
        answers = language.log.all_current()
        words = language.frequencies()
        verified = [answer.entry for answer in answers if answer.verdict is Verdict.VERIFIED]
        self.loop = Loop(words, method_of(language), verified)
        self.word_count = len(words)
        sample = list(words)[:: len(words) // _ALPHABET_SAMPLE + 1]
        spelling = language.writing.spelling
        self.alphabet = sorted({letter for w in sample for letter in spelling.whole_letters(w)})
        self.tally = Counter(answer.verdict for answer in answers)
        self._verdicts = {answer.word: answer.verdict for answer in answers}
        for answer in answers:
            if answer.verdict is not Verdict.VERIFIED:
                self._apply(answer.word, answer)
        self.training: Future[Model] | None = None

    def catch_up(self, language: Language) -> bool:
        """Learn whatever has been logged since the last call, and say if there was anything."""
        changes = language.log.changed_since(self.read_up_to)
        if changes:
            # Only now, so that a card and its editor never come from different models.
            self._adopt_if_trained()
        for row_id, word in changes:
            self._apply(word, language.log.current(word))
            self.read_up_to = row_id
        return bool(changes)

    def _adopt_if_trained(self) -> None:
        if self.training and self.training.done():
            training, self.training = self.training, None
            try:
                self.loop.adopt(training.result())
            except WorkerError as error:
                _log.warning("Retraining failed, and will be tried again later: %s", error)

    def _apply(self, word: str, answer: Answer | None) -> None:
        if word in self._verdicts:
            self.tally[self._verdicts.pop(word)] -= 1
        if answer is None:
            self.loop.forget(word)
            return
        self._verdicts[word] = answer.verdict
        self.tally[answer.verdict] += 1
        if answer.verdict is Verdict.VERIFIED:
            self.loop.learn(answer.entry)
        elif answer.verdict is Verdict.SKIPPED:
            self.loop.skip(word)
        else:
            self.loop.set_aside(word)


class Reviews:
    """The reviews of one server, and the worker process that retrains their models."""

    def __init__(self) -> None:
        self._reviews: dict[str, Review] = {}
        self._locks: defaultdict[str, threading.Lock] = defaultdict(threading.Lock)
        self._worker = Worker()
        self._queue = ThreadPoolExecutor(max_workers=1)

    @contextmanager
    def of(self, language: Language) -> Iterator[Review]:
        """A language's review, up to date, for this thread alone."""
        with self._locks[language.slug]:
            # It is put back only once it has caught up, so a half-learned one is never kept.
            review = self._reviews.pop(language.slug, None)
            if review is None or review.version != _version(language):
                review = Review(language)
            changed = review.catch_up(language)
            self._reviews[language.slug] = review
            yield review
            if changed and not review.training and (training := review.loop.retraining()):
                review.training = self._queue.submit(self._worker.call, Training.run, training)

    def close(self) -> None:
        self._queue.shutdown(wait=False, cancel_futures=True)
        self._worker.close()


def _version(language: Language) -> tuple[str, int]:
    return language.settings.identity, language.revision
