"""The searches, by the name that ``--model`` takes."""

from collections.abc import Collection, Sequence

from learner.entries import Entry
from learner.letters import Spelling
from learner.predictors import DEFAULT_PREDICTOR, PREDICTORS
from learner.spelling.classes import Classes
from learner.spelling.converter import Converter
from learner.spelling.finder import Finder
from learner.spelling.likeness import Likeness
from learner.spelling.pipeline import Pipeline
from learner.spelling.words import Listed

CLASSES = "classes"
MODELS = (*PREDICTORS, CLASSES)


def converter_of(
    entries: Sequence[Entry], spelling: Spelling, likeness: Likeness, model: str = DEFAULT_PREDICTOR
) -> Converter:
    predictor = Classes(likeness) if model == CLASSES else PREDICTORS[model]()
    return Converter(entries, spelling, likeness, predictor)


def search_of(
    words: Collection[Listed],
    entries: Sequence[Entry],
    spelling: Spelling,
    likeness: Likeness,
    model: str = DEFAULT_PREDICTOR,
) -> Finder | Pipeline:
    """The paper's converter comes with the paper's pipeline, and any other with our own search."""
    converter = converter_of(entries, spelling, likeness, model)
    if model == CLASSES:
        return Pipeline(words, spelling, converter)
    return Finder(words, entries, spelling, likeness, converter)
