"""How many planted slips rank in the top tenth of a lexicon.

python -m benchmarks.slips DATA [--runs N] [--languages L ...]
"""

from collections import Counter
from collections.abc import Sequence
from random import Random

from benchmarks.pools import pool, pool_parser
from learner.entries import Entry
from learner.letters import Spelling
from learner.simulation import with_slip
from learner.slips import rank_slips

_ENTRIES = 2000
_PLANTED = 40


def run(entries: Sequence[Entry], spelling: Spelling, rng: Random) -> Counter[str]:
    """Plant one wrong phoneme in each of some entries, and count what becomes of them."""
    phonemes = sorted({p for entry in entries for p in entry.pronunciations[0]})
    meant = {entry.word: entry.pronunciations for entry in rng.sample(entries, _PLANTED)}
    given = [
        Entry(e.word, (with_slip(e.pronunciations[0], phonemes, rng),)) if e.word in meant else e
        for e in entries
    ]
    ranked = rank_slips(given, spelling)
    planted = [slip for slip in ranked if slip.entry.word in meant]
    return Counter(
        planted=len(planted),
        top=sum(slip.entry.word in meant for slip in ranked[: len(ranked) // 10]),
        queued=sum(slip.suspect for slip in planted),
        mended=sum(slip.suggestion in meant[slip.entry.word] for slip in planted),
        others=len(ranked) - len(planted),
        others_queued=sum(slip.suspect for slip in ranked if slip.entry.word not in meant),
    )


def show(title: str, counts: Counter[str]) -> None:
    top, queued, mended = (counts[key] / counts["planted"] for key in ("top", "queued", "mended"))
    print(
        f"{title}: of {counts['planted']} slips, {top:.1%} in the top tenth, {queued:.1%} queued, "
        f"{mended:.1%} with the right suggestion; "
        f"other entries queued {counts['others_queued'] / counts['others']:.1%}",
        flush=True,
    )


def main() -> None:
    parser = pool_parser(__doc__)
    parser.add_argument("--runs", type=int, default=5, help="lexicons for each language")
    arguments = parser.parse_args()

    total: Counter[str] = Counter()
    for language in arguments.languages:
        counts: Counter[str] = Counter()
        for seed in range(arguments.runs):
            counts += run(*pool(arguments.data, language, _ENTRIES, seed), Random(seed))
        show(language, counts)
        total += counts
    show("All", total)


if __name__ == "__main__":
    main()
