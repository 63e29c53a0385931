"""The data folder."""

import os
import secrets
from pathlib import Path

import platformdirs

from webapp.storage.files import written_whole

_ROOT = Path(__file__).resolve().parents[2]


def checkout() -> Path | None:
    """The source tree that this runs from, unless it was installed from a wheel."""
    return _ROOT if (_ROOT / "run.py").is_file() and (_ROOT / "templates").is_dir() else None


def data_folder() -> Path:
    """LEXISTRAP_HOME, else ``instance`` in a checkout, else the user's data folder."""
    if chosen := os.environ.get("LEXISTRAP_HOME"):
        return Path(chosen).expanduser().resolve()
    root = checkout()
    return root / "instance" if root else platformdirs.user_data_path("lexistrap", appauthor=False)


def secret_key(home: Path) -> str:
    """This installation's key. It outlives the server, so an open page works after a restart."""
    path = home / "secret-key"
    if not path.is_file() or not path.stat().st_size:
        home.mkdir(parents=True, exist_ok=True)
        with written_whole(path) as draft:
            draft.touch(mode=0o600)
            draft.write_text(secrets.token_hex(32), encoding="ascii")
    return path.read_text(encoding="ascii", errors="replace")
