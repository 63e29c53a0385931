"""The built-in voice: eSpeak NG with a language-neutral phoneme table, in a worker process."""

from learner.phonemes import Pronunciation
from webapp.audio.base import Speech, VoiceError
from webapp.audio.espeak.engine import synthesise
from webapp.audio.espeak.transcription import transcribe
from webapp.worker import Worker, WorkerError

_TIME_LIMIT = 15.0  # Seconds, with room for a slow laptop to start the process.


class BuiltinVoice:
    """eSpeak NG crashes on concurrent calls, so all of them queue for one process."""

    def __init__(self) -> None:
        self._worker = Worker()

    def speak(self, phonemes: Pronunciation, *, framed: bool = False) -> Speech:
        script = transcribe(phonemes, framed=framed)
        if not script.segments:
            raise VoiceError(f"The voice speaks IPA, and has no sound for “{' '.join(phonemes)}”.")
        try:
            samples, rate = self._worker.call(synthesise, script.segments, timeout=_TIME_LIMIT)
        except WorkerError as error:
            raise VoiceError(f"The voice failed: {error}.") from error
        return Speech(samples, rate, script.approximate, script.unknown)

    def close(self) -> None:
        self._worker.close()
