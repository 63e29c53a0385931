"""Connections and transactions that put a write on disk before they return."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlite_utils import Database

from webapp.errors import UserError
from webapp.storage.migrations import MIGRATIONS


class StorageError(UserError):
    """A language's file cannot be read or written."""


@contextmanager
def connect(path: Path) -> Iterator[Database]:
    """Open or create a database, brought up to date. A connection serves one thread."""
    try:
        with closing(sqlite3.connect(path, timeout=15, isolation_level=None)) as connection:
            db = Database(connection, execute_plugins=False)
            if _version(db) > len(MIGRATIONS):
                raise StorageError(f"{path} was made by a newer Lexistrap. Update to open it.")
            for setting in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
                connection.execute(f"PRAGMA {setting}")
            _migrate(db)
            yield db
    except (sqlite3.IntegrityError, sqlite3.ProgrammingError):
        raise
    except sqlite3.DatabaseError as error:
        raise StorageError(f"Cannot use {path}: {error}.") from error


@contextmanager
def transaction(db: Database) -> Iterator[None]:
    """Take the write lock at once: a deferred transaction fails if another writer gets in.

    Inside another transaction, this one is part of that.
    """
    if db.conn.in_transaction:
        yield
        return
    db.conn.execute("BEGIN IMMEDIATE")
    try:
        yield
        db.conn.commit()
    except BaseException:
        db.conn.rollback()
        raise


def _migrate(db: Database) -> None:
    if _version(db) < len(MIGRATIONS):
        with transaction(db):
            for step in MIGRATIONS[_version(db) :]:
                step(db)
            db.conn.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")


def _version(db: Database) -> int:
    return int(db.conn.execute("PRAGMA user_version").fetchone()[0])
