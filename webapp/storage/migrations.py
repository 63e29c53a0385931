"""The schema, as numbered steps. A file's ``user_version`` is the number of steps applied to it.

Add a step at the end. Never change one that has been released.
"""

from collections.abc import Callable

from sqlite_utils import Database


def _words_and_answers(db: Database) -> None:
    db.execute("CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL)")
    db.execute("""
        CREATE TABLE words (
            id INTEGER PRIMARY KEY,
            word TEXT NOT NULL UNIQUE,
            frequency INTEGER NOT NULL,
            example TEXT NOT NULL
        )""")
    db.execute("""
        CREATE TABLE answers (
            id INTEGER PRIMARY KEY,
            word_id INTEGER NOT NULL REFERENCES words (id),
            verdict TEXT NOT NULL,
            pronunciations TEXT NOT NULL DEFAULT '[]',
            hint TEXT NOT NULL DEFAULT '[]',
            predicted TEXT NOT NULL DEFAULT '[]',
            note TEXT NOT NULL DEFAULT '',
            seconds REAL,
            source TEXT NOT NULL,
            token TEXT,
            undoes INTEGER UNIQUE REFERENCES answers (id),
            given_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ', 'now'))
        )""")
    db.execute("CREATE INDEX answers_by_word ON answers (word_id)")
    db.execute("CREATE INDEX answers_by_token ON answers (token)")
    for change in ("update", "delete"):
        db.execute(f"""
            CREATE TRIGGER answers_no_{change} BEFORE {change} ON answers
            BEGIN SELECT RAISE(ABORT, 'the log of answers is append-only'); END""")


MIGRATIONS: tuple[Callable[[Database], None], ...] = (_words_and_answers,)
