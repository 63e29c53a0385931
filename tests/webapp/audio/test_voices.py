"""No one listens here: the samples are measured."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np
import pytest

from webapp.audio import VOICES
from webapp.audio.base import VoiceError
from webapp.audio.espeak.transcription import Segment, transcribe
from webapp.services.chart import chart

RATE = 22050


@pytest.fixture(scope="module", params=VOICES)
def voice(request):
    with closing(VOICES[request.param]()) as voice:
        yield voice


def samples(voice, text, **options):
    speech = voice.speak(tuple(text.split()), **options)
    assert speech.rate == RATE
    return np.frombuffer(speech.samples, "<i2").astype(float)


def centroid(signal):
    power = np.abs(np.fft.rfft(signal)) ** 2
    return power @ np.fft.rfftfreq(len(signal), 1 / RATE) / power.sum()


def pitch(signal):
    middle = signal[len(signal) // 3 :][:2000]
    lags = np.arange(RATE // 300, RATE // 60)
    return RATE / lags[np.argmax([middle[lag:] @ middle[:-lag] for lag in lags])]


def test_every_sound_of_the_editor_can_be_heard(voice):
    assert [p for p in chart() if samples(voice, p, framed=True).std() < 500] == []
    assert transcribe(tuple(chart())).unknown == ()


def test_the_sound_follows_the_phonemes(voice):
    assert centroid(samples(voice, "s")) > centroid(samples(voice, "ʃ")) > 1500
    assert centroid(samples(voice, "a")) > 1.5 * centroid(samples(voice, "u"))
    assert len(samples(voice, "t aː")) > 1.2 * len(samples(voice, "t a"))
    assert pitch(samples(voice, "m á")) > 1.15 * pitch(samples(voice, "m à"))


def test_a_word_of_stops_alone_is_released(voice):
    assert samples(voice, "ʔ").std() > 500


def test_the_longest_pronunciation_is_said_whole(voice):
    assert len(samples(voice, "t͡ʃʰ ã́ː " * 50)) > 25 * len(samples(voice, "t͡ʃʰ ã́ː"))


def test_calls_from_many_threads(voice):
    with ThreadPoolExecutor(8) as pool:
        assert all(signal.std() > 500 for signal in pool.map(samples, [voice] * 40, ["t a"] * 40))


def test_what_cannot_be_said_is_named_and_never_reaches_the_engine(voice):
    speech = voice.speak(("ǃ", "a", "]]hello", "AH0"))
    assert (speech.approximate, speech.unknown) == (("ǃ",), ("]]hello", "AH0"))
    with pytest.raises(VoiceError, match="AH0"):
        voice.speak(("AH0",))


@pytest.mark.parametrize(
    ("text", "segments"),
    [
        ("a ˈg a:", [Segment("a"), Segment("ɡ"), Segment("a", long=True, stressed=True)]),
        ("ṹ", [Segment("u\u0303", stressed=True, tone=(4, 4))]),
        ("a n ˧˥", [Segment("a", stressed=True, tone=(3, 5)), Segment("n")]),
        ("ŋ̀", [Segment("ŋ̩", stressed=True, tone=(2, 2))]),
        ("ᵐb t͡ʃ sː", [Segment(sound) for sound in ("m", "b", "tʃ", "s", "s")]),
    ],
)
def test_transcription(text, segments):
    script = transcribe(tuple(text.split()))
    assert (list(script.segments), script.approximate, script.unknown) == (segments, (), ())
