from contextlib import closing

import numpy as np
import pytest

from tests.webapp.audio.measures import centroid, click, match, part, pitch, sounds, tone, wav
from webapp.audio.base import Utterance
from webapp.audio.clips import prepare
from webapp.audio.recorded import RecordedVoice
from webapp.audio.signal import RATE

CLICK, HUM = prepare(wav(np.pad(click(), 500)), 0.01), prepare(wav(tone(150, 1.5)), 0.01)


@pytest.fixture(scope="module")
def voice():
    with closing(RecordedVoice()) as voice:
        yield voice


def say(voice, text, slow=False, **recordings):
    return voice.speak(Utterance(sounds(text, **recordings), slow=slow))


def test_a_recording_takes_its_phonemes_place_and_the_rest_is_filled_in(voice):
    speech = say(voice, "s i ǃ a", ǃ=CLICK)
    assert match(part(speech, 2), click()[:1000]) > 0.95
    assert match(say(voice, "s i ǃ a").samples, click()[:1000]) < 0.6
    assert centroid(part(speech, 0)) > 3000 and 70 < pitch(part(speech, 3)) < 120


def test_a_drawn_out_vowel_is_fitted_to_the_word_at_its_own_pitch(voice):
    usual, slow = (part(say(voice, "m a m u", slow, a=HUM), 1) for slow in (False, True))
    assert 0.1 * RATE < len(usual) < 0.3 * RATE and len(slow) > 1.3 * len(usual)
    assert centroid(usual) == pytest.approx(150, abs=10)


def test_spans_stay_in_order_around_a_brief_clip_and_a_mark(voice):
    speech = say(voice, "a . ǃ ˈ a", ǃ=wav(click()[:200]))
    edges = [edge for span in speech.spans for edge in span]
    assert edges == sorted(edges)


def test_joins_do_not_click(voice):
    speech = say(voice, "a o u", a=HUM, o=prepare(wav(tone(211, 0.4)), 0.01), u=HUM)
    steepest_of_the_tones = 2 * np.pi * 211 / RATE * np.abs(speech.samples).max()
    assert np.abs(np.diff(speech.samples)).max() < 1.5 * steepest_of_the_tones


def test_a_recording_never_hides_a_tone_that_is_written_apart(voice):
    high, low = (part(say(voice, f"m a {tone}", a=HUM), 1) for tone in "˥˩")
    assert pitch(high) > 1.3 * pitch(low)
    assert voice.key(sounds("m a ˥", a=HUM)) != voice.key(sounds("m a ˩", a=HUM))


def test_a_recording_tells_sounds_apart_and_need_not_be_ipa(voice):
    assert voice.key(sounds("a ɴ")) == voice.key(sounds("a ŋ"))
    assert voice.key(sounds("a ɴ", ɴ=HUM)) != voice.key(sounds("a ŋ"))
    assert voice.key(sounds("a ɴ", ɴ=HUM)) == voice.key(sounds("a s", s=HUM))
    assert voice.fidelity(sounds("ɴ Q R", ɴ=HUM, Q=HUM)) == ("exact", "exact", "unknown")
    assert centroid(say(voice, "Q Q", Q=HUM).samples) == pytest.approx(150, abs=10)
