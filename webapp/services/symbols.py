"""What someone may have meant by a symbol that is none of a language's phonemes."""

from collections.abc import Sequence

from learner.phonemes import is_mark
from learner.spelling.likeness import Likeness
from webapp.notation import detect, without_stress_mark
from webapp.services.chart import is_plain_ipa
from webapp.sounds import Sounds


def stand_in(symbol: str, known: Sequence[str], sounds: Sounds) -> str | None:
    """The nearest of the `known` phonemes, if the symbol is a sound at all in their notation."""

    def bare(name: str) -> str:
        return without_stress_mark(name, sounds.notation)

    for same in (bare, lambda name: bare(name).casefold()):
        if alike := [phoneme for phoneme in known if same(sounds.label(phoneme)) == same(symbol)]:
            return alike[0]
    if symbol.isascii() and sounds.notation == "arpabet" and detect([symbol, "AA"]) != "arpabet":
        return None
    if all(map(is_mark, symbol)):
        # A tone that is written by itself can only stand for another.
        known = [phoneme for phoneme in known if all(map(is_mark, phoneme))]
    elif not is_plain_ipa(sounds.ipa(symbol)):
        return None
    return Likeness(sounds.ipa).nearest(symbol, known) if known else None
