"""What every voice offers."""

import io
import wave
from dataclasses import dataclass
from typing import Protocol

from learner.phonemes import Pronunciation
from webapp.errors import UserError


class VoiceError(UserError):
    """No sound could be made."""


@dataclass(frozen=True)
class Speech:
    """16-bit mono samples, with the phonemes that they render only nearly or leave out."""

    samples: bytes
    rate: int
    approximate: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()

    def wav(self) -> bytes:
        buffer = io.BytesIO()
        with wave.open(buffer, "wb") as file:
            file.setnchannels(1)
            file.setsampwidth(2)
            file.setframerate(self.rate)
            file.writeframes(self.samples)
        return buffer.getvalue()


class Voice(Protocol):
    """Speaks IPA phonemes. Safe to call from several threads."""

    def speak(self, phonemes: Pronunciation, *, framed: bool = False) -> Speech:
        """Raises VoiceError. With `framed`, consonants without a vowel are said as [aCa]."""

    def close(self) -> None:
        """Free what the voice holds. It can still be used afterwards."""
