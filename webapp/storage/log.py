"""The append-only log of answers.

An answer stands until a later row undoes it. A word's current answer is its latest standing one,
except that a skip never hides a real answer. Each word's row names its current answer.
"""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sqlite_utils import Database

from learner.entries import Tile
from webapp.errors import ConflictError, NotFoundError
from webapp.phrases import Phrase
from webapp.records import Answer, Logged, Origin, Verdict
from webapp.storage.database import transaction
from webapp.storage.renames import Transcription
from webapp.storage.words import OPEN, RETIRED, Words

_UNDONE = "EXISTS (SELECT 1 FROM answers u WHERE u.undoes = answers.id)"
# Undo rows are told by their verdict. Asked for "undoes IS NULL", SQLite takes that column's index
# and walks the whole log for every word.
_STANDS = f"verdict != 'undo' AND NOT {_UNDONE}"
_FIND_CURRENT = f"""UPDATE words SET (answer_id, state) = (
    SELECT max(id), iif(state = '{RETIRED}', state, coalesce(verdict, '{OPEN}')) FROM (
        SELECT id, verdict FROM answers WHERE word_id = words.id AND {_STANDS}
        ORDER BY verdict = '{Verdict.SKIPPED}', id DESC LIMIT 1))
    WHERE id IN (SELECT word_id FROM answers WHERE id > ?)"""
_COLUMNS = f"""answers.id, word, verdict, pronunciations, hint, predicted, note,
    answers.parts_of_speech, source, speaker, seconds, given_at, {_UNDONE}"""
_ALL = "answers CROSS JOIN words ON words.id = word_id"
_CURRENT = "words CROSS JOIN answers ON answers.id = answer_id"
_IN_USE = f"state != '{RETIRED}'"

_CHANGED_ELSEWHERE = Phrase(
    "In another window, this word was given as “{sounds}”. Answer again to replace that, or move "
    "on to keep it."
)


