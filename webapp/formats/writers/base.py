"""What every export format offers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from learner.entries import Entry


@dataclass(frozen=True)
class Format:
    """`write` gives the same bytes for the same entries."""

    extension: str
    media_type: str
    write: Callable[[Sequence[Entry]], bytes]
