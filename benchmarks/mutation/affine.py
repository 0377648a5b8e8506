"""The oracle's operators: affine maps, and affine relations that may be set-valued."""

from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Affine:
    matrix: np.ndarray
    offset: np.ndarray

    def __call__(self, point: np.ndarray) -> np.ndarray:
        return self.matrix @ point + self.offset

    def __add__(self, other: "Affine") -> "Affine":
        return Affine(self.matrix + other.matrix, self.offset + other.offset)

    def __matmul__(self, inner: "Affine") -> "Affine":
        return Affine(self.matrix @ inner.matrix, self(inner.offset))

    def scaled(self, factor: Any) -> "Affine":
        return Affine(self.matrix * factor, self.offset * factor)

    @property
    def graph(self) -> "Relation":
        return Relation(identity(len(self.offset)), self)


@dataclass(frozen=True)
class Relation:
    """The pairs (points(z), values(z)) as z runs through the space."""

    points: Affine
    values: Affine

    def __add__(self, other: Affine) -> "Relation":
        return Relation(self.points, self.values + other @ self.points)

    def scaled(self, factor: Any) -> "Relation":
        return Relation(self.points, self.values.scaled(factor))

    @property
    def graph(self) -> "Relation":
        return self

    def inverse(self, context: Any) -> "Affine | Relation":
        """The pairs turned round: a map if each point has one value."""
        if np.linalg.svd(self.values.matrix.astype(float), compute_uv=False).min() < 1e-6:
            return Relation(self.values, self.points)
        inverse = context.inverse(context.matrix(self.values.matrix.tolist()))
        matrix = np.array(inverse.tolist(), dtype=object)
        return self.points @ Affine(matrix, -(matrix @ self.values.offset))

    def has_property(self, name: str, constant: float) -> bool:
        """Each property says that a quadratic form is nonnegative."""
        steps, changes = self.points.matrix.astype(float), self.values.matrix.astype(float)
        inner = (steps.T @ changes + changes.T @ steps) / 2
        form = {
            "strongly_monotone": inner - constant * steps.T @ steps,
            "lipschitz": constant * abs(constant) * steps.T @ steps - changes.T @ changes,
            "cocoercive": inner - constant * changes.T @ changes,
        }[name]
        return bool(np.linalg.eigvalsh(form).min() >= -1e-13)


def identity(dim: int) -> Affine:
    return Affine(np.identity(dim, dtype=object), np.zeros(dim, dtype=object))
