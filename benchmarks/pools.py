"""The word lists on which selection is measured. None of their languages was tuned on."""

from pathlib import Path
from random import Random

from learner.entries import Entry
from learner.letters import Spelling
from webapp.cli.lexicons import read_entries

_FILES = {
    "Italian": "lexicons/italian_10k.tsv",
    "Dutch": "sigmorphon2021/medium/dut_*.tsv",
    "Hungarian": "sigmorphon2021/medium/hun_*.tsv",
    "French": "sigmorphon2021/medium/fre_*.tsv",
}
LANGUAGES = tuple(_FILES)


def pool(data: Path, language: str, size: int, seed: int = 0) -> tuple[list[Entry], Spelling]:
    """So many random entries of a language, and its spelling."""
    paths = sorted(data.glob(_FILES[language]))
    if not paths:
        raise SystemExit(f"{data / _FILES[language]} is missing.")
    entries = {entry.word: entry for path in paths for entry in read_entries(path, None)[0]}
    chosen = Random(seed).sample(list(entries.values()), min(size, len(entries)))
    return chosen, Spelling.detect(entries)
