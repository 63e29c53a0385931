"""The two curves that the papers fit to growth."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, exp, log

import numpy as np

_EXPONENTS = np.arange(0.05, 1.5, 0.005)
_FARTHEST = 1_000_000  # Words. No forecast reaches beyond the largest lexicon there can be.


@dataclass(frozen=True)
class PowerLaw:
    """y = a x^b + c"""

    a: float
    b: float
    c: float

    @classmethod
    def fit(cls, x: Sequence[float], y: Sequence[float]) -> "PowerLaw":
        """Least squares on relative errors, so that the small lexicons count too. y is positive."""
        fits = []
        for b in _EXPONENTS.tolist():
            terms = np.stack([np.power(x, b), np.ones(len(x))], axis=1) / np.array(y)[:, None]
            solution = np.linalg.lstsq(terms, np.ones(len(x)), rcond=None)[0]
            a, c = solution.tolist()
            fits.append((float(np.square(terms @ solution - 1).sum()), cls(a, round(b, 3), c)))
        return min(fits, key=lambda fit: fit[0])[1]

    def at(self, x: float) -> float:
        return float(self.a * x**self.b + self.c)


@dataclass(frozen=True)
class LogLaw:
    """T = alpha ln S + beta, for the percentage T of words right with S words learned."""

    alpha: float
    beta: float
    r_squared: float

    @classmethod
    def fit(cls, sizes: Sequence[int], accuracies: Sequence[float]) -> "LogLaw":
        x, y = np.log(sizes), np.array(accuracies)
        alpha = float((x - x.mean()) @ (y - y.mean()) / np.square(x - x.mean()).sum())
        explained = alpha**2 * x.var() / y.var() if y.var() > 1e-12 else 0.0
        return cls(alpha, float(y.mean() - alpha * x.mean()), float(explained))

    def at(self, size: float) -> float:
        """The logarithm knows no ceiling, so this is capped at 100."""
        return min(100.0, max(0.0, self.alpha * log(size) + self.beta))

    def size_for(self, accuracy: float) -> int | None:
        """The words needed, or None if the curve does not get there within a million."""
        if self.alpha <= 0 or self.at(_FARTHEST) < accuracy:
            return None
        return ceil(exp((accuracy - self.beta) / self.alpha))
