"""Which speaker has which word, so that no two are handed the same one."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

from learner.questions import Question

ABANDONED_AFTER = 300.0  # Seconds.


@dataclass(frozen=True)
class Seat:
    """One browser, and the name of whoever is at it. The name may be empty."""

    id: str = ""
    speaker: str = ""


@dataclass(frozen=True)
class _Hold:
    words: tuple[str, ...]
    waiting: tuple[Question, ...]
    since: float


class Desk:
    """A seat holds the words on its screen, and any that are to be its next cards."""

    def __init__(self) -> None:
        self._holds: dict[Seat, _Hold] = {}

    def hold(self, seat: Seat, words: Sequence[str], waiting: Sequence[Question] = ()) -> None:
        self._holds[seat] = _Hold(tuple(words), tuple(waiting), time.monotonic())

    def waiting(self, seat: Seat) -> tuple[Question, ...]:
        return self._holds[seat].waiting if seat in self._holds else ()

    def held_by_others(self, seat: Seat) -> set[str]:
        oldest = time.monotonic() - ABANDONED_AFTER
        self._holds = {other: hold for other, hold in self._holds.items() if hold.since > oldest}
        others = [hold for other, hold in self._holds.items() if other != seat]
        return {word for hold in others for word in (*hold.words, *(q.word for q in hold.waiting))}
