"""Run functions in a second process, which may crash or hang without harm to this one.

The process reads calls from its standard input, so it ends by itself if this one is killed.
"""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

T = TypeVar("T")


class WorkerError(Exception):
    """The call gave no result. The next call starts a new process if one is needed."""


class Worker:
    """One process, started on first use, taking one call at a time from any thread."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None

    def call(self, function: Callable[..., T], *args: object, timeout: float | None = None) -> T:
        """The result of a function that the process can import by name."""
        with self._lock:
            process = self._running()
            assert process.stdin and process.stdout
            timer = threading.Timer(timeout or 0, process.kill)
            if timeout:
                timer.start()
            try:
                pickle.dump((function, args), process.stdin)
                process.stdin.flush()
                succeeded, result = pickle.load(process.stdout)
            except (OSError, EOFError, pickle.UnpicklingError) as error:
                late = timer.finished.is_set()
                self._discard()
                raise WorkerError("it took too long" if late else "its process stopped") from error
            finally:
                timer.cancel()
        if not succeeded:
            raise WorkerError(result)
        return cast(T, result)

    def close(self) -> None:
        """End the process, cutting short any call."""
        process = self._process
        if process and self._lock.locked():
            process.kill()
        with self._lock:
            self._discard()

    def _running(self) -> "subprocess.Popen[bytes]":
        if self._process is None or self._process.poll() is not None:
            self._discard()
            try:
                self._process = subprocess.Popen(
                    [sys.executable, "-m", __name__],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    cwd=Path(__file__).parents[1],
                )
            except OSError as error:
                raise WorkerError(f"its process could not start: {error}") from error
        return self._process

    def _discard(self) -> None:
        process, self._process = self._process, None
        if process is None:
            return
        assert process.stdin and process.stdout
        with contextlib.suppress(OSError):
            process.stdin.close()
        process.stdout.close()
        try:
            process.wait(timeout=2)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Whatever a library prints must not get into the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with contextlib.suppress(EOFError, BrokenPipeError, pickle.UnpicklingError), replies:
        while True:
            function, args = pickle.load(sys.stdin.buffer)
            try:
                reply = (True, function(*args))
            except Exception as error:
                reply = (False, str(error) or type(error).__name__)
            pickle.dump(reply, replies)
            replies.flush()


if __name__ == "__main__":
    _serve()
