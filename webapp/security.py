"""Keeping other web sites away from a server that has no sign-in."""

import ipaddress
from urllib.parse import urlsplit

from flask import Flask, Response, abort, request
from flask_wtf.csrf import CSRFProtect

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; media-src 'self' blob:; object-src 'none'; base-uri 'none'; "
        "form-action 'self'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def protect(app: Flask, secret_key: str) -> None:
    app.config.update(
        SECRET_KEY=secret_key,
        SESSION_COOKIE_NAME="lexistrap",
        SESSION_COOKIE_SAMESITE="Lax",
        WTF_CSRF_TIME_LIMIT=None,  # A card may stay open over lunch.
    )
    app.before_request(_check_host)
    CSRFProtect(app)
    app.after_request(_add_headers)


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _check_host() -> None:
    """A site that points its own name at this computer still sends that name."""
    try:
        host = urlsplit(f"//{request.host}").hostname or ""
    except ValueError:
        host = ""
    if not is_loopback(host):
        abort(400, "Lexistrap answers only at localhost. Open the address that it printed.")


def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    # The Back button must not bring back a card that has been answered.
    response.headers.setdefault("Cache-Control", "no-store")
    return response
