"""A card's form, checked and read as an answer."""

import json
import math

from werkzeug.datastructures import MultiDict

from learner.entries import Tile
from learner.letters import normalise, whole_letters
from learner.phonemes import Pronunciation
from webapp.errors import UserError
from webapp.limits import check_pronunciation
from webapp.records import Answer, Verdict

MAX_NOTE = 500

_MAX_VARIANTS = 20
_MAX_TOKEN = 64
_UNREADABLE = "The answer could not be read. Reload the page and try again."


def read_answer(form: MultiDict[str, str]) -> Answer:
    word = form.get("word", "")
    try:
        verdict = Verdict(form.get("verdict", Verdict.VERIFIED))
    except ValueError:
        raise UserError(_UNREADABLE) from None
    predicted = _phonemes(form.get("predicted", ""))
    if predicted:
        check_pronunciation(predicted)
    note = normalise(form.get("note", ""))
    if len(note) > MAX_NOTE:
        raise UserError(f"A note can have at most {MAX_NOTE} characters.")
    variants = _variants(form, verdict)
    hints = (_hint(word, text, first) for first in variants[:1] for text in form.getlist("tiles"))
    if verdict.pronounced and "foreign" in form:
        verdict = Verdict.FOREIGN
    return Answer(word, verdict, variants, next(filter(None, hints), ()), predicted, note)


def read_token(form: MultiDict[str, str]) -> str:
    token = form.get("token", "")
    if not 0 < len(token) <= _MAX_TOKEN:
        raise UserError(_UNREADABLE)
    return token


def read_seconds(form: MultiDict[str, str]) -> float | None:
    """How long the card was on show, if the page could tell."""
    seconds = form.get("seconds", type=float)
    return seconds if seconds is not None and 0 <= seconds < math.inf else None


def _variants(form: MultiDict[str, str], verdict: Verdict) -> tuple[Pronunciation, ...]:
    """Those that were kept, and the one accepted. The field agent gets the kept ones too."""
    if verdict in (Verdict.SKIPPED, Verdict.NOT_A_WORD):
        return ()
    texts = form.getlist("kept")
    if verdict.pronounced:
        accepted = form.get("pronunciation", "")
        # Accepting one of a word's earlier variants makes it the preferred one.
        texts.insert(0 if "revising" in form and accepted in texts else len(texts), accepted)
    variants = tuple(dict.fromkeys(map(_phonemes, texts)))
    if len(variants) > _MAX_VARIANTS:
        raise UserError(f"A word can have at most {_MAX_VARIANTS} pronunciations.")
    for variant in variants:
        check_pronunciation(variant)
    return variants


def _phonemes(text: str) -> Pronunciation:
    return tuple(normalise(text).split())


def _hint(word: str, text: str, pronunciation: Pronunciation) -> tuple[Tile, ...]:
    """The tiles, if they spell this word and this pronunciation. An answer can do without."""
    try:
        productions = [_phonemes(production) for production in json.loads(text)]
        tiles = tuple(Tile(*pair) for pair in zip(whole_letters(word), productions, strict=True))
    except (ValueError, TypeError, AttributeError, RecursionError):
        return ()
    return tiles if sum(productions, ()) == pronunciation else ()
