"""The command that runs the app."""

import click

from webapp.cli.terminal import tell
from webapp.storage.home import data_folder


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="A loopback address.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8737,
    show_default=True,
    help="0 takes any free port.",
)
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def command(host: str, port: int, no_browser: bool) -> None:
    """Serve the app to this computer."""
    from webapp import server  # Here, so that the other commands start without Flask.

    folder = data_folder()

    def ready(address: str) -> None:
        tell(f"Lexistrap is at {address}", f"Its data is in {folder}", "Press Ctrl+C to stop.")

    server.serve(folder, host, port, not no_browser, ready)
