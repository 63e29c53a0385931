"""Size and accuracy of the Default & Refine rules.

python -m benchmarks.rules DATA [--split dev]
"""

import argparse
from pathlib import Path
from statistics import mean

from learner.entries import Entry
from learner.letters import Spelling
from learner.model import Model
from learner.predictors.rules import Rules
from webapp.formats.lexicon import read_lexicon
from webapp.formats.source import Source


def load(path: Path) -> list[Entry]:
    return read_lexicon(Source.from_path(path))


def train(entries: list[Entry], rules: Rules) -> Model:
    return Model(Spelling.detect(entry.word for entry in entries), rules, entries)


def error_rate(model: Model, entries: list[Entry]) -> float:
    """The percentage of words that the rules get wrong, with no looking up of verified words."""
    return 100 * mean(model.predict(e.word, 1)[0].phonemes not in e.pronunciations for e in entries)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with lexicons/ and sigmorphon2021/")
    parser.add_argument("--split", choices=["dev", "test"], default="test")
    arguments = parser.parse_args()

    italian, rules = load(arguments.data / "lexicons" / "italian_10k.tsv"), Rules()
    model = train(italian, rules)
    print(f"Italian 10k: {len(rules.rules())} rules")
    print(f"Italian 10k: WER {error_rate(model, italian):.2f} on its own words")
    if arguments.split == "test":
        unseen = load(arguments.data / "lexicons" / "italian_test.tsv")
        print(f"Italian 10k: WER {error_rate(model, unseen):.1f} on italian_test.tsv")

    for size in ("low", "medium"):
        rates = {}
        for path in sorted((arguments.data / "sigmorphon2021" / size).glob("*_train.tsv")):
            name = path.name.removesuffix("_train.tsv")
            held_out = load(path.with_name(f"{name}_{arguments.split}.tsv"))
            rates[name] = error_rate(train(load(path), Rules()), held_out)
        each = ", ".join(f"{name} {rate:.1f}" for name, rate in rates.items())
        print(f"SIGMORPHON {size}, {arguments.split}: mean WER {mean(rates.values()):.1f} ({each})")


if __name__ == "__main__":
    main()
