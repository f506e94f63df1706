"""One axis of a patch at a corner, in units of its longer side: what every level of the patches has in common."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .basis import Basis
from .line import Line, stacked
from .ruler import BASE, RATIO, GaussPoints
from .terms import Terms


@dataclass(frozen=True, eq=False)
class Across:
    """The functions are those of the patch, then as many monomials as make them span a polynomial on each cell."""

    x: np.ndarray  # of the points, from the corner
    weights: np.ndarray  # as (cell, over its whole or its inner half, point)
    products: np.ndarray  # of each pair of terms: (potential, potential, slot, both functions, point)
    halving: np.ndarray  # gives the same polynomial on the next level: (potential, new coefficient, old coefficient)
    from_base: np.ndarray  # likewise the base functions, on a patch as large as the cells
    base_slopes: np.ndarray  # marks those that grow with the size


def function_count(basis: Basis) -> int:
    return basis.size - basis.base_size + _monomial_count(basis)


@lru_cache(maxsize=48)
def across(bases: tuple[Basis, ...], terms: Terms, axis: int, nodes: tuple[float, ...], points: GaussPoints) -> Across:
    """The bases have one patch, at the node 0."""
    line = Line(axis, list(nodes), range(len(nodes) - 1), points)
    x, in_cell = line.x, points.cell == np.arange(len(nodes) - 1)[:, None]
    weights = np.stack([in_cell, in_cell & points.in_finest_patch], axis=1) * points.weights * line.widths
    derivatives = [_table(bases[p], n, nodes, x).T for p, n in zip(terms.potentials, terms.orders[axis], strict=True)]
    left, right = stacked(derivatives)[terms.pairs]
    products = (left[..., None, :] * right[..., None, :, :]).reshape(*left.shape[:3], -1, len(x))
    halving, from_base = [], []
    for basis in bases:
        base = _derivative(basis, 0, nodes, x)[:, : basis.base_size]
        if basis.family.monomials == 2:
            base[:, 1] = x
        fit = np.linalg.pinv(_table(basis, 0, nodes, x))
        halving.append(fit @ _table(basis, 0, nodes, x * RATIO))
        from_base.append(fit @ base)
    base_slopes = stacked([basis.is_slope[None, : basis.base_size] for basis in bases])
    return Across(x, weights, products, _exact(halving), _exact(from_base), base_slopes)


def _monomial_count(basis: Basis) -> int:
    return (len(basis.ruler.singular) - 1) * (basis.family.smoothness + 1)


def _table(basis: Basis, order: int, nodes: tuple[float, ...], x: np.ndarray) -> np.ndarray:
    # On cells of twice the size, the basis's patch is the one wanted.
    own = _derivative(basis, order, tuple(node / RATIO for node in nodes), x)[:, basis.level > BASE]
    monomials = (math.perm(power, order) * x ** max(power - order, 0) for power in range(_monomial_count(basis)))
    return np.column_stack([own, *monomials])


def _derivative(basis: Basis, order: int, nodes: tuple[float, ...], x: np.ndarray) -> np.ndarray:
    line = Line.through(0, list(nodes), range(len(nodes) - 1), x)
    table = basis.table(order, basis.ruler.legendre_table(line.points, basis.degree))
    return table.T * line.widths[:, None] ** (basis.is_slope - order)


def _exact(matrices: list[np.ndarray]) -> np.ndarray:
    """Without the noise of the fit: it would give energy to a constant, which in a thin layer is huge."""
    whole = stacked(matrices)
    return whole * (abs(whole) > 1e-11)
