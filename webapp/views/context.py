"""What the views share: the server's services, and the language that an address names."""

from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flask import Blueprint, Flask, current_app, g

from webapp.audio import DEFAULT_VOICE, VOICES
from webapp.audio.base import Voice
from webapp.services.review import Reviews
from webapp.storage.catalogue import Catalogue
from webapp.storage.language import Language


@dataclass(frozen=True)
class Services:
    catalogue: Catalogue
    reviews: Reviews
    voice: Voice

    def close(self) -> None:
        self.reviews.close()
        self.voice.close()


def attach(app: Flask, folder: Path) -> None:
    app.extensions["lexistrap"] = Services(Catalogue(folder), Reviews(), VOICES[DEFAULT_VOICE]())
    app.teardown_request(lambda _: g.pop("opened", ExitStack()).close())


def services_of(app: Flask = current_app) -> Services:
    services: Services = app.extensions["lexistrap"]
    return services


def current_language() -> Language:
    """The language of this request, open until the request ends."""
    if "language" not in g:
        g.opened = ExitStack()
        g.language = g.opened.enter_context(services_of().catalogue.open(g.slug))
    language: Language = g.language
    return language


def language_blueprint(name: str) -> Blueprint:
    """Pages under ``/languages/<slug>``. Their templates get `language`, and links its slug."""
    blueprint = Blueprint(name, __name__, url_prefix="/languages/<slug>")

    @blueprint.url_value_preprocessor
    def take_slug(_: str | None, values: dict[str, Any] | None) -> None:
        g.slug = (values or {}).pop("slug")

    @blueprint.url_defaults
    def give_slug(_: str, values: dict[str, Any]) -> None:
        values.setdefault("slug", g.get("slug"))

    @blueprint.context_processor
    def give_language() -> dict[str, object]:
        return {"language": g.get("language")}

    return blueprint
