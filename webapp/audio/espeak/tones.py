"""Tone, as IPA's accents and tone letters write it, and as digits do."""

import re
from itertools import groupby, product

Tone = tuple[int, ...]  # Pitches from 1 (lowest) to 5: the start, a turn if any, and the end.

_LEVELS = range(1, 6)
TONES: list[Tone] = [
    *product(_LEVELS, repeat=2),
    *((a, b, c) for a, b, c in product(_LEVELS, repeat=3) if (b - a) * (c - b) < 0),
]

_SCALES = ("˩˨˧˦˥", "꜖꜕꜔꜓꜒", "12345", "¹²³⁴⁵", "₁₂₃₄₅")
_PITCHES: dict[str, Tone] = {
    **{sign: (level,) for scale in _SCALES for level, sign in enumerate(scale, start=1)},
    "\u030b": (5,),
    "\u0301": (4,),
    "\u0304": (3,),
    "\u0300": (2,),
    "\u030f": (1,),
    "\u030c": (2, 4),
    "\u0302": (4, 2),
    "\u1dc4": (3, 5),
    "\u1dc5": (1, 3),
    "\u1dc6": (3, 1),
    "\u1dc7": (5, 3),
    "\u1dc8": (2, 4, 2),
    "\u1dc9": (4, 2, 4),
}
# These name a tone without giving its pitch. Each gets a contour that tells it from the others.
_NAMED: dict[str, Tone] = {
    sign: tone
    for signs, tone in (
        ("0⁰₀", (3, 2)),
        ("6⁶₆", (3, 1)),
        ("7⁷₇", (5, 3)),
        ("8⁸₈", (1, 3)),
        ("9⁹₉", (2, 4, 2)),
        ("↗", (2, 5)),
        ("↘", (5, 2)),
    )
    for sign in signs
}
SIGNS = "".join(_PITCHES | _NAMED)

# In ²¹⁴⁻³⁵, the tone after the dash is the one that is said.
_BEFORE_SANDHI = re.compile(f"[{SIGNS}]+[⁻-](?=[{SIGNS}])")


def without_sandhi(phoneme: str) -> str:
    return _BEFORE_SANDHI.sub("", phoneme)


def read_tone(signs: str, shift: int) -> tuple[Tone, bool]:
    """The member of TONES for some signs, moved by `shift` levels, and whether it is exact."""
    written = [pitch + shift for sign in signs for pitch in _PITCHES.get(sign) or _NAMED[sign]]
    held = [min(5, max(1, pitch)) for pitch in written]
    path = [pitch for pitch, _ in groupby(held)]
    turns = [b for a, b, c in zip(path, path[1:], path[2:], strict=False) if (b - a) * (c - b) < 0]
    tone = (path[0], *turns, path[-1])[:3]
    return tone, held == written and len(turns) < 2 and _NAMED.keys().isdisjoint(signs)
