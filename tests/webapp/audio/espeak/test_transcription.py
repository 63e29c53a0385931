import pytest

from webapp.audio.espeak.likeness import heard
from webapp.audio.espeak.transcription import carriers, speakable, transcribe


def key(text):
    return heard(speakable(text.split(), framed=True))


@pytest.mark.parametrize(
    ("grade", "phonemes"),
    [
        ("exact", "a g t͡ʃ aː ã ṹ ˈa m̩ t̪ ˧˥ a214 ²¹⁴⁻³⁵ ç . ‿"),
        ("composed", "ǃ ᵑǀʱ ɓ tʼ kʷʼ pʰ ᵐb r̥ ɨ̃ o̞ k̚ ɥ k͡p ˦ˀ˥ tˤ"),
        ("near", "ɴ ɱ k͈ n̪ a6 a˧˥˧˥"),
        ("unknown", "AH0 tS @ k_h"),
    ],
)
def test_fidelity(grade, phonemes):
    found = {p: transcribe(["a", p]).fidelity[1] for p in phonemes.split()}
    assert found == dict.fromkeys(found, grade)


@pytest.mark.parametrize(
    ("text", "tones"),
    [
        ("a n ˧˥", [(3, 5), ()]),
        ("a ²¹⁴⁻³⁵", [(3, 5)]),
        ("a214", [(2, 1, 4)]),
        ("a n 2 1 4", [(2, 1, 4), ()]),
        ("a˨˨˧", [(2, 3)]),
        ("a ŋ̀ k", [(), (2, 2), ()]),
        ("á ꜜk á", [(4, 4), (), (3, 3)]),
    ],
)
def test_tones_find_their_syllables(text, tones):
    assert [segment.tone for segment in transcribe(text.split()).segments] == tones


@pytest.mark.parametrize(
    "pair",
    [
        "a t͡s a|a t s a",
        "kʰ a|k h a",
        "a nː a|a n n a",
        "tː a|t a",
        "a i̯|a j",
        "ⁿd a|n d a",
        "a̠|a",
        "ɴ|ŋ",
        "ˈb a b a|b a . b a",
        "á|a˦",
        "ˈa|a",
        "ʔ a ʔ|a",
        "t a a|t aː",
        "á á|áː",
    ],
)
def test_alike(pair):
    first, second = pair.split("|")
    assert key(first) == key(second)


@pytest.mark.parametrize(
    "pair",
    [
        "k a|kʰ a",
        "ǃ|ǀ",
        "ǃ|ᵑǃ",
        "ǃ|k",
        "ɓ|b",
        "t|tʼ",
        "t|tː",
        "a|aː",
        "a|ã",
        "á|à",
        "a˨˩˦|a˨˦",
        "b a ˈb a|ˈb a b a",
        "ˈa b a ˌb a|ˈa b a b a",
        "a i|ai",
        "e|ĕ",
        "a6|a7",
        "a ʔ a|a a",
        "á à|áː",
    ],
)
def test_different(pair):
    first, second = pair.split("|")
    assert key(first) != key(second)


def test_a_bare_mark_is_heard_on_the_sound_that_it_changes():
    assert carriers(["ˈ", "k", "ʰ", "a", "n", "˧˥", "."]) == [None, 1, 1, 3, 4, 3, None]
