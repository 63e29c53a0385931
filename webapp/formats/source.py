"""A file on its way in: its decoding, and the report on what could not be used."""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path

from webapp.errors import UserError

MAX_BYTES = 100 * 1024 * 1024

# UTF-32's little-endian mark starts like UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a Word, Excel or zip file",
    b"\xd0\xcf\x11\xe0": "a Word or Excel file",
    b"%PDF-": "a PDF",
    b"{\\rtf": "a rich text file",
}
_MARKUP = re.compile(r"\s*(<\?xml|<!doctype|<html|<lift|<lexicon|\\_sh |\\lx )", re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff]")
_LINE_END = re.compile(r"\r\n?|[\x0b\x0c\x85\u2028\u2029]")
_SAVE_AS_TEXT = "Save it as plain text or CSV, in UTF-8."


class EncodingError(UserError):
    """The person has to say which encoding a file is in."""


@dataclass
class Source:
    """A file's text, with ``\\n`` line ends. Readers add to `report` what they leave out."""

    name: str
    text: str
    report: list[str] = field(default_factory=list)

    @classmethod
    def from_path(cls, path: Path, encoding: str | None = None) -> "Source":
        try:
            with path.open("rb") as file:
                return cls.from_bytes(str(path), file.read(MAX_BYTES + 1), encoding)
        except OSError as error:
            raise UserError(f"Cannot read {path}: {error.strerror}.") from error

    @classmethod
    def from_bytes(cls, name: str, data: bytes, encoding: str | None = None) -> "Source":
        """`encoding` is for files that are not in Unicode. None is ever guessed."""
        if len(data) > MAX_BYTES:
            raise UserError(f"{name} is over the limit of {MAX_BYTES // 2**20} MB for one file.")
        for signature, kind in _NOT_TEXT.items():
            if data.startswith(signature):
                raise UserError(f"{name} is {kind}. {_SAVE_AS_TEXT}")
        text = _LINE_END.sub("\n", _decode(name, data, encoding)).replace("\ufeff", "")
        text = text.removesuffix("\x1a")  # The end-of-file mark of DOS.
        if _MARKUP.match(text):
            raise UserError(f"{name} is in a markup format that cannot be read. {_SAVE_AS_TEXT}")
        if control := _CONTROL.search(text):
            line = text.count("\n", 0, control.start()) + 1
            raise UserError(
                f"{name}, line {line}: U+{ord(control[0]):04X} is not text, so the file is damaged "
                f"or in another encoding. {_SAVE_AS_TEXT}"
            )
        return cls(name, text)

    def leave_out(self, line: int, value: str, reason: str) -> None:
        self.report.append(f"{self.name}, line {line}: left out “{shorten(value)}”. {reason}")

    def refusal(self, line: int, reason: object) -> UserError:
        return UserError(f"{self.name}, line {line}: {reason}")


def shorten(text: str) -> str:
    return text if len(text) <= 60 else f"{text[:59]}…"


def _decode(name: str, data: bytes, encoding: str | None) -> str:
    try:
        "a".encode(encoding or "utf-8")
    except (LookupError, ValueError):
        raise UserError(f"“{encoding}” is not an encoding. Try a name such as cp1252.") from None
    marked = next((e for mark, e in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    encoding = marked or _unmarked(data, codecs.lookup(encoding or "utf-8").name, bool(encoding))
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)]
        line = max(before.count(b"\n"), before.count(b"\r")) + 1
        raise EncodingError(
            f"{name}, line {line}: the text is not in the {encoding.upper()} encoding."
        ) from None


def _unmarked(data: bytes, encoding: str, named: bool) -> str:
    """Unicode where the bytes show it, since one name may be given for several files."""
    if named and encoding.startswith("utf"):
        return encoding
    if b"\0" in data and not _has_stray_zeros(data):
        return "utf-16-le" if data[1::2].count(0) >= data[::2].count(0) else "utf-16-be"
    return "utf-8" if not data.isascii() and _is_utf8(data) else encoding


def _has_stray_zeros(data: bytes) -> bool:
    """Whether this is UTF-8 with a few zero bytes. UTF-16 has one at each space and line end."""
    few = data.count(0) * 2 < data.count(b"\n") + data.count(b" ")
    return few and _is_utf8(data) and not _CONTROL.search(data.decode().replace("\0", ""))


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="ignore").encode() == data
