"""Choosing what goes into an export."""

from collections.abc import Callable, Iterable

from learner.entries import Entry
from learner.loop import Training
from webapp.records import Verdict
from webapp.services.review import method_of
from webapp.storage.language import Language

INCLUDE = ("verified", "all")


def entries_to_export(
    language: Language, include: str, progress: Callable[[list[str]], Iterable[str]] = iter
) -> list[Entry]:
    """The entries in code point order.

    With `include` of "all", every other word of the list gets its best candidate, except those
    marked as not a word.
    """
    answers = language.log.all_current()
    entries = {answer.word: answer.entry for answer in answers if answer.verdict.pronounced}
    if include == "all":
        learned = tuple(answer.entry for answer in answers if answer.verdict is Verdict.VERIFIED)
        model = Training(method_of(language), learned).run()
        settled = entries.keys() | {a.word for a in answers if a.verdict is Verdict.NOT_A_WORD}
        for word in progress([word for word in language.frequencies() if word not in settled]):
            entries[word] = Entry(word, (model.predict(word, 1)[0].phonemes,))
    return [entries[word] for word in sorted(entries)]
