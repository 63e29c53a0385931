"""The trained model, which `lexistrap predict` and `learner.load` read."""

from webapp.formats.writers.base import MAIN, Dictionary, Format, Notation, Output


def _write(dictionary: Dictionary, _: Notation) -> Output:
    return Output({MAIN: dictionary.model})


FORMAT = Format(
    "Trained model",
    "model",
    "application/octet-stream",
    _write,
    notations=("stored",),
    needs=("model",),
    has_entries=False,
    stand_in="",
)
