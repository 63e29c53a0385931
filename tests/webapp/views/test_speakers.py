import pytest

from tests.builders import pronounced
from tests.webapp.views.cards import Reviewer, browser_of, fields
from webapp.services import desk

XX = "/languages/xx"


@pytest.fixture
def language(client, catalogue):
    with catalogue.open("xx") as language:
        yield language


@pytest.fixture
def join(app, language):
    return lambda name: Reviewer(browser_of(app, name))


def test_no_two_are_handed_the_same_word(join):
    speakers = [join(name) for name in "ABCD"]
    assert sorted(speaker.word for speaker in speakers[:3]) == ["ja", "jota", "sol"]
    assert "Other speakers have the last words" in speakers[3].page
    assert Reviewer(speakers[1].client).word == speakers[1].word


def test_an_abandoned_word_returns_and_a_late_answer_is_kept_too(join, language, monkeypatch):
    first = join("A")
    monkeypatch.setattr(desk, "ABANDONED_AFTER", 0)
    second = join("B")
    assert (word := first.word) == second.word
    second.answer("b")
    first.answer("a")
    assert pronounced(language) == {word: "b"}
    assert [x.speaker for x in language.log.second_opinions()] == ["A"]


def test_undo_takes_back_only_ones_own_answer(join, language):
    first, second = join("A"), join("B")
    first.answer()
    second.answer()
    theirs = language.log.recent(1)[0]
    stolen = first.client.post(f"{XX}/review/undo", data={"answer": theirs.id})
    assert stolen.status_code == 404
    first.undo()
    assert list(pronounced(language)) == [theirs.answer.word]


@pytest.mark.parametrize("said", [["x"], ["x", "y"], []])
def test_a_disagreement_is_settled_as_one_answer_or_as_variants(client, join, language, said):
    client.post(
        f"{XX}/settings/learning", data={"model": "rules", "strategy": "active", "twice": 100}
    )
    first = join("A")
    words = []
    while first.word:
        words.append(first.word)
        first.answer("x")
    second = join("B")
    assert second.word == words[0] and "revising" not in second.page
    assert "x" in fields(second.page, "pronunciation")[1:]
    for phonemes in ("y", "x"):
        second.answer(phonemes)
    second.send(verdict="skipped")
    assert second.word is None and set(pronounced(language).values()) == {"x"}

    address = f"{XX}/lexicon/second-look"
    assert "agreed on 1 (50%). 1 is still" in " ".join(client.get(address).text.split())
    form = {"word": words[0], "answer": language.log.current_logged(words[0]).id, "said": said}
    client.post(f"{address}/settle", data=form)
    assert pronounced(language)[words[0]] == ", ".join(said)
    assert "agreed on 1 (50%). 0 are still" in " ".join(client.get(address).text.split())
