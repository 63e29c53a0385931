"""The predictors, by the name that ``--model`` takes."""

from collections.abc import Callable

from learner.predictors.base import Predictor
from learner.predictors.rules import Rules

PREDICTORS: dict[str, Callable[[], Predictor]] = {"rules": Rules}
DEFAULT_PREDICTOR = "rules"
