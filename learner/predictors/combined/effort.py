"""How much training a lexicon gets, and how much each model then counts."""

from learner.predictors.combined.search import Say
from learner.predictors.combined.training import Plan

NETWORKS = 2
INSTANT = 1000  # Letters that the linear model learns within the time of a card.
_ENOUGH = 2000  # Letters from which networks earn their cost.


def epochs(letters: int) -> int:
    return 6 if letters < 20000 else 3


def plan(words: int, letters: int, rules: int) -> Plan | None:
    if letters < _ENOUGH:
        return None
    if words < 2000:
        return Plan(48, 32, 16 * words // 32, 0.25, 0.4)
    passes = min(12, max(1.5, 200 * rules / letters))
    return Plan(64, 64, round(passes * words / 64), 0.1, 0.1)


def say(letters: int, networks: bool) -> Say:
    return Say(0.45, 0.5, 0.15) if networks else Say(1.0, 0.0, 0.3)
