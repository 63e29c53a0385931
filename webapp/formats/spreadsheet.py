"""CSV that a spreadsheet opens without garbling its letters or running its cells."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

Cell = str | int | float | None

# A cell that already looks guarded gets one more apostrophe, so that reading back is exact.
_FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")


def safe_csv(rows: Iterable[Sequence[Cell]]) -> bytes:
    """UTF-8 with the byte-order mark that Excel needs. What could be a formula gets a ``'``."""
    text = io.StringIO()
    csv.writer(text).writerows([_guarded(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def unguarded(cell: str) -> str:
    """A cell of `safe_csv` as it was given."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _guarded(cell: Cell) -> Cell:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell
