from pathlib import Path

import pytest
from click.testing import CliRunner

from learner import train
from webapp.cli import main

LEXICON = {"casa": "k a s a", "caza": "k a s a", "gato": "ɡ a t o", "mesa": "m e s a"}
LEXICON |= {"lomo": "l o m o", "tela": "t e l a"}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("lex.tsv", "".join(f"{word}\t{said}\n" for word, said in LEXICON.items()))


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")


def spell(queries, options="", lexicon="lex.tsv"):
    Path("q.txt").write_bytes(queries if isinstance(queries, bytes) else queries.encode())
    line = f"spell {lexicon} q.txt {options}"
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


@pytest.mark.parametrize("model", ["combined", "classes"])
def test_listed_and_new_words_in_input_order(model):
    write("words.txt", "Maleta\ncasa\n")
    result = spell("m a l e t a\nt o m e l o\nɡ a t o\n", f"--words words.txt --model {model}")
    assert result.stdout == (
        "m a l e t a\tMaleta\tlisted\nt o m e l o\ttomelo\tnew\nɡ a t o\tgato\tlisted\n"
    )


def test_homophones_come_first_and_a_part_of_speech_orders_them():
    write("words.csv", "word,pos\ncasa,noun\ncaza,verb\n")
    result = spell("k a s a\tnoun\nk a s a\tverb\n", "--words words.csv --nbest 2")
    assert result.stdout.split()[4::6] == ["casa", "caza", "caza", "casa"]


@pytest.mark.parametrize(
    "queries",
    [
        "/ɡato/\n[me.sa]\n",
        "# Two words\n\n  ɡ  a t o \r\nm e s a",
        "Pronunciation\nɡ a t o\nm e s a\n",
        "word;pronunciation\nx;ɡ a t o\ny;m e s a\n",
        '"ɡ a t o",,\n"m e s a",,\n',
        "ɡ a t o\nm e s a\n".encode("utf-16"),
    ],
)
def test_queries_as_people_save_them(queries):
    assert spell(queries).stdout == "ɡ a t o\tgato\tlisted\nm e s a\tmesa\tlisted\n"


def test_a_sound_that_the_lexicon_lacks_is_read_as_its_nearest():
    result = spell("g a t o\nm e z a\n")
    assert result.stdout == "g a t o\tgato\tlisted\nm e z a\tmesa\tlisted\n"
    assert "line 2: “z” is not a phoneme of the lexicon, so it is read as “s”" in result.stderr


def test_an_unknown_tone_is_read_as_a_tone_if_the_lexicon_has_any():
    write("tones.tsv", "má\tm a ˧˥\nbá\tb a ˧˥\n")
    assert spell("m a ˦˥", lexicon="tones.tsv").stdout == "m a ˦˥\tmá\tlisted\n"
    assert spell("m a ˦˥").exit_code == 1


def test_arpabet_may_have_stress_or_be_in_lower_case():
    write("en.txt", "cat K AE T\ntack T AE K\nkit K IH T\n")
    assert spell("K AE1 T\nk ih t\n", lexicon="en.txt").stdout.split()[3::5] == ["cat", "kit"]
    assert "“Q” is not a phoneme" in spell("K Q T\n", lexicon="en.txt").stderr


@pytest.mark.parametrize(
    ("queries", "cause"),
    [
        ("k a s a\nk § a\n", "line 2: “§” is not a phoneme of the lexicon. Its phonemes are: a e"),
        ("\n", "q.txt has no pronunciations"),
        ("a " * 101, "line 1: A pronunciation can have at most 100"),
        ("casa\tk a s a\n", "line 1: “casa k a s a” is in several columns"),
    ],
)
def test_bad_queries_are_refused_with_their_cause(queries, cause):
    result = spell(queries)
    assert result.exit_code == 1 and cause in result.stderr and not result.stdout


@pytest.mark.parametrize("lexicon", ["", "word\tpronunciation\ncasa\t\n"])
def test_an_empty_lexicon_is_refused(lexicon):
    write("lex.tsv", lexicon)
    result = spell("k a s a")
    assert result.exit_code == 1 and "lex.tsv has no" in result.stderr


def test_a_saved_model_stands_for_its_lexicon():
    with Path("saved").open("wb") as file:
        train(LEXICON).save(file)
    assert spell("l o m o", lexicon="saved").stdout == "l o m o\tlomo\tlisted\n"
