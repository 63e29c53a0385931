"""The unit that the built-in voice works in."""

from dataclasses import dataclass, field, replace
from typing import Self

from webapp.audio.espeak.inventory import SYLLABICS, VOWELS
from webapp.audio.espeak.tones import Tone

UNSTRESSED, SECONDARY, PRIMARY = range(3)


@dataclass(frozen=True)
class Segment:
    """One sound of the inventory, and what is done to it.

    `length` multiplies its duration. `effects` name functions of `effects.py`. A `glide` is a
    vowel that carries no syllable. `phoneme` is the index of the phoneme that it is a part of.
    """

    sound: str
    length: float = 1.0
    stress: int = UNSTRESSED
    tone: Tone = ()
    effects: tuple[str, ...] = ()
    glide: bool = False
    phoneme: int = field(default=0, compare=False)

    @property
    def vocalic(self) -> bool:
        """Whether the engine treats it as a vowel."""
        return self.sound in VOWELS or self.sound in SYLLABICS

    @property
    def syllabic(self) -> bool:
        return self.vocalic and not self.glide

    def plus(self, effect: str) -> Self:
        return self if effect in self.effects else replace(self, effects=(*self.effects, effect))
