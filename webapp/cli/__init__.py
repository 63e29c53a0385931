"""The ``lexistrap`` command."""

import io
import sys
from typing import Any

import click

from webapp.cli import languages, lexicons, say, serve
from webapp.errors import UserError
from webapp.formats.source import EncodingError


class _Commands(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        for stream, errors in ((sys.stdout, "strict"), (sys.stderr, "backslashreplace")):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors=errors, newline="\n")
        return super().main(*args, **kwargs)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """With no command named, serve."""
        if not args or (args[0].startswith("-") and args[0] not in ("--help", "-h", "--version")):
            args = ["serve", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            result = super().invoke(ctx)
            sys.stdout.flush()
        except EncodingError as error:
            remedy = "Save it as UTF-8, or name its encoding, as in --encoding cp1252."
            raise click.ClickException(f"{error} {remedy}") from error
        except UserError as error:
            raise click.ClickException(str(error)) from error
        except BrokenPipeError:
            raise  # Click ends quietly, as befits `| head`.
        except OSError as error:
            place = f"Cannot use {error.filename}: " if error.filename else ""
            raise click.ClickException(f"{place}{error.strerror or error}.") from error
        except UnicodeEncodeError as error:
            raise click.ClickException("An argument is not valid UTF-8 text.") from error
        return result


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"]},
    commands=[
        serve.serve,
        languages.init,
        languages.export,
        lexicons.predict,
        lexicons.rules,
        lexicons.simulate,
        say.say,
    ],
)
@click.version_option(package_name="lexistrap")
def main() -> None:
    """Build a pronunciation dictionary by ear. With no command, opens the app."""
