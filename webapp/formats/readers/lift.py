"""LIFT, as FLEx and WeSay write it. A variant form is a word of its own."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from webapp.formats.markup import elements, text_of
from webapp.formats.readers.base import PREDICTED, Reader, Record, xml_root
from webapp.formats.source import Source

# The traits that our export puts on a pronunciation.
STATUS = "lexistrap-status"
PHONEMES = "lexistrap-phonemes"
PART_OF_SPEECH = "lexistrap-part-of-speech"

_AFFIXES = ("prefix", "suffix", "infix", "circumfix", "simulfix", "suprafix")


def _records(source: Source) -> Iterator[Record]:
    language = ""  # The first writing system met, which is kept to wherever an entry has it.
    for line, entry in elements(source.name, source.text, "entry"):
        spellings, phonetic = _forms(entry.find("lexical-unit"))
        spellings = spellings or _forms(entry.find("citation"))[0] or phonetic
        language = language or next(iter(spellings), "")
        word = _preferred(spellings, language)
        label = word or entry.get("id") or text_of(entry.find("pronunciation/form/text"))
        if entry.get("dateDeleted"):
            source.leave_out(line, label, "It is marked as deleted.")
            continue
        if _traits(entry).get("morph-type", "").startswith(_AFFIXES):
            source.leave_out(line, label, "It is an affix, not a word.")
            continue
        grammar = entry.find("sense/grammatical-info")
        part = "" if grammar is None else grammar.get("value", "")
        if word:
            example = _preferred(_forms(entry.find("sense/example"))[0], language)
            record = Record(line, word, "", part, 1, example, entry.get("guid", ""))
            yield from _pronounced(record, entry, phonetic if phonetic is not spellings else {})
        else:
            source.leave_out(line, label, "The entry has no lexical unit: add one.")
        for variant in entry.iterfind("variant"):
            spellings, phonetic = _forms(variant)
            if spellings:
                record = Record(line, _preferred(spellings, language), "", part)
                yield from _pronounced(record, variant, phonetic)


def _pronounced(record: Record, parent: Element, fallback: dict[str, str]) -> Iterator[Record]:
    """The word, then the word with each of its pronunciations."""
    yield record
    for pronunciation in parent.iterfind("pronunciation"):
        others, phonetic = _forms(pronunciation)
        if text := _preferred(phonetic or others, ""):
            fallback = {}
            traits = _traits(pronunciation)
            # The boundaries that we noted hold only while nobody has edited the form.
            exact = traits.get(PHONEMES, "").replace(" ", "") == text
            yield record._replace(
                transcription=traits[PHONEMES] if exact else text,
                part_of_speech=traits.get(PART_OF_SPEECH, "" if exact else record.part_of_speech),
                exact=exact,
                predicted=traits.get(STATUS) == PREDICTED,
            )
    if fallback:
        yield record._replace(transcription=_preferred(fallback, ""))


def _forms(parent: Element | None) -> tuple[dict[str, str], dict[str, str]]:
    """The spelled and the phonetic forms, by writing system. Those for audio hold file names."""
    spelled: dict[str, str] = {}
    phonetic: dict[str, str] = {}
    for form in () if parent is None else parent.iterfind("form"):
        language, text = form.get("lang", "").lower(), text_of(form.find("text"))
        if text and "x-audio" not in language:
            is_phonetic = "fonipa" in language or "fonxsamp" in language
            (phonetic if is_phonetic else spelled).setdefault(language, text)
    return spelled, phonetic


def _preferred(forms: dict[str, str], language: str) -> str:
    return forms.get(language) or next(iter(forms.values()), "")


def _traits(parent: Element) -> dict[str, str]:
    return {trait.get("name", ""): trait.get("value", "") for trait in parent.iterfind("trait")}


READER = Reader("LIFT", xml_root("lift"), _records)
