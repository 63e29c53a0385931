"""The list of languages, the samples, and setting up a language."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from webapp.errors import UserError
from webapp.formats.source import EncodingError, Source
from webapp.services.cards import progress_of
from webapp.services.samples import SAMPLES, ensure_sample
from webapp.services.setup import Sources, create_language, free_slug
from webapp.views.context import services_of

blueprint = Blueprint("home", __name__)

_ENCODINGS = {
    "cp1252": "Western European (Windows)",
    "mac-roman": "Western European (Mac)",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1254": "Turkish",
    "cp1258": "Vietnamese",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "gb18030": "Chinese (simplified)",
    "cp950": "Chinese (traditional)",
    "cp932": "Japanese",
    "cp949": "Korean",
}


@blueprint.get("/")
def index() -> str:
    catalogue = services_of().catalogue
    languages, broken = [], []
    for slug in catalogue.slugs():
        try:
            with catalogue.open(slug) as language:
                languages.append((slug, language.settings.name, progress_of(language)))
        except UserError as error:
            broken.append(str(error))
    return render_template("home.html", languages=languages, broken=broken, samples=SAMPLES)


@blueprint.post("/samples/<slug>")
def sample(slug: str) -> ResponseReturnValue:
    if slug not in SAMPLES:
        abort(404)
    ensure_sample(services_of().catalogue, slug)
    return redirect(url_for("review.page", slug=slug), 303)


@blueprint.get("/languages/new")
def new() -> str:
    return render_template("new.html")


@blueprint.post("/languages/new")
def create() -> ResponseReturnValue:
    catalogue = services_of().catalogue
    name, tag = request.form.get("name", ""), request.form.get("tag", "")
    try:
        created = create_language(catalogue, free_slug(catalogue, name), name, tag, _sources())
    except UserError as error:
        unsure = isinstance(error, EncodingError) or request.form.get("encoding")
        encodings = _ENCODINGS if unsure else {}
        return render_template("new.html", error=error, encodings=encodings), 400
    if created.report:
        return render_template("created.html", created=created, name=name)
    return redirect(url_for("review.page", slug=created.slug), 303)


def _sources() -> Sources:
    upload, pasted = request.files.get("file"), request.form.get("words", "")
    if upload and pasted.strip():
        raise UserError("Paste the words or choose a file, but not both.")
    if upload:
        encoding = request.form.get("encoding") or None
        source = Source.from_bytes(upload.filename or "The file", upload.read(), encoding)
    elif pasted.strip():
        source = Source.from_bytes("What you pasted", pasted.encode())
    else:
        raise UserError("Paste some words or choose a file.")
    match request.form.get("kind"):
        case "text":
            return Sources(text=source)
        case "lexicon":
            return Sources(lexicon=source)
    return Sources(words=source)
