"""The answers so far, each a way back to its card."""

from flask import render_template, request

from webapp.records import Verdict
from webapp.services.cards import progress_of
from webapp.views.context import current_language, language_blueprint

blueprint = language_blueprint("lexicon")

_PAGE_SIZE = 50


@blueprint.get("/lexicon")
def page() -> str:
    language = current_language()
    progress = progress_of(language)
    verdict = request.args.get("verdict", type=Verdict)
    total = progress.tally[verdict] if verdict else progress.tally.total()
    pages = max(1, -(-total // _PAGE_SIZE))
    number = min(max(request.args.get("page", 1, type=int), 1), pages)
    answers = language.log.page(verdict, (number - 1) * _PAGE_SIZE, _PAGE_SIZE)
    return render_template(
        "lexicon.html",
        answers=answers,
        progress=progress,
        verdict=verdict,
        page=number,
        pages=pages,
    )
