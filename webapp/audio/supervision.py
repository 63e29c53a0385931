"""A worker process for a synthesiser, which may crash or hang."""

import threading
import time
from collections.abc import Callable
from typing import TypeVar

from webapp.audio.base import VoiceError
from webapp.worker import Worker, WorkerError

T = TypeVar("T")


class Supervised:
    """Calls queue for one process, and each has `limit` seconds.

    After a hang, calls fail at once for `rest` seconds, so that a synthesiser that always hangs
    cannot tie up every thread of the server.
    """

    def __init__(self, limit: float, rest: float = 0.0) -> None:
        self._limit = limit
        self._rest = rest
        self._resting_until = 0.0
        self._turn = threading.Lock()
        self._worker = Worker()

    def call(self, function: Callable[..., T], *args: object) -> T:
        """A call that fails without hanging is made once more, in a new process."""
        with self._turn:
            for _ in range(2):
                started = time.monotonic()
                if started < self._resting_until:
                    raise VoiceError("The voice failed: it took too long.")
                try:
                    return self._worker.call(function, *args, timeout=self._limit)
                except WorkerError as error:
                    failure = error
                self._worker.close()
                if time.monotonic() - started >= self._limit:
                    self._resting_until = time.monotonic() + self._rest
                    break
        raise VoiceError(f"The voice failed: {str(failure).rstrip('.')}.") from failure

    def close(self) -> None:
        self._worker.close()
