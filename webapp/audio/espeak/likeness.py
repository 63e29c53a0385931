"""What a listener can be trusted to hear of some segments.

It errs towards "alike": a needless warning costs a moment, and a missing one a wrong entry.
"""

from collections.abc import Iterator, Sequence

from webapp.audio.base import Key
from webapp.audio.espeak.inventory import AFFRICATES, STOPS, VOICED
from webapp.audio.espeak.segments import Segment
from webapp.audio.espeak.symbols import SHORT, SYLLABIC

_SUBTLE = {"raised", "lowered", "advanced", "retracted", "rounded", "spread", "central"}
_SUBTLE |= {"unreleased"}
_GLIDES = {"i": "j", "ɪ": "j", "u": "w", "ʊ": "w"}

# Sounds of the inventory whose spectra are too close, each with the one that it passes for.
_TWINS = {"ʲ": "j", "ʎ": "j", "ʋ": "v", "t̪": "t", "d̪": "d", "ɒ": "ɔ", "ɜ": "ɐ", "ɘ": "ə"}

_MID_TONE = (3, 3)  # What the engine gives a syllable without one.


def heard(segments: Sequence[Segment]) -> Key:
    """Equal for t͡s and t s, kʰ and k h, nː and n n, a̠ and a."""
    several = sum(segment.syllabic for segment in segments) > 1
    key = [part for segment in segments for part in _parts(segment, several)]
    # The length of a word's first silence cannot be heard.
    while len(key) > 1 and key[0] == key[1] and key[0] in STOPS and key[0] in VOICED:
        del key[0]
    return tuple(key)


def _parts(segment: Segment, with_stress: bool) -> Iterator[str]:
    sound = _TWINS.get(segment.sound, segment.sound).removesuffix(SYLLABIC)
    if segment.glide:
        sound = _GLIDES.get(sound, f"{sound}\u032f")
    if with_stress and segment.stress:
        yield f"stress {segment.stress}"
    if segment.tone and segment.tone != _MID_TONE:
        yield f"tone {segment.tone}"
    if segment.syllabic and segment.length <= SHORT:
        yield "short"
    first, *rest = AFFRICATES.get(sound, (sound,))
    first = " ".join([first, *sorted(set(segment.effects) - _SUBTLE)])
    yield from [first] * max(1, round(segment.length))
    yield from rest
