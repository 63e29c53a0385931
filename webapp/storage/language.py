"""One open language: its settings, its word list and its log."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from functools import cached_property

from sqlite_utils import Database

from webapp.errors import NotFoundError
from webapp.records import Settings, Word
from webapp.storage.database import transaction
from webapp.storage.log import AnswerLog


class Language:
    """Good for one thread, and for as long as its database is open."""

    def __init__(self, slug: str, db: Database) -> None:
        self.slug = slug
        self.log = AnswerLog(db)
        self._db = db

    @cached_property
    def settings(self) -> Settings:
        rows = self._db.table("settings").rows
        return Settings(**{row["key"]: json.loads(row["value"]) for row in rows})

    def set_up(self, settings: Settings, words: Iterable[Word]) -> None:
        """Fill a new file."""
        with transaction(self._db):
            self._db.conn.executemany(
                "INSERT INTO settings VALUES (?, ?)",
                [(key, json.dumps(value)) for key, value in asdict(settings).items()],
            )
            self._db.conn.executemany(
                "INSERT INTO words (word, frequency, example) VALUES (?, ?, ?)",
                ((word.word, word.frequency, word.example) for word in words),
            )

    def word(self, word: str) -> Word:
        sql = "SELECT word, frequency, example FROM words WHERE word = ?"
        for row in self._db.query(sql, [word]):
            return Word(**row)
        raise NotFoundError(f"“{word}” is not in the word list.")

    def frequencies(self) -> dict[str, int]:
        """The word list, in the order that it came in."""
        return dict(self._db.execute("SELECT word, frequency FROM words ORDER BY id"))

    def word_count(self) -> int:
        return self._db.table("words").count
