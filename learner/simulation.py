"""The loop, with a finished lexicon playing the speaker."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from learner.entries import Entry
from learner.letters import whole_letters
from learner.loop import Loop, Method
from learner.phonemes import Pronunciation


@dataclass(frozen=True)
class Turn:
    """A word asked, the first candidate shown for it, and the speaker's answer."""

    word: str
    candidate: Pronunciation
    answer: Pronunciation


def simulate(
    lexicon: Sequence[Entry], method: Method, letters: int | None = None
) -> Iterator[Turn]:
    """Ask words until `letters` letters have been presented, or none is left.

    The speaker accepts a candidate that is any of the word's variants, and otherwise corrects it
    to the first.
    """
    variants = {entry.word: entry.pronunciations for entry in lexicon}
    loop = Loop(dict.fromkeys(variants, 1), method)
    presented = 0
    while (letters is None or presented < letters) and (word := loop.next_word()):
        candidate = loop.candidates(word)[0].phonemes
        answer = candidate if candidate in variants[word] else variants[word][0]
        yield Turn(word, candidate, answer)
        presented += len(whole_letters(word))
        # As in the app, retraining happens while the speaker is looking at a card.
        if training := loop.retraining():
            loop.adopt(training.run())
        loop.learn(Entry(word, (answer,)))
