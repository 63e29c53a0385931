"""The selectors, by the name that ``--strategy`` takes."""

from collections.abc import Callable
from random import Random

from learner.letters import Spelling
from learner.selectors.active import ActiveLearner
from learner.selectors.base import Selector, WordList
from learner.selectors.ordered import shuffled

SELECTORS: dict[str, Callable[[WordList, Spelling, Random], Selector]] = {
    "active": lambda words, spelling, _: ActiveLearner(words, spelling),
    "random": lambda words, _, rng: shuffled(words, rng),
}
DEFAULT_SELECTOR = "active"
