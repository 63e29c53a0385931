"""The voices, by name."""

from collections.abc import Callable

from webapp.audio.base import Voice
from webapp.audio.builtin import BuiltinVoice

VOICES: dict[str, Callable[[], Voice]] = {"builtin": BuiltinVoice}
DEFAULT_VOICE = "builtin"
