import pickle

from learner.loop import Loop, Method
from learner.simulation import simulate
from tests.builders import english, entry, said


def loop_of(words):
    return Loop(dict.fromkeys(words.split(), 1), Method(strategy="shortest-first"))


def test_a_correction_shows_in_the_next_card_and_goes_with_an_undo():
    loop = loop_of("ja jota")
    assert loop.next_word() == "ja"
    loop.learn(entry("ja", "x a"))
    assert loop.next_word() == "jota"
    assert said(loop.candidates("jota", 1)) == ["x o t a"]
    loop.forget("ja")
    assert loop.next_word() == "ja"
    assert said(loop.candidates("jota")) == ["d͡ʒ o t a"]


def test_skipped_words_come_back_last_and_words_set_aside_never():
    loop = loop_of("a ab abc abcd")
    loop.skip("a")
    loop.skip("ab")
    loop.set_aside("abc")
    assert loop.next_word() == "abcd"
    loop.set_aside("abcd")
    assert loop.next_word() == "a"
    loop.skip("a")
    assert loop.next_word() == "ab"
    loop.learn(entry("ab", "a b"))
    loop.learn(entry("a", "a"))
    assert loop.next_word() is None


def test_retraining_mends_an_early_alignment():
    loop = loop_of("12 1 2")
    for word, phonemes in [("12", "p"), ("2", "p"), ("23", "p u"), ("13", "u"), ("3", "u")]:
        loop.learn(entry(word, phonemes))
    assert [tile.production for tile in loop.model.tiles("12", ("p",))] == [("p",), ()]
    loop.adopt(loop.retraining().run())
    assert [tile.production for tile in loop.model.tiles("12", ("p",))] == [(), ("p",)]
    assert loop.retraining() is None


def test_changes_made_during_retraining_are_replayed():
    loop = loop_of("ja ca za")
    loop.learn(entry("ja", "x a"))
    loop.learn(entry("ca", "s a"))
    job = pickle.loads(pickle.dumps(loop.retraining()))
    loop.forget("ja")
    loop.learn(entry("ca", "t a"))
    loop.learn(entry("za", "θ a"))
    loop.adopt(job.run())
    assert said(loop.candidates("jcz", 1)) == ["d͡ʒ t θ"]


def test_simulation_stops_at_the_letter_budget_and_follows_its_seed():
    lexicon = [entry(*item) for item in english(100).items()]
    runs = [list(simulate(lexicon, Method(strategy="random", seed=k), 60)) for k in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]
    lengths = [len(turn.word) for turn in runs[0]]
    assert sum(lengths[:-1]) < 60 <= sum(lengths)


def test_the_simulated_speaker_is_not_read_ahead_and_accepts_any_variant():
    turns = simulate([entry("j", "x"), entry("jo", "h o", "x o")], Method(strategy="active"))
    assert [(t.candidate, t.answer) for t in turns] == [(("d͡ʒ",), ("x",)), (("x", "o"),) * 2]
