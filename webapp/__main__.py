"""``python -m webapp`` is the ``lexistrap`` command."""

from webapp.cli import main

main(prog_name="lexistrap")
