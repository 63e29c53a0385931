"""From IPA phonemes to the sounds that the voice has.

Only mnemonics from the inventory ever reach the engine, which would take anything else as a
command or as spelling.
"""

import re
import unicodedata
from dataclasses import dataclass, field, replace

from learner.phonemes import TIE_BARS, TONE_LETTERS, Pronunciation, is_mark
from webapp.audio.espeak.inventory import MNEMONICS, STAND_INS, SYLLABICS, VOWELS, Tone

_RESPELLED = str.maketrans(
    {"g": "ɡ", ":": "ː", "ʱ": "ʰ", "\u030d": "\u0329", "ʧ": "tʃ", "ʤ": "dʒ", "ʦ": "ts", "ʣ": "dz"}
    | dict.fromkeys(TIE_BARS + ".‿⁻ˌ", "")
)
_LEVELS = {letter: index % 5 + 1 for index, letter in enumerate(TONE_LETTERS)}
_ACCENTS = {
    "\u030b": (5, 5),
    "\u0301": (4, 4),
    "\u0304": (3, 3),
    "\u0300": (2, 2),
    "\u030f": (1, 1),
    "\u030c": (2, 4),
    "\u0302": (4, 2),
}
_RAISED = {"ʰ": "h", "ʷ": "w", "ᵐ": "m", "ⁿ": "n", "ᵑ": "ŋ"}
_STOPS = {*"pbtdʈɖcɟkɡqʔ", "t̪", "d̪"}
_NASAL, _SYLLABIC = "\u0303", "\u0329"
_SOUND = re.compile("|".join(sorted(MNEMONICS, key=len, reverse=True)) + "|.", re.DOTALL)


@dataclass(frozen=True)
class Segment:
    """One sound of the inventory. Only one that carries a syllable has the other attributes."""

    sound: str
    long: bool = False
    stressed: bool = False
    tone: Tone | None = None

    @property
    def syllabic(self) -> bool:
        return self.sound in VOWELS or self.sound in SYLLABICS


@dataclass(frozen=True)
class Script:
    """What to say, with the phonemes that it renders only nearly or leaves out."""

    segments: tuple[Segment, ...]
    approximate: tuple[str, ...]
    unknown: tuple[str, ...]


def transcribe(phonemes: Pronunciation, *, framed: bool = False) -> Script:
    """Without a stress mark, the first syllable is stressed."""
    word = _Word()
    approximate, unknown = [], []
    for phoneme in phonemes:
        text = unicodedata.normalize("NFD", phoneme).translate(_RESPELLED)
        symbols = _SOUND.findall(text)
        if not all(s in MNEMONICS or s in STAND_INS or is_mark(s) for s in symbols):
            unknown.append(phoneme)
        elif not word.add(symbols):
            approximate.append(phoneme)
    segments = word.segments
    if segments and not any(segment.syllabic for segment in segments):
        if framed:
            segments = [Segment("a"), *segments, Segment("a", stressed=True)]
        elif segments[-1].sound in _STOPS:
            segments.append(Segment("ə"))  # A stop cannot be heard until it is released.
    if not any(segment.stressed for segment in segments):
        for index, segment in enumerate(segments):
            if segment.syllabic:
                segments[index] = replace(segment, stressed=True)
                break
    return Script(tuple(segments), tuple(dict.fromkeys(approximate)), tuple(dict.fromkeys(unknown)))


@dataclass
class _Word:
    segments: list[Segment] = field(default_factory=list)
    stress_pending: bool = False

    def add(self, symbols: list[str]) -> bool:
        """Add one phoneme, and say whether all of it could be rendered."""
        rendered = [self._add_symbol(s) for s in symbols if s not in _LEVELS and s not in _ACCENTS]
        pitches = [_LEVELS[s] for s in symbols if s in _LEVELS]
        pitches += [pitch for s in symbols for pitch in _ACCENTS.get(s, ())]
        return (not pitches or self._set_tone(pitches)) and all(rendered)

    def _add_symbol(self, symbol: str) -> bool:
        last = self.segments[-1] if self.segments else None
        if symbol == "ˈ":
            self.stress_pending = True
        elif symbol in MNEMONICS or symbol in _RAISED or symbol in STAND_INS:
            segment = Segment(_RAISED.get(symbol) or STAND_INS.get(symbol) or symbol)
            if segment.syllabic and self.stress_pending:
                segment, self.stress_pending = replace(segment, stressed=True), False
            self.segments.append(segment)
            return symbol not in STAND_INS
        elif last and symbol == "ː":
            self.segments[-1:] = [replace(last, long=True)] if last.syllabic else [last, last]
        elif last and symbol in (_NASAL, _SYLLABIC) and last.sound + symbol in MNEMONICS:
            self.segments[-1] = replace(last, sound=last.sound + symbol)
        else:
            return False
        return True

    def _set_tone(self, pitches: list[int]) -> bool:
        """Put a tone on the latest syllable. The engine has no contour that turns."""
        if self.segments and self.segments[-1].sound + _SYLLABIC in MNEMONICS and self._is_bare():
            self.segments[-1] = Segment(self.segments[-1].sound + _SYLLABIC)
        for index in reversed(range(len(self.segments))):
            if self.segments[index].syllabic:
                self.segments[index] = replace(self.segments[index], tone=(pitches[0], pitches[-1]))
                return sorted(pitches) in (pitches, pitches[::-1])
        return False

    def _is_bare(self) -> bool:
        """Whether no vowel is left to take a tone, so that a nasal such as ŋ́ must carry it."""
        return all(segment.tone for segment in self.segments if segment.syllabic)
