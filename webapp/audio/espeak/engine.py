"""The eSpeak NG library, through ctypes. Call it only in a worker process of its own."""

import atexit
import ctypes
import os
import shutil
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from webapp.audio.espeak.inventory import MNEMONICS, TONE_MNEMONICS
from webapp.audio.espeak.neutral import PLAIN_VOICE, TONE_VOICE, write_data
from webapp.audio.espeak.transcription import Segment

_SYNCHRONOUS = 2
_PHONEME_EVENTS_AND_NO_EXIT = 0x8001
_UTF8_WITH_PHONEMES = 0x101
_PHONEME_EVENT = 7
_PIECE = 32  # Segments, of up to four codes each. A word of about 200 codes crashes the library.


class _Event(ctypes.Structure):
    _fields_ = (
        ("kind", ctypes.c_int),
        ("positions", ctypes.c_int * 5),
        ("user_data", ctypes.c_void_p),
        ("name", ctypes.c_char * 8),
    )


_Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.POINTER(_Event))


def synthesise(segments: Sequence[Segment]) -> tuple[bytes, int]:
    """16-bit mono samples, and their rate."""
    engine = _engine()
    tonal = any(segment.tone for segment in segments)
    pieces = (segments[start : start + _PIECE] for start in range(0, len(segments), _PIECE))
    return b"".join(engine.say(piece, tonal) for piece in pieces), engine.rate


@cache
def _engine() -> "_Engine":
    return _Engine()


class _Engine:
    def __init__(self) -> None:
        import espeakng_loader  # Here, so that a broken install costs the sound and no more.

        folder = Path(tempfile.mkdtemp(prefix="lexistrap-voice-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        atexit.register(os.chdir, folder.parent)
        write_data(Path(espeakng_loader.get_data_path()), folder)
        os.chdir(folder)  # The library fails on a data path of 160 bytes or more.
        self._library = ctypes.CDLL(espeakng_loader.get_library_path())
        self.rate: int = self._library.espeak_Initialize(
            _SYNCHRONOUS, 0, b".", _PHONEME_EVENTS_AND_NO_EXIT
        )
        if self.rate <= 0:
            raise RuntimeError("eSpeak NG could not load its data")
        self._samples: list[bytes] = []
        self._said: list[str] = []
        self._callback = _Callback(self._receive)
        self._library.espeak_SetSynthCallback(self._callback)

    def say(self, segments: Sequence[Segment], tonal: bool) -> bytes:
        if self._library.espeak_SetVoiceByName((TONE_VOICE if tonal else PLAIN_VOICE).encode()):
            raise RuntimeError("eSpeak NG could not load its voice")
        codes = [code for segment in segments for code in _codes(segment, tonal)]
        text = f"[[{'|'.join(codes)}|]]".encode()
        self._samples, self._said = [], []
        size = ctypes.c_size_t(len(text) + 1)
        self._library.espeak_Synth(text, size, 0, 1, 0, _UTF8_WITH_PHONEMES, None, None)
        if self._said != [MNEMONICS[segment.sound] for segment in segments]:
            raise RuntimeError("eSpeak NG did not say the sounds that it was given")
        return b"".join(self._samples)

    def _receive(self, samples: int, count: int, events: Any) -> int:
        if count > 0:
            self._samples.append(ctypes.string_at(samples, count * 2))
        for event in events:
            if not event.kind:
                break
            name = event.name.decode(errors="replace").lstrip("',%").rstrip(":")
            if event.kind == _PHONEME_EVENT and name and not name.startswith("_"):
                self._said.append(name)
        return 0


def _codes(segment: Segment, tonal: bool) -> list[str]:
    """Every syllable gets some stress, or the engine would shorten it or drop its tone."""
    if not segment.syllabic:
        return [MNEMONICS[segment.sound]]
    codes = ["'" if segment.stressed or tonal else ",", MNEMONICS[segment.sound]]
    if segment.tone:
        codes.append(TONE_MNEMONICS[segment.tone])
    return [*codes, ":"] if segment.long else codes
