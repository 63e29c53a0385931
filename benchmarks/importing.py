"""Time and memory of `lexistrap init` at two sizes, and the lexicon page at the larger.

python -m benchmarks.importing
"""

import tempfile
import time
from collections.abc import Callable, Mapping
from itertools import islice
from pathlib import Path

from benchmarks.served import SLUG, Memory, Speaker, english, finish, serving, start

_SIZES = (100_000, 1_000_000)
_PAGES = ("", "q=tion", "sort=frequency", "status=predicted&page=10000", "status=unsure")


def _text(lexicon: Mapping[str, str]) -> str:
    words = list(lexicon)
    return "\n".join(f"{' '.join(words[i : i + 10])}." for i in range(0, len(words), 10))


_FILES: dict[str, Callable[[Mapping[str, str]], str]] = {
    "--lexicon": lambda lexicon: "".join(f"{w}\t{said}\n" for w, said in lexicon.items()),
    "--text": _text,
    "--words": "\n".join,
}


def browse(home: Path) -> None:
    with serving(home) as server:
        agent = Speaker(server, {}, f"/languages/{SLUG}/review")
        for query in _PAGES:
            started = time.perf_counter()
            agent.fetch(f"/languages/{SLUG}/lexicon?{query}")
            print(f"lexicon?{query}: {1000 * (time.perf_counter() - started):.0f} ms")


def main() -> None:
    whole = english(max(_SIZES))
    for flag, contents in _FILES.items():
        for size in _SIZES:
            with tempfile.TemporaryDirectory() as folder:
                home, file = Path(folder), Path(folder, "input.txt")
                file.write_text(contents(dict(islice(whole.items(), size))))
                started = time.perf_counter()
                memory = Memory(process := start(home, "init", SLUG, flag, file))
                finish(process)
                seconds = time.perf_counter() - started
                print(f"{flag}, {size:,} words: {seconds:.1f} s, {memory.peak:.0f} MB", flush=True)
                if (flag, size) == ("--words", max(_SIZES)):
                    browse(home)


if __name__ == "__main__":
    main()
