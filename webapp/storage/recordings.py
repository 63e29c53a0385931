"""Speakers' recordings of phonemes and of whole words, one for each, as WAV files."""

from collections.abc import Iterable
from typing import Literal

from sqlite_utils import Database

Kind = Literal["phoneme", "word"]


class Recordings:
    """One language's recordings of one kind, by phoneme or word. Change them in a transaction."""

    def __init__(self, db: Database, kind: Kind) -> None:
        self._db = db
        self._kind = kind

    def names(self) -> list[str]:
        sql = "SELECT name FROM recordings WHERE kind = ? ORDER BY name"
        return [name for (name,) in self._db.execute(sql, [self._kind])]

    def among(self, names: Iterable[str]) -> set[str]:
        """Those of some names that have a recording."""
        sql = "SELECT 1 FROM recordings WHERE kind = ? AND name = ?"
        return {name for name in names if self._db.execute(sql, [self._kind, name]).fetchone()}

    def wav(self, name: str) -> bytes:
        """Empty, if there is no recording."""
        sql = "SELECT wav FROM recordings WHERE kind = ? AND name = ?"
        row = self._db.execute(sql, [self._kind, name]).fetchone()
        return bytes(row[0]) if row else b""

    def put(self, name: str, wav: bytes, speaker: str = "") -> None:
        sql = "REPLACE INTO recordings (kind, name, wav, speaker) VALUES (?, ?, ?, ?)"
        self._db.conn.execute(sql, [self._kind, name, wav, speaker])

    def delete(self, name: str) -> None:
        sql = "DELETE FROM recordings WHERE kind = ? AND name = ?"
        self._db.conn.execute(sql, [self._kind, name])

    def rename(self, old: str, new: str) -> None:
        """Afterwards `new` has what `old` had, even if that was nothing."""
        self.delete(new)
        sql = "UPDATE recordings SET name = ? WHERE kind = ? AND name = ?"
        self._db.conn.execute(sql, [new, self._kind, old])
