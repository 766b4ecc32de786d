"""Further models for the iterative methods. The active features come first in each."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.special import ndtr

Predictors = Callable[[Generator, int, int], NDArray]


class Case(NamedTuple):
    active: int
    predictors: Predictors
    # Takes the active columns as rows, standard normal noise and a generator.
    respond: Callable[[NDArray, NDArray, Generator], NDArray]
    n: int = 200

    def draw(self, rng: Generator, p: int) -> tuple[NDArray, NDArray]:
        rows = self.predictors(rng, p, self.n)
        return rows.T, self.respond(rows[: self.active], rng.standard_normal(self.n), rng)


def independent(rng: Generator, p: int, n: int) -> NDArray:
    return rng.standard_normal((p, n))


def chain(rho: float, scattered: bool = True) -> Predictors:
    """AR(1) columns, with the active ones far apart or side by side."""

    def draw(rng: Generator, p: int, n: int) -> NDArray:
        rows = rng.standard_normal((p, n))
        rows[1:] *= np.sqrt(1 - rho**2)
        for j in range(1, p):
            rows[j] += rho * rows[j - 1]
        return rng.permutation(rows) if scattered else rows

    return draw


def equicorrelated(rho: float) -> Predictors:
    return lambda rng, p, n: (
        np.sqrt(rho) * rng.standard_normal(n) + np.sqrt(1 - rho) * rng.standard_normal((p, n))
    )


def factors(rng: Generator, p: int, n: int) -> NDArray:
    common = rng.standard_normal((p, 5)) @ rng.standard_normal((5, n)) / np.sqrt(5)
    return (common + rng.standard_normal((p, n))) / np.sqrt(2)


def common_factor(rng: Generator, p: int, n: int) -> NDArray:
    """The first column is a factor of all others but the second."""
    rows = rng.standard_normal((p, n))
    rows[2:] = (rows[0] + rows[2:]) / np.sqrt(2)
    return rows


def mapped(function: Callable[[NDArray], NDArray], predictors: Predictors) -> Predictors:
    return lambda rng, p, n: function(predictors(rng, p, n))


def student(freedom: float) -> Predictors:
    return lambda rng, p, n: rng.standard_t(freedom, (p, n))


def genotypes(rng: Generator, p: int, n: int) -> NDArray:
    frequencies = rng.uniform(0.15, 0.5, (p, 1))
    alleles = [ndtr(chain(0.6, scattered=False)(rng, p, n)) < frequencies for _ in range(2)]
    return rng.permutation(np.sum(alleles, axis=0, dtype=float))


def three_classes(x: NDArray, e: NDArray, rng: Generator) -> NDArray:
    log_odds = 1.5 * np.array([0 * e, x[0] + x[1], x[2] - x[3]])
    return np.argmax(log_odds + rng.gumbel(size=log_odds.shape), axis=0)


def four_curves(x: NDArray, e: NDArray, rng: Generator) -> NDArray:
    s, c = np.sin(2 * np.pi * x), np.cos(2 * np.pi * x)
    last = 0.1 * s[3] + 0.2 * c[3] + 0.3 * s[3] ** 2 + 0.4 * c[3] ** 3 + 0.5 * s[3] ** 3
    return 5 * x[0] + 3 * (2 * x[1] - 1) ** 2 + 4 * s[2] / (2 - s[2]) + 6 * last + 1.3 * e


def friedman(x: NDArray, e: NDArray, rng: Generator) -> NDArray:
    return 10 * np.sin(np.pi * x[0] * x[1]) + 20 * (x[2] - 0.5) ** 2 + 10 * x[3] + 5 * x[4] + e


def classes(values: NDArray) -> NDArray:
    return (values > 0).astype(np.int64)


def exclusive_or(sides: NDArray, rng: Generator) -> NDArray:
    """A tenth of the labels are flipped."""
    return classes(sides[0] ^ sides[1] ^ (rng.random(len(sides[0])) < 0.1))


AR, ADJACENT = chain(0.5), chain(0.5, scattered=False)
UNIFORM, BINARY = mapped(ndtr, independent), mapped(lambda z: 1.0 * (z > 0.3), AR)

# The procedure was designed, and its constants set, on these.
DEVELOPMENT = {
    "linear, 12 effects": Case(12, AR, lambda x, e, _: x.sum(0) + 1.5 * e),
    "linear, 20 effects": Case(20, AR, lambda x, e, _: x.sum(0) + e),
    "linear, faint": Case(4, AR, lambda x, e, _: x.sum(0) + 4 * e),
    "linear, 15 neighbours": Case(15, chain(0.8, False), lambda x, e, _: x.sum(0) + 12 * e),
    "equicorrelated": Case(5, equicorrelated(0.5), lambda x, e, _: x.sum(0) + 2.5 * e),
    "five factors": Case(5, factors, lambda x, e, _: x.sum(0) + 1.5 * e),
    "four curves": Case(4, mapped(ndtr, equicorrelated(0.5)), four_curves),
    "exponential index": Case(5, AR, lambda x, e, _: np.exp(0.7 * x.sum(0) + 0.7 * e)),
    "squared index": Case(3, AR, lambda x, e, _: x.sum(0) ** 2 + e),
    "ratio": Case(2, AR, lambda x, e, _: x[0] / (0.5 + (x[1] + 1.5) ** 2) + 0.5 * e),
    "two pure products": Case(4, AR, lambda x, e, _: x[0] * x[1] + x[2] * x[3] + e),
    "variance": Case(4, AR, lambda x, e, _: x[0] + x[1] + np.exp(0.6 * (x[2] + x[3])) * e),
    "Cauchy noise": Case(4, AR, lambda x, e, r: x.sum(0) + r.standard_cauchy(len(e))),
    "Cauchy features": Case(5, student(1), lambda x, e, _: x.sum(0) + e),
    "genotypes": Case(5, genotypes, lambda x, e, _: x[:3].sum(0) + x[3] * x[4] + e),
    "hidden and weak": Case(
        5, common_factor, lambda x, e, _: 5 * x[2:].sum(0) - 10.6 * x[0] + x[1] + e
    ),
    "logistic": Case(5, AR, lambda x, e, r: classes(1.2 * x.sum(0) + r.logistic(size=len(e)))),
    "three classes": Case(4, AR, three_classes),
    "two responses": Case(
        4,
        AR,
        lambda x, e, r: np.c_[x[0] + x[1] * x[2] + e, x[0] + 0.5 * x[3] + r.normal(0, 1, 200)],
    ),
    "linear, n = 30": Case(2, AR, lambda x, e, _: x.sum(0) + 0.5 * e, n=30),
    "neighbours, n = 50": Case(4, chain(0.7, False), lambda x, e, _: x.sum(0) + 2.5 * e, n=50),
    "mixed, n = 100": Case(3, AR, lambda x, e, _: x[0] + x[1] ** 2 + np.sin(2 * x[2]) + e / 2, 100),
    "near copies": Case(4, chain(0.95), lambda x, e, _: 3 * x[0] + (x[1] + x[2] * x[3]) / 2 + e),
    "two groups": Case(
        10, chain(0.7, False), lambda x, e, _: x[:5].sum(0) + x[5:].sum(0) / 2 + 3 * e
    ),
    "hidden, noisy": Case(4, common_factor, lambda x, e, _: x[1:].sum(0) - 1.41 * x[0] + 1.2 * e),
    "hidden, classes": Case(
        5, common_factor, lambda x, e, _: classes(x[2:].sum(0) - 2.12 * x[0] + x[1] + e / 2)
    ),
    "exclusive or": Case(2, independent, lambda x, e, r: exclusive_or(x > 0, r)),
    "exclusive or, genotypes": Case(2, genotypes, lambda x, e, r: exclusive_or(x == 1, r)),
    "pure noise": Case(1, AR, lambda x, e, _: e),
}

# Nothing in the procedure was chosen in response to these.
HELD_OUT = {
    "Friedman": Case(5, UNIFORM, friedman),
    "decaying effects": Case(6, chain(0.8), lambda x, e, _: 0.6 ** np.arange(6) @ x * 4 + e),
    "alternating signs": Case(4, chain(0.7, False), lambda x, e, _: [1, -1, 1, -1] @ x + e),
    "sine of an index": Case(3, AR, lambda x, e, _: np.sin(x.sum(0)) + 0.2 * e),
    "maximum": Case(5, AR, lambda x, e, _: x.max(0) + 0.3 * e),
    "triple product": Case(4, AR, lambda x, e, _: x[0] + 2 * x[1] * x[2] * x[3] + e / 2),
    "tree": Case(3, AR, lambda x, e, _: np.where(x[0] > 0.5, 2 * x[1], 2.0 * (x[2] > -0.5)) + e),
    "variance alone": Case(3, AR, lambda x, e, _: np.exp(0.4 * x.sum(0)) * e),
    "counts": Case(4, AR, lambda x, e, r: 1.0 * r.poisson(np.exp(0.4 * x.sum(0)))),
    "censored at zero": Case(5, AR, lambda x, e, _: np.maximum(x.sum(0) + e - 1, 0)),
    "lognormal features": Case(4, mapped(np.exp, AR), lambda x, e, _: x.sum(0) + 2 * e),
    "t features and noise": Case(
        4, student(3), lambda x, e, r: x[0] + x[1] + x[2] * x[3] + r.standard_t(2, len(e))
    ),
    "binary features": Case(6, BINARY, lambda x, e, _: x.sum(0) + e),
    "hidden, cubed": Case(
        5, common_factor, lambda x, e, _: (x[2:].sum(0) - 2.12 * x[0] + x[1] + e / 2) ** 3
    ),
    "sphere, classes": Case(4, AR, lambda x, e, _: classes(np.sum(x**2, 0) - 3.4)),
    "faint neighbours": Case(8, ADJACENT, lambda x, e, _: x.sum(0) + 8 * e),
    "25 neighbours": Case(25, chain(0.9, False), lambda x, e, _: x.sum(0) + 10 * e),
    "equicorrelated, n = 60": Case(3, equicorrelated(0.3), lambda x, e, _: x.sum(0) + e, n=60),
    "classes, n = 60": Case(3, ADJACENT, lambda x, e, _: classes(x.sum(0) + 1.5 * e), n=60),
}
