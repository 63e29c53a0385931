"""The review screen, and the requests that it makes."""

import secrets

from flask import Response, flash, jsonify, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from learner.letters import normalise
from learner.phonemes import as_known
from webapp.errors import UserError
from webapp.limits import check_pronunciation, check_word
from webapp.records import Origin
from webapp.services.cards import screen
from webapp.services.chart import is_plain_ipa
from webapp.services.choices import choices_for, language_phonemes
from webapp.views.answer_form import MAX_NOTE, read_answer, read_seconds, read_token
from webapp.views.context import (
    current_language,
    current_speaker,
    go_to,
    language_blueprint,
    reload_page,
    services_of,
)

blueprint = language_blueprint("review")

_MAX_NAME = 60


@blueprint.get("/")
def language_root() -> ResponseReturnValue:
    return redirect(url_for(".page"))


@blueprint.get("/review")
def page() -> ResponseReturnValue:
    """With ``?word=``, that word's card, which leads back to the lexicon."""
    if not current_language().words.count():
        return redirect(url_for("words.page"))
    word = normalise(request.args.get("word", ""))
    return render_card("review.html", word, editing="page" if word else "")


@blueprint.post("/review/answer")
def answer() -> ResponseReturnValue:
    form, language = request.form, current_language()
    given, editing = read_answer(form, language), form.get("editing")
    origin = Origin.LEXICON if editing else Origin.REVIEW
    seen = form.get("seen", type=int)
    language.log.record(
        given, read_token(form), read_seconds(form), seen, current_speaker(), origin
    )
    if not editing:
        return render_card("review/_screen.html")
    flash(f"Saved “{given.word}”.")
    return reload_page() if editing == "row" else go_to(url_for("lexicon.page", q=given.word))


@blueprint.post("/review/speaker")
def name_speaker() -> Response:
    session["speaker"] = normalise(request.form.get("speaker", ""))[:_MAX_NAME]
    return reload_page()


@blueprint.post("/review/undo")
def undo() -> str:
    answer_id = request.form.get("answer", 0, type=int)
    token = request.form.get("token", "")
    word = current_language().log.undo(answer_id if 0 < answer_id < 2**63 else 0, token)
    return render_card("review/_screen.html", word, undone=True)


@blueprint.get("/review/choices")
def choices() -> str:
    letter, current = request.args.get("letter", ""), request.args.get("current", "")
    if not letter:
        raise UserError("Choose a letter first.")
    check_word(letter)
    with services_of().reviews.of(current_language()) as review:
        found = choices_for(review, current_language().sounds, letter, tuple(current.split()))
    return render_template("review/_choices.html", choices=found, letter=letter)


@blueprint.get("/review/tiles")
def tiles() -> Response:
    """A typed pronunciation, laid out under a word's letters, and the phonemes that are new."""
    language = current_language()
    word = language.words.get(request.args.get("word", "")).word
    with services_of().reviews.of(language) as review:
        known = language_phonemes(review, language.sounds)
        settled = [*review.loop.model.phonemes, *language.sounds.declared]
        phonemes = language.sounds.parse(request.args.get("typed", ""), settled)
        check_pronunciation(phonemes)
        laid_out = review.loop.model.tiles(word, phonemes)
    new = [phoneme for phoneme in dict.fromkeys(phonemes) if as_known(phoneme, known) not in known]
    return jsonify(
        productions=[tile.production for tile in laid_out],
        new=new,
        strange=not all(map(is_plain_ipa, new)),
    )


def render_card(template: str, word: str | None = None, **more: object) -> str:
    """A template that has the card of a word in it, by default the next word."""
    language = current_language()
    with services_of().reviews.of(language) as review:
        shown, seen = screen(language, review, word), review.read_up_to
    more.update(token=secrets.token_urlsafe(16), max_note=MAX_NOTE, speaker=current_speaker())
    return render_template(template, screen=shown, card=shown.card, seen=seen, **more)
