"""Every failure as a sentence: on a page for a browser, or as plain text for a script."""

import sqlite3

from flask import Blueprint, Response, render_template, request
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import HTTPException

from webapp.audio.base import VoiceError
from webapp.errors import ConflictError, NotFoundError, UserError
from webapp.formats.source import MAX_BYTES
from webapp.storage.database import StorageError
from webapp.views.wording import message_of

blueprint = Blueprint("failures", __name__)

_STATUS = {NotFoundError: 404, ConflictError: 409, StorageError: 503, VoiceError: 503}
_EXPLAINED = {
    404: "There is no page at this address.",
    413: f"That is over the limit of {MAX_BYTES // 2**20} MB for one file.",
    500: "Lexistrap ran into a fault of its own. The window that it runs in has the details.",
}


@blueprint.app_errorhandler(UserError)
def refused(error: UserError) -> Response:
    return _reply(message_of(error), _STATUS.get(type(error), 400))


@blueprint.app_errorhandler(sqlite3.DatabaseError)
def storage_failed(error: sqlite3.DatabaseError) -> Response:
    return _reply(f"The language’s file cannot be used: {error}.", 503)


@blueprint.app_errorhandler(CSRFError)
def expired(_: CSRFError) -> Response:
    return _reply("This page has expired. Reload it and try again.", 400)


@blueprint.app_errorhandler(HTTPException)
def other(error: HTTPException) -> Response:
    status = error.code or 500
    return _reply(_EXPLAINED.get(status, error.description or error.name), status)


def _reply(message: str, status: int) -> Response:
    if "text/html" in request.headers.get("Accept", ""):
        return Response(render_template("error.html", message=message), status)
    return Response(message, status, mimetype="text/plain")
