"""The review screen, and the requests that it makes."""

import secrets

from flask import Response, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from learner.letters import normalise
from learner.phonemes import as_known, split_phonemes
from webapp.errors import UserError
from webapp.limits import check_pronunciation, check_word
from webapp.services.cards import screen
from webapp.services.chart import is_plain_ipa
from webapp.services.choices import choices_for, language_phonemes
from webapp.views.answer_form import MAX_NOTE, read_answer, read_seconds, read_token
from webapp.views.context import current_language, language_blueprint, services_of

blueprint = language_blueprint("review")


@blueprint.get("/")
def language_root() -> ResponseReturnValue:
    return redirect(url_for(".page"))


@blueprint.get("/review")
def page() -> str:
    """With ``?word=``, that word's card, which leads back to the lexicon."""
    word = normalise(request.args.get("word", ""))
    return _render("review.html", word, editing=bool(word))


@blueprint.post("/review/answer")
def answer() -> ResponseReturnValue:
    form = request.form
    seen = form.get("seen", type=int)
    current_language().log.record(read_answer(form), read_token(form), read_seconds(form), seen)
    if "editing" in form:
        return Response(status=204, headers={"HX-Redirect": url_for("lexicon.page")})
    return _render("review/_screen.html")


@blueprint.post("/review/undo")
def undo() -> str:
    answer_id = request.form.get("answer", 0, type=int)
    token = request.form.get("token", "")
    word = current_language().log.undo(answer_id if 0 < answer_id < 2**63 else 0, token)
    return _render("review/_screen.html", word, undone=True)


@blueprint.get("/review/choices")
def choices() -> str:
    letter, current = request.args.get("letter", ""), request.args.get("current", "")
    if not letter:
        raise UserError("Choose a letter first.")
    check_word(letter)
    with services_of().reviews.of(current_language()) as review:
        found = choices_for(review, letter, tuple(current.split()))
    return render_template("review/_choices.html", choices=found, letter=letter)


@blueprint.get("/review/tiles")
def tiles() -> Response:
    """A typed pronunciation, laid out under a word's letters, and the phonemes that are new."""
    language = current_language()
    word = language.word(request.args.get("word", "")).word
    with services_of().reviews.of(language) as review:
        known = language_phonemes(review)
        phonemes = split_phonemes(request.args.get("typed", ""), review.loop.model.phonemes)
        check_pronunciation(phonemes)
        laid_out = review.loop.model.tiles(word, phonemes)
    new = [phoneme for phoneme in dict.fromkeys(phonemes) if as_known(phoneme, known) not in known]
    return jsonify(
        productions=[tile.production for tile in laid_out],
        new=new,
        strange=not all(map(is_plain_ipa, new)),
    )


def _render(template: str, word: str | None = None, **flags: bool) -> str:
    language = current_language()
    with services_of().reviews.of(language) as review:
        shown, seen = screen(language, review, word), review.read_up_to
    token = secrets.token_urlsafe(16)
    return render_template(
        template, screen=shown, token=token, seen=seen, max_note=MAX_NOTE, **flags
    )
