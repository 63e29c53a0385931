"""Install Lexistrap outside the checkout, from a wheel and from a git URL, and use it there."""

import os
import re
import subprocess
import sys
import tempfile
import urllib.request
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
QUIETLY = ("-q", "--disable-pip-version-check")


def require(condition: object, what: str) -> None:
    if not condition:
        sys.exit(f"The installed app failed this check: {what}")


def check(target: str, scripts: Path, folder: Path) -> None:
    folder.mkdir()
    pip = [sys.executable, "-m", "pip", "--python", str(scripts / "python")]
    subprocess.run([*pip, "install", *QUIETLY, target], cwd=folder, check=True)
    kept = {key: value for key, value in os.environ.items() if key != "LEXISTRAP_HOME"}
    environment = kept | {"HOME": str(folder), "XDG_DATA_HOME": str(folder / "data")}
    lexistrap = scripts / "lexistrap"

    (folder / "words.txt").write_text("casa\n")
    init = [str(lexistrap), "init", "es", "--words", "words.txt"]
    subprocess.run(init, cwd=folder, env=environment, check=True)
    files = list((folder / "data").rglob("language-es.sqlite"))
    require(files, "data goes to the user's data folder")

    serve = [str(lexistrap), "--no-browser", "--port", "0"]
    with subprocess.Popen(serve, cwd=folder, env=environment, stderr=subprocess.PIPE) as server:
        try:
            assert server.stderr
            greeting = server.stderr.readline().decode()
            require("http://127.0.0.1:" in greeting, f"the server starts ({greeting})")
            use(greeting.split()[-1].rstrip("/"))
        finally:
            server.terminate()
    subprocess.run([*pip, "uninstall", *QUIETLY, "-y", "lexistrap"], cwd=folder, check=True)


def use(address: str) -> None:
    browser = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor()
    )

    def fetch(path: str, form: bytes | None = None) -> bytes:
        with browser.open(address + path, form, timeout=60) as reply:
            return bytes(reply.read())

    token = re.findall(rb'name="csrf_token" value="([^"]+)"', fetch("/"))[0]
    require(b"This is right" in fetch("/samples/spanish-sample", b"csrf_token=" + token), "sample")
    require(b"k a s a" in fetch("/languages/es/review"), "first card")
    require(b"English sun" in fetch("/languages/es/review/choices?letter=s"), "editor")
    require(fetch("/languages/es/sound?phonemes=a").startswith(b"RIFF"), "sound")
    for file in (ROOT / "static").rglob("*"):
        if file.is_file():
            require(fetch(f"/{file.relative_to(ROOT).as_posix()}"), file.name)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        build = [sys.executable, "-m", "pip", "wheel", *QUIETLY, "--no-deps", "-w", scratch]
        subprocess.run([*build, str(ROOT)], check=True)
        wheel = next(Path(scratch).glob("*.whl"))
        venv.create(Path(scratch, "venv"))
        for name, target in (("wheel", str(wheel)), ("git", f"git+{ROOT.as_uri()}")):
            check(target, Path(scratch, "venv", "bin"), Path(scratch, name))
            print(f"Installed from {name}: the app works.")


if __name__ == "__main__":
    main()
