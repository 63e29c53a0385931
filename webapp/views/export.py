"""The export page and its downloads."""

from flask import Response, render_template, request

from webapp.errors import UserError
from webapp.formats.writers import FORMATS
from webapp.services.cards import progress_of
from webapp.services.export import INCLUDE, entries_to_export
from webapp.views.context import current_language, language_blueprint

blueprint = language_blueprint("export")


@blueprint.get("/export")
def page() -> str:
    return render_template("export.html", progress=progress_of(current_language()))


@blueprint.get("/export/download")
def download() -> Response:
    language = current_language()
    chosen = FORMATS.get(request.args.get("format", "tsv"))
    include = request.args.get("include", "verified")
    if chosen is None:
        raise UserError(f"The format must be one of: {', '.join(FORMATS)}.")
    if include not in INCLUDE:
        raise UserError(f"“include” must be one of: {', '.join(INCLUDE)}.")
    name = f"{language.slug}-{include}.{chosen.extension}"
    return Response(
        chosen.write(entries_to_export(language, include)),
        mimetype=chosen.media_type,
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )
