"""Running text, as words with their frequencies and an example of each in use."""

from collections import Counter

import regex

from learner.letters import Spelling, normalise
from webapp.errors import UserError
from webapp.formats.source import Source
from webapp.limits import check_word, check_word_count
from webapp.records import Word

_LETTERS = r"\p{L}[\p{L}\p{M}\u200c\u200d]*"
# An apostrophe can be a letter at either end of a word, unless a pair of them quotes something.
_WORD = regex.compile(rf"['’‘]?{_LETTERS}(?:[-'’‘·\u2010\u2011\u05f3\u05f4]{_LETTERS})*['’]?")
_QUOTED = regex.compile(r"(?<![\p{L}\p{M}])['‘](\p{L}.{0,200}?)['’](?![\p{L}\p{M}])")
# A mark that follows punctuation closes a quotation for certain, however long that is.
_DIALOGUE = regex.compile(
    r"(?<![\p{L}\p{M}])['‘](\p{L}(?:(?!\s['‘]\p{L}).){0,2000}?[,.;:!?…—])['’]", regex.DOTALL
)
_SENTENCE_END = regex.compile(r"(?<=\p{Sentence_Terminal})\s+|\n")
_UNSPACED = regex.compile(r"[\p{Line_Break=Complex_Context}\p{Han}\p{Hiragana}\p{Katakana}]")
_AROUND = 5  # Words of an example on each side.


def read_text(source: Source, spelling: Spelling) -> list[Word]:
    """The case-folded words, most frequent first."""
    counts: Counter[str] = Counter()
    examples: dict[str, str] = {}
    for line in _SENTENCE_END.split(_DIALOGUE.sub(r"“\1”", source.text)):
        sentence = normalise(line.replace("\u200b", " "))
        matches = list(_WORD.finditer(_QUOTED.sub(r'"\1"', sentence)))
        for index, match in enumerate(matches):
            word = spelling.fold(match[0])
            counts[word] += 1
            if len(matches) > 2 and word not in examples:
                start = matches[index - _AROUND].start() if index > _AROUND else 0
                end = matches[index + _AROUND].end() if index + _AROUND + 1 < len(matches) else None
                examples[word] = "…" * bool(start) + sentence[start:end] + "…" * bool(end)
    if not counts:
        raise UserError(f"{source.name} has no words.")
    unspaced = sum(len(_UNSPACED.findall(word)) * count for word, count in counts.items())
    if unspaced > 8 * counts.total():
        raise UserError(f"{source.name} has no spaces between its words. Give a word list instead.")
    check_word_count(len(counts))
    for word in counts:
        check_word(word)
    return [Word(word, count, examples.get(word, "")) for word, count in counts.most_common()]
