"""Making the word list from a language's files and its writing system.

The list is made anew whenever either changes. No answer is lost on the way: an answered word
stays, and one that is respelled hands its answer to the new spelling.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from webapp.formats.text import words_of_text
from webapp.limits import check_word_count
from webapp.records import Answer, Given, Origin, Verdict, Word, WordFile
from webapp.storage.language import Language
from webapp.writing import Writing

_COMMON_LINE = 30  # Characters. Shorter lines recur by chance.


@dataclass(frozen=True)
class WordList:
    """`sizes` has the number of different words in each file, or 0 if it had nothing new."""

    writing: Writing
    words: dict[str, Word]
    stray: set[str]
    sizes: list[int]


def assemble(files: Iterable[WordFile], writing: Writing) -> WordList:
    """A word's frequency is its count in all the texts, or what a list gives if that is more.

    A line of text that an earlier file had is not counted again. So a file that comes back with
    additions adds only those.
    """
    words: dict[str, Word] = {}
    counted: dict[str, Word] = {}
    seen: set[str] = set()
    sizes = []
    for file in files:
        if file.text:
            lines = file.text.split("\n")
            fresh = "\n".join(line for line in lines if line not in seen)
            seen.update(line for line in lines if len(line) > _COMMON_LINE)
            found = words_of_text(file.name, fresh, writing)
            sizes.append(len(found))
            _add_up(counted, found)
        else:
            listed = _add_up({}, _respelled(file.words, writing))
            sizes.append(len(listed))
            words = _unite(words, listed)
    words = _unite(words, counted)
    check_word_count(len(words))
    return WordList(writing, words, set(filter(writing.is_stray, words)), sizes)


def install(language: Language, word_list: WordList) -> None:
    """Put a list and its writing system in place. Call it inside `Language.changing`."""
    words, log = word_list.words, language.log
    touched = language.words.touched()
    spelled = {t.word.word: word_list.writing.respell(t.word.word) for t in touched}
    for item in touched:
        if item.retired and spelled[item.word.word] == item.word.word:
            log.undo_all(_token(item.word.word))
    vouched = log.vouched_for()
    for item in touched:
        if item.by_hand or item.word.word in vouched:
            spelling = spelled[item.word.word]
            words.setdefault(spelling, replace(item.word, word=spelling))
            word_list.stray.discard(spelling)
    check_word_count(len(words))
    language.words.replace(words, word_list.stray)
    for item in touched:
        word = item.word.word
        if not item.retired and spelled[word] != word and spelled[word] in words:
            _hand_over(language, word, spelled[word])
    language.preferences.put(word_list.writing)


def _hand_over(language: Language, word: str, spelling: str) -> None:
    logged = language.log.current_logged(word)
    if logged and logged.answer.verdict is not Verdict.SKIPPED:
        own = language.log.current(spelling)
        answer = _joined(replace(logged.answer, word=spelling, hint=()), own)
        if answer != own:
            language.log.append([answer], Given(_token(word), Origin.RESPELLING, logged.speaker))


def _joined(handed: Answer, own: Answer | None) -> Answer:
    """What two spellings of one word say together."""
    if own is None or own.verdict is Verdict.SKIPPED:
        return handed
    if not handed.verdict.pronounced:
        return own
    if not own.verdict.pronounced:
        return handed
    more = {v: part for v, part in handed.variants.items() if v not in own.pronunciations}
    return own.with_variants(own.variants | more)


def _token(word: str) -> str:
    return f"respelled {word}"


def _respelled(words: Iterable[Word], writing: Writing) -> Iterator[Word]:
    for word in words:
        spelling = writing.respell(word.word)
        yield word if spelling == word.word else replace(word, word=spelling)


def _add_up(words: dict[str, Word], more: Iterable[Word]) -> dict[str, Word]:
    for word in more:
        earlier = words.get(word.word)
        words[word.word] = (
            _filled(earlier, word, earlier.frequency + word.frequency) if earlier else word
        )
    return words


def _unite(words: dict[str, Word], more: dict[str, Word]) -> dict[str, Word]:
    if not words:
        return more
    for word in more.values():
        earlier = words.get(word.word)
        words[word.word] = (
            _filled(earlier, word, max(earlier.frequency, word.frequency)) if earlier else word
        )
    return words


def _filled(word: Word, other: Word, frequency: int) -> Word:
    return Word(
        word.word,
        frequency,
        word.example or other.example,
        word.part_of_speech or other.part_of_speech,
        word.guid or other.guid,
    )
