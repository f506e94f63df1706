"""The energy matrix of a tile, as sums of products of one-dimensional integrals."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from .terms import Terms


class Selection:
    """Functions of a box in a wanted order, each given by its potential and its factor along each axis."""

    def __init__(self, functions: np.ndarray) -> None:
        self.size = len(functions)
        potentials, *factors = functions.T
        self.counts = [int(along.max(initial=0)) + 1 for along in factors]
        self.columns = [potentials * count + along for count, along in zip(self.counts, factors, strict=True)]
        # Rows are filled in groups: all products of some factors along the first axis with some along the others.
        rows: dict[int, dict[tuple[int, ...], int]] = {}
        for row, (first, *rest) in enumerate(np.transpose(self.columns).tolist()):
            rows.setdefault(first, {})[tuple(rest)] = row
        alike: dict[tuple[tuple[int, ...], ...], list[int]] = {}
        for first, own in rows.items():
            alike.setdefault(tuple(sorted(own)), []).append(first)
        self.groups = [
            (np.array([[rows[first][rest] for rest in rests] for first in firsts]), np.array(firsts), np.array(rests).T)
            for rests, firsts in alike.items()
        ]


def gram(
    tables: Sequence[np.ndarray], weights: Sequence[np.ndarray], terms: Terms, moduli: np.ndarray, chosen: Selection
) -> np.ndarray:
    """The matrix of the integral of the squared expressions, each times its modulus."""
    left, right = terms.pairs
    lines = []  # along each axis: (slot, potential and one-dimensional function, chosen function)
    for table, weight, count, columns in zip(tables, weights, chosen.counts, chosen.columns, strict=True):
        used = table[:, :count].reshape(-1, len(weight)) * np.sqrt(weight)
        products = (used @ used.T).reshape(len(table), count, len(table), count)[left, :, right]
        if not lines:
            products *= (terms.couplings @ moduli)[..., None, None]
        size = terms.potential_count * count
        lines.append(products.transpose(2, 0, 3, 1, 4).reshape(-1, size, size).take(columns, axis=2))
    matrix = np.empty((chosen.size, chosen.size))
    for rows, firsts, rests in chosen.groups:
        rest = reduce(np.multiply, (line.take(each, axis=1) for line, each in zip(lines[1:], rests, strict=True)))
        matrix[rows] = np.einsum("saj,sbj->abj", lines[0].take(firsts, axis=1), rest)
    return matrix
