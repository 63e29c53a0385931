"""What the review screen shows for a word."""

from collections import Counter
from dataclasses import dataclass
from difflib import SequenceMatcher

import regex

from learner.entries import Candidate
from learner.phonemes import Pronunciation
from webapp.records import Answer, Logged, Verdict, Word
from webapp.services.review import Review
from webapp.storage.language import Language

_CANDIDATES = 3
_UNLIKELY = 0.02  # As a share of the first candidate's confidence.
_DOUBTFUL = 0.2
_RECENT = 10
_FIRST_STRONG_IS_RTL = regex.compile(r"[^\p{Bidi_Class=L}]*?[\p{Bidi_Class=R}\p{Bidi_Class=AL}]")


@dataclass(frozen=True)
class Shown:
    """A candidate, with the indexes of the phonemes that set it apart from the others.

    `gaps` are the indexes before which the first candidate has a sound and this one has none.
    """

    candidate: Candidate
    marked: frozenset[int]
    gaps: frozenset[int]

    @property
    def doubtful(self) -> list[int]:
        """The indexes of the tiles that deserve a second look."""
        return [i for i, tile in enumerate(self.candidate.tiles) if tile.doubt >= _DOUBTFUL]


@dataclass(frozen=True)
class Card:
    """A word to review. `earlier` is its answer so far, if it is being looked at again."""

    word: Word
    shown: list[Shown]
    earlier: Answer | None
    direction: str

    @property
    def unheard(self) -> list[str]:
        tiles = self.shown[0].candidate.tiles
        return list(dict.fromkeys(t.letter for t in tiles if t.unheard and t.letter.strip()))


@dataclass(frozen=True)
class Progress:
    """How far a language is."""

    words: int
    tally: Counter[Verdict]

    @property
    def checked(self) -> int:
        return sum(count for verdict, count in self.tally.items() if verdict.pronounced)

    @property
    def for_agent(self) -> int:
        return self.tally[Verdict.UNSURE] + self.tally[Verdict.MISSING_SOUND]

    @property
    def left(self) -> int:
        return self.words - self.tally.total() + self.tally[Verdict.SKIPPED]


@dataclass(frozen=True)
class Screen:
    """No `card` means that no word is left. `last` is the answer to undo.

    `hits` says, for the latest answers, whether the first candidate was right. It shows the
    learning and is no estimate of accuracy, since the words asked are the hard ones.
    """

    card: Card | None
    progress: Progress
    hits: list[bool]
    last: Logged | None


def screen(language: Language, review: Review, word: str | None = None) -> Screen:
    """The screen for a given word, or else for the next one."""
    word = word or review.loop.next_word()
    recent = language.log.recent(_RECENT * 5)
    judged = [
        r.answer for r in recent if r.answer.verdict is Verdict.VERIFIED and r.answer.predicted
    ]
    return Screen(
        card_for(language, review, word) if word else None,
        Progress(review.word_count, review.tally.copy()),
        [answer.predicted in answer.pronunciations for answer in reversed(judged[:_RECENT])],
        recent[0] if recent else None,
    )


def progress_of(language: Language) -> Progress:
    """Like a screen's progress, without the cost of starting the loop."""
    return Progress(language.words.count(), language.log.tally())


def card_for(language: Language, review: Review, word: str) -> Card:
    listed, earlier = language.words.get(word), language.log.current(word)
    if earlier and earlier.pronunciations:
        tiles = (review.loop.model.tiles(word, variant) for variant in earlier.pronunciations)
        candidates = [Candidate(laid_out, 1.0) for laid_out in tiles]
    else:
        found = review.loop.candidates(word, _CANDIDATES)
        candidates = [c for c in found if c.confidence >= _UNLIKELY * found[0].confidence]
    first, *others = (candidate.phonemes for candidate in candidates)
    marked = frozenset().union(*(_differences(first, other)[0] for other in others))
    shown = [Shown(candidates[0], marked, frozenset())]
    shown += [Shown(other, *_differences(other.phonemes, first)) for other in candidates[1:]]
    direction = language.writing.direction
    if direction == "auto":
        direction = "rtl" if _FIRST_STRONG_IS_RTL.match(word) else "ltr"
    return Card(listed, shown, earlier, direction)


def _differences(own: Pronunciation, other: Pronunciation) -> tuple[frozenset[int], frozenset[int]]:
    """The indexes of the phonemes that `other` lacks, and of the places where it has more."""
    edits = SequenceMatcher(a=own, b=other, autojunk=False).get_opcodes()
    changed = (range(start, end) for kind, start, end, _, _ in edits if kind != "equal")
    gaps = (start for kind, start, _, _, _ in edits if kind == "insert")
    return frozenset().union(*changed), frozenset(gaps)