class AnswerLog:
    """One language's answers, with their phonemes as they are written today."""

    def __init__(self, db: Database, transcription: Transcription) -> None:
        self._db = db
        self.transcription = transcription

    def record(
        self,
        answer: Answer,
        token: str,
        seconds: float | None = None,
        seen: int | None = None,
        speaker: str = "",
        origin: Origin = Origin.REVIEW,
    ) -> None:
        """Commit a person's answer to the card that `token` names.

        The same answer sent again counts once. A different one for that card takes its place.
        `seen` is the log's last id when the card was drawn. If the word has been pronounced
        differently since, this raises ConflictError.
        """
        with transaction(self._db):
            Words(self._db).get(answer.word)
            where = "token = ? AND word = ? ORDER BY answers.id DESC LIMIT 1"
            for earlier in list(self._select(_ALL, where, [token, answer.word])):
                if earlier.answer == answer:
                    return
                self._undo("id = ?", earlier.id)
            if seen is not None and answer.verdict is not Verdict.SKIPPED:
                self._check_unchanged(answer, seen)
            self.append([answer], origin, token, speaker, seconds)

    def append(
        self,
        answers: Iterable[Answer],
        origin: Origin,
        token: str,
        speaker: str = "",
        seconds: float | None = None,
    ) -> None:
        """Log answers for listed words. `undo_all` finds them again by their `token`."""
        with transaction(self._db):
            before = self.last_id()
            self._db.conn.executemany(
                """INSERT INTO answers (word_id, verdict, note, pronunciations, hint, predicted,
                    parts_of_speech, source, token, speaker, seconds)
                SELECT id, ?, ?, ?, ?, ?, ?, ?, ?, ?, ? FROM words WHERE word = ?""",
                ((*_stored(a), origin, token, speaker, seconds, a.word) for a in answers),
            )
            self._db.execute(_FIND_CURRENT, [before])

    def undo(self, answer_id: int, token: str = "") -> str:
        """Take back an answer given in review, unless that was done already. Returns its word.

        `token` names the card on show. If an answer to it arrived although its reply was lost,
        that answer is the one taken back.
        """
        where = f"(answers.id = ? OR token = ?) AND source = '{Origin.REVIEW}' AND {_IN_USE}"
        with transaction(self._db):
            found = list(self._select(_ALL, f"{where} ORDER BY answers.id", [answer_id, token]))
            if not found:
                raise NotFoundError("There is no such answer to undo.")
            self._undo("id = ?", found[-1].id)
        return found[-1].answer.word

    def undo_all(self, token: str) -> None:
        with transaction(self._db):
            self._undo("token = ?", token)

    def recent(self, limit: int) -> list[Logged]:
        """The standing answers given in review, latest first."""
        where = f"source = '{Origin.REVIEW}' AND {_STANDS} AND {_IN_USE}"
        return list(self._select(_ALL, f"{where} ORDER BY answers.id DESC LIMIT ?", [limit]))

    def reviewed(self) -> Iterator[Logged]:
        """Every standing answer given in review, oldest first, also if it was changed later."""
        where = f"source = '{Origin.REVIEW}' AND {_STANDS} ORDER BY answers.id"
        return self._select(_ALL, where, [])

    def history(self, word: str) -> list[Logged]:
        """Every answer for a word, undone ones too, latest first."""
        where = "word_id = (SELECT id FROM words WHERE word = ?) ORDER BY answers.id DESC"
        return list(self._select(_ALL, where, [word]))

    def current(self, word: str) -> Answer | None:
        """A word's current answer, if it has one."""
        found = self.current_logged(word)
        return found.answer if found else None

    def current_logged(self, word: str) -> Logged | None:
        return next(iter(list(self._select(_CURRENT, "word = ?", [word]))), None)

    def all_current(self) -> list[Answer]:
        """Every answered word's current answer, oldest first."""
        return [logged.answer for logged in self.all_current_logged()]

    def all_current_logged(self) -> Iterator[Logged]:
        where = f"answer_id IS NOT NULL AND {_IN_USE} ORDER BY answer_id"
        return self._select(_CURRENT, where, [])

    def vouched_for(self) -> set[str]:
        """The words, retired or not, with a standing answer of their own that is not a skip."""
        sql = f"""SELECT word FROM {_ALL} WHERE {_STANDS} AND verdict != '{Verdict.SKIPPED}'
            AND source != '{Origin.RESPELLING}'"""
        return {word for (word,) in self._db.execute(sql)}

    def speakers(self) -> list[str]:
        sql = "SELECT DISTINCT speaker FROM answers WHERE speaker != '' ORDER BY speaker"
        return [speaker for (speaker,) in self._db.execute(sql)]

    def tally(self) -> Counter[Verdict]:
        """How many words have each verdict now."""
        states = Words(self._db).states()
        return Counter({verdict: states[verdict] for verdict in Verdict if states[verdict]})

    def last_id(self) -> int:
        return int(self._db.execute("SELECT coalesce(max(id), 0) FROM answers").fetchone()[0])

    def changed_since(self, row_id: int) -> list[tuple[int, str]]:
        """The id and the word of each later row, in order."""
        sql = f"SELECT answers.id, word FROM {_ALL} WHERE answers.id > ? ORDER BY answers.id"
        return list(self._db.execute(sql, [row_id]))

    def _check_unchanged(self, answer: Answer, seen: int) -> None:
        other = self.current_logged(answer.word)
        theirs = other.answer.pronunciations if other and other.id > seen else ()
        if theirs not in ((), answer.pronunciations):
            raise ConflictError(_CHANGED_ELSEWHERE.given(sounds=" ".join(theirs[0])))

    def _undo(self, where: str, value: object) -> None:
        before = self.last_id()
        self._db.execute(
            f"""INSERT INTO answers (word_id, verdict, source, undoes)
            SELECT word_id, 'undo', source, id FROM answers WHERE {where}
            ON CONFLICT (undoes) DO NOTHING""",
            [value],
        )
        self._db.execute(_FIND_CURRENT, [before])

    def _select(self, tables: str, where: str, values: Sequence[object]) -> Iterator[Logged]:
        sql = f"SELECT {_COLUMNS} FROM {tables} WHERE verdict != 'undo' AND {where}"
        for row in self._db.execute(sql, values):
            origin, speaker, seconds, given_at, undone = row[8:]
            answer = self._answer(*row[:8])
            yield Logged(row[0], answer, Origin(origin), speaker, seconds, given_at, bool(undone))

    def _answer(self, answer_id: int, word: str, verdict: str, *stored: str) -> Answer:
        pronunciations, hint, predicted, note, parts = stored
        today = self.transcription.of
        answer = Answer(
            word,
            Verdict(verdict),
            tuple(today(answer_id, v) or tuple(v) for v in _listed(pronunciations)),
            tuple(Tile(letter, today(answer_id, sounds)) for letter, sounds in _listed(hint)),
            today(answer_id, _listed(predicted)),
            note,
            tuple(_listed(parts)),
        )
        # Two variants may have become one.
        return answer.with_variants(answer.variants) if len(answer.pronunciations) > 1 else answer


def _listed(text: str) -> list[Any]:
    return [] if text == "[]" else list(json.loads(text))


def _stored(answer: Answer) -> tuple[str, ...]:
    hint = [(tile.letter, tile.production) for tile in answer.hint]
    lists = (answer.pronunciations, hint, answer.predicted, answer.parts_of_speech)
    encoded = (json.dumps(value, ensure_ascii=False) if value else "[]" for value in lists)
    return answer.verdict, answer.note, *encoded
