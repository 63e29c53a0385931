"""No one listens in these tests: the samples are measured."""

import io
import wave

import numpy as np

from webapp.audio.base import Sound, Utterance
from webapp.audio.signal import RATE


def sounds(text, **recordings):
    return tuple(Sound(ipa, recordings.get(ipa, b"")) for ipa in text.split())


def say(voice, text, **options):
    return voice.speak(Utterance(sounds(text), **options))


def part(speech, index):
    start, end = speech.spans[index]
    return speech.samples[start:end]


def centroid(signal, below=RATE):
    frequencies = np.fft.rfftfreq(len(signal), 1 / RATE)
    power = np.abs(np.fft.rfft(signal)) ** 2 * (frequencies < below)
    return power @ frequencies / power.sum()


def _likeness(signal, at):
    """How much 40 ms of a signal are like themselves, at each period of a voice."""
    frame = signal[max(0, int(at * len(signal)) - 440) :][:880]
    lags = np.arange(RATE // 170, RATE // 65)
    return lags, np.array([frame[lag:] @ frame[:-lag] for lag in lags]) / (frame @ frame)


def pitch(signal, at=0.5):
    lags, likeness = _likeness(signal, at)
    return RATE / lags[likeness.argmax()]


def voicing(signal):
    return _likeness(signal, 0.5)[1].max()


def tone(hertz, seconds, rate=RATE, level=0.3):
    return level * np.sin(2 * np.pi * hertz * np.arange(int(seconds * rate)) / rate)


def wav(samples, rate=RATE, width=2, channels=1):
    values = np.repeat(np.rint(samples * (2 ** (8 * width - 1) - 1)).astype("<i4"), channels)
    digits = (values + 128 * (width == 1)).astype("<i4").view(np.uint8).reshape(-1, 4)[:, :width]
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((channels, width, rate, 0, "NONE", ""))
        file.writeframes(digits.tobytes())
    return buffer.getvalue()


def click(rate=RATE):
    """A stand-in for a speaker's ǃ: 60 ms of ringing noise, unlike anything that a voice makes."""
    times = np.arange(int(0.06 * rate)) / rate
    rng = np.random.default_rng(7)
    partials = np.sin(2 * np.pi * (rng.uniform(700, 4000, (40, 1)) * times + rng.random((40, 1))))
    burst = partials.sum(axis=0) * np.exp(-times / 0.02) * np.minimum(1, times / 0.001)
    return 0.7 * burst / np.abs(burst).max()


def match(signal, pattern):
    """The highest correlation of a pattern with any stretch of a signal, from 0 to 1."""
    energy = np.convolve(signal**2, np.ones(len(pattern)), "valid") + 1e-6
    return (np.correlate(signal, pattern) / np.sqrt(energy * (pattern @ pattern))).max()
