"""Designs, one to a file: how a matrix of features is drawn. See docs/extending.md."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dcsis.errors import InputError, suggestion
from dcsis.replication import project
from dcsis.replication.study.seeds import generator

ARTICLE = "autoregressive"


@dataclass(frozen=True)
class Design:
    name: str
    n: int
    p: int
    parameters: dict[str, Any]
    module: ModuleType = field(repr=False)
    # The features of the data set that a design names as its parameter `dataset`.
    matrix: NDArray | None = field(default=None, repr=False, compare=False)

    @property
    def rho(self) -> float:
        return self.parameters.get("rho", 0.0)

    @property
    def names(self) -> tuple[str, ...]:
        """What its seeds are made from."""
        own = () if self.name == ARTICLE else (self.name,)
        values = {"n": self.n, "p": self.p, **dict(sorted(self.parameters.items()))}
        return *own, *(f"{key}={value}" for key, value in values.items())

    def __iter__(self) -> Iterator[Any]:
        """The arguments of a model's own `predictors`."""
        return iter((self.n, self.p, self.rho))

    def draw(self, rng: np.random.Generator) -> NDArray[np.float64]:
        given = {("matrix" if k == "dataset" else k): v for k, v in self.parameters.items()}
        given |= {"matrix": self.matrix} if "matrix" in given else {}
        return self.checked(self.module.draw(rng, self.n, self.p, **given), "draw()")

    def draw_seeded(self, seed: int) -> NDArray[np.float64]:
        """The bits of `draw(generator(seed))`, by the design's quicker way if it has one."""
        if hasattr(self.module, "draw_seeded"):
            return self.module.draw_seeded(seed, self.n, self.p, **self.parameters)
        return self.draw(generator(seed))

    def checked(self, X: Any, drawn_by: str) -> NDArray[np.float64]:
        X = np.asarray(X, np.float64)
        if X.shape != (self.n, self.p) or not np.isfinite(X).all():
            raise InputError(f"{drawn_by} must give {self.n} by {self.p} finite numbers.")
        return X


def load_design(spec: Any, n: int, p: int, **parameters: Any) -> Design:
    """A design by its name or path, with the defaults of the parameters that are not given."""
    name, module = project.load(spec, "design")
    if not callable(getattr(module, "draw", None)):
        raise InputError(f"The design file {spec} must define a function draw(rng, n, p).")
    values = dict(getattr(module, "PARAMETERS", {}))
    for key, value in parameters.items():
        if key not in values:
            raise InputError(f"Design {name!r} has no parameter {key!r}.{suggestion(key, values)}")
        try:
            # A seed is made from the value as it prints, so 1 and 1.0 must not differ.
            values[key] = float(value) if isinstance(values[key], float) else value
        except (TypeError, ValueError):
            raise InputError(f"{key} of design {name!r} must be a number, not {value!r}.") from None
    return Design(name, n, p, values, module)
