"""The append-only log of answers.

An answer stands until a later row undoes it. A word's current answer is its latest standing one,
except that a skip never hides a real answer.
"""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from sqlite_utils import Database

from learner.entries import Tile
from webapp.errors import ConflictError, NotFoundError
from webapp.records import Answer, Verdict
from webapp.storage.database import transaction

# Undo rows are told by their verdict. Asked for "undoes IS NULL", SQLite takes that column's index
# and walks the whole log for every word.
_STANDS = "a.verdict != 'undo' AND NOT EXISTS (SELECT 1 FROM answers u WHERE u.undoes = a.id)"
_IS_CURRENT = f"""answers.id = (
    SELECT a.id FROM answers a WHERE a.word_id = answers.word_id AND {_STANDS}
    ORDER BY a.verdict = '{Verdict.SKIPPED}', a.id DESC LIMIT 1)"""
_STANDS_FROM_REVIEW = f"""answers.source = 'review' AND EXISTS (
    SELECT 1 FROM answers a WHERE a.id = answers.id AND {_STANDS})"""
_SELECT = """SELECT answers.id, word, verdict, pronunciations, hint, predicted, note
    FROM answers CROSS JOIN words ON words.id = answers.word_id"""


class AnswerLog:
    """One language's answers."""

    def __init__(self, db: Database) -> None:
        self._db = db

    def record(
        self, answer: Answer, token: str, seconds: float | None = None, seen: int | None = None
    ) -> None:
        """Commit a speaker's answer to the card that `token` names.

        The same answer sent again counts once. A different one for that card takes its place.
        `seen` is the log's last id when the card was drawn. If the word has been pronounced
        differently since, this raises ConflictError.
        """
        with transaction(self._db):
            sent = self._select(
                "token = ? AND word = ? ORDER BY answers.id DESC LIMIT 1", [token, answer.word]
            )
            for answer_id, earlier in sent:
                if earlier == answer:
                    return
                self._undo(answer_id)
            if seen is not None and answer.verdict is not Verdict.SKIPPED:
                self._check_unchanged(answer, seen)
            self._append(answer, "review", token, seconds)

    def record_imported(self, answers: Iterable[Answer]) -> None:
        with transaction(self._db):
            for answer in answers:
                self._append(answer, "import")

    def undo(self, answer_id: int, token: str = "") -> str:
        """Take back an answer given in review, unless that was done already. Returns its word.

        `token` names the card on show. If an answer to it arrived although its reply was lost,
        that answer is the one taken back.
        """
        with transaction(self._db):
            found = self._select(
                "(answers.id = ? OR token = ?) AND source = 'review' ORDER BY answers.id DESC",
                [answer_id, token],
            )
            if not found:
                raise NotFoundError("There is no such answer to undo.")
            self._undo(found[0][0])
        return found[0][1].word

    def recent(self, limit: int) -> list[tuple[int, Answer]]:
        """The standing answers given in review, with their ids, latest first."""
        return self._select(f"{_STANDS_FROM_REVIEW} ORDER BY answers.id DESC LIMIT ?", [limit])

    def current(self, word: str, after: int = 0) -> Answer | None:
        """A word's current answer, if it has one with an id above `after`."""
        is_word = "answers.word_id = (SELECT id FROM words WHERE word = ?)"
        found = self._select(f"{is_word} AND {_IS_CURRENT}", [word])
        return found[0][1] if found and found[0][0] > after else None

    def all_current(self) -> list[Answer]:
        """Every answered word's current answer, oldest first."""
        return [answer for _, answer in self._select(f"{_IS_CURRENT} ORDER BY answers.id", [])]

    def page(self, verdict: Verdict | None, start: int, size: int) -> list[Answer]:
        """A stretch of the current answers, latest first."""
        where = f"verdict = coalesce(?, verdict) AND {_IS_CURRENT}"
        order = "ORDER BY answers.id DESC LIMIT ? OFFSET ?"
        return [answer for _, answer in self._select(f"{where} {order}", [verdict, size, start])]

    def tally(self) -> Counter[Verdict]:
        """How many words have each verdict now."""
        sql = f"SELECT verdict, count(*) FROM answers WHERE {_IS_CURRENT} GROUP BY verdict"
        return Counter({Verdict(verdict): count for verdict, count in self._db.execute(sql)})

    def last_id(self) -> int:
        return int(self._db.execute("SELECT coalesce(max(id), 0) FROM answers").fetchone()[0])

    def changed_since(self, row_id: int) -> list[tuple[int, str]]:
        """The id and the word of each later row, in order."""
        sql = """SELECT answers.id, word FROM answers CROSS JOIN words ON words.id = word_id
            WHERE answers.id > ? ORDER BY answers.id"""
        return list(self._db.execute(sql, [row_id]))

    def _check_unchanged(self, answer: Answer, seen: int) -> None:
        other = self.current(answer.word, after=seen)
        if other and other.pronunciations not in ((), answer.pronunciations):
            raise ConflictError(
                f"In another window, this word was given as “{' '.join(other.pronunciations[0])}”. "
                "Answer again to replace that, or press Skip to keep it."
            )

    def _append(
        self, answer: Answer, source: str, token: str | None = None, seconds: float | None = None
    ) -> None:
        hint = [(tile.letter, tile.production) for tile in answer.hint]
        lists = [
            json.dumps(value, ensure_ascii=False)
            for value in (answer.pronunciations, hint, answer.predicted)
        ]
        added = self._db.execute(
            """INSERT INTO answers
                (word_id, verdict, pronunciations, hint, predicted, note, source, token, seconds)
            SELECT id, ?, ?, ?, ?, ?, ?, ?, ? FROM words WHERE word = ?""",
            [answer.verdict, *lists, answer.note, source, token, seconds, answer.word],
        )
        if not added.rowcount:
            raise NotFoundError(f"“{answer.word}” is not in the word list.")

    def _undo(self, answer_id: int) -> None:
        self._db.execute(
            """INSERT INTO answers (word_id, verdict, source, undoes)
            SELECT word_id, 'undo', source, id FROM answers WHERE id = ?
            ON CONFLICT (undoes) DO NOTHING""",
            [answer_id],
        )

    def _select(self, where: str, values: Sequence[object]) -> list[tuple[int, Answer]]:
        rows = self._db.execute(f"{_SELECT} WHERE verdict != 'undo' AND {where}", values)
        return [(row[0], _answer(row[1:])) for row in rows]


def _answer(row: Sequence[Any]) -> Answer:
    word, verdict, pronunciations, hint, predicted, note = row
    return Answer(
        word,
        Verdict(verdict),
        tuple(map(tuple, json.loads(pronunciations))),
        tuple(Tile(letter, tuple(production)) for letter, production in json.loads(hint)),
        tuple(json.loads(predicted)),
        note,
    )
