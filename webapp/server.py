"""Serving the app with Waitress."""

import errno
import logging
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from waitress.server import create_server

from webapp.app import create_app
from webapp.errors import UserError
from webapp.security import is_loopback
from webapp.views.context import services_of


def serve(folder: Path, host: str, port: int, browse: bool, ready: Callable[[str], None]) -> None:
    """Serve until interrupted. `ready` is given the address once it accepts connections."""
    if not is_loopback(host):
        raise UserError(
            f"“{host}” is not a loopback address. Lexistrap has no sign-in, so it serves only "
            "this computer: use 127.0.0.1, ::1 or localhost."
        )
    app = create_app(folder)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with closing(services_of(app)), _listen(host, port) as listener:
        server = create_server(app, sockets=[listener], threads=8)
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
        ready(address)
        if browse:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run()


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise UserError(
                f"Port {port} is in use. If Lexistrap is running already, open "
                f"http://localhost:{port}/. Otherwise choose another port with --port."
            ) from None
        raise UserError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None
