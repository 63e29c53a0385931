"""What the editor offers for one tile."""

from collections import Counter
from dataclasses import dataclass
from itertools import chain

from learner.guesses import first_guess, in_notation
from learner.model import Model
from learner.phonemes import Production, as_known
from webapp.services.chart import chart, nearest
from webapp.services.review import Review

_BEFORE = 9  # As many as there are number keys.


@dataclass(frozen=True)
class Choice:
    """Sounds to put on a tile. The example is a verified word where there is one, else a hint."""

    production: Production
    example: str = ""
    example_phonemes: Production = ()
    hint: str = ""


@dataclass(frozen=True)
class Choices:
    """What the letter has sounded like, the language's sounds, and sounds that it lacks so far."""

    before: list[Choice]
    language: list[Choice]
    close: list[Choice]
    others: dict[str, list[Choice]]


def choices_for(review: Review, letter: str, current: Production) -> Choices:
    """`current` is what the tile says now. Sounds that resemble it come before the others."""
    model = review.loop.model
    examples = _examples(model)

    def choice(production: Production, example: str | None = None) -> Choice:
        single = production[0] if len(production) == 1 else ""
        if example := example or examples.get(single):
            return Choice(production, example, model.entries[example].pronunciations[0])
        return Choice(production, hint=chart()[single].hint if single in chart() else "")

    uses = sorted(model.uses(letter), key=lambda use: _awkwardness(use[0]))
    counts = Counter(production for _, production in uses if production)
    first_use = {production: word for word, production in reversed(uses)}
    before = [choice(p, first_use[p]) for p, _ in counts.most_common(_BEFORE)]

    own = language_phonemes(review)
    families = set(map(_family, current))
    own.sort(key=lambda phoneme: _family(phoneme) not in families)
    close: list[Choice] = []
    others: dict[str, list[Choice]] = {}
    for sound in chart().values():
        if as_known(sound.phoneme, own) not in own:
            group = close if sound.family in families else others.setdefault(sound.family, [])
            group.append(choice((sound.phoneme,)))
    return Choices(before, [choice((phoneme,)) for phoneme in own], close, others)


def language_phonemes(review: Review) -> list[str]:
    """Those that have been verified, and the first guesses of letters that are still unheard."""
    model = review.loop.model
    verified = model.phonemes
    unheard = (
        letter for letter in review.alphabet if not model.has_heard(model.spelling.letters(letter))
    )
    guessed = set(chain.from_iterable(map(first_guess, unheard)))
    return sorted({*verified, *in_notation(tuple(guessed), verified)}, key=_chart_order)


def _examples(model: Model) -> dict[str, str]:
    examples: dict[str, str] = {}
    for word in sorted(model.entries, key=_awkwardness):
        for phoneme in model.entries[word].pronunciations[0]:
            examples.setdefault(phoneme, word)
    return examples


def _awkwardness(word: str) -> int:
    """A good example is short, but long enough to be known as a word."""
    return abs(len(word) - 4)


def _family(phoneme: str) -> str:
    sound = nearest(phoneme)
    return sound.family if sound else ""


def _chart_order(phoneme: str) -> tuple[int, str]:
    sound = nearest(phoneme)
    return list(chart()).index(sound.phoneme) if sound else len(chart()), phoneme
