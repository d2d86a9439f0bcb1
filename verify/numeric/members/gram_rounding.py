"""Counterexamples from performance estimation: Clarabel proposes a Gram matrix, whose factor is rounded."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import sqrt
from typing import Any

import clarabel
import numpy as np
from flint import fmpq
from scipy import sparse

from verify.numeric.arithmetic import NOUGHT, OutOfReach, Value
from verify.numeric.members.estimation import VECTORS, Form
from verify.numeric.members.interpolants import Datum, Vector

_ROOM = 100  # for the trace of the Gram matrix
_LARGEST = 10**9
_LEAST_MARGIN = 1e-6
_DENOMINATORS = (1, 2, 4, 10, 20, 100, 200, 1000, 10**4, 10**5, 10**6)


def _terms(form: Form) -> Iterator[tuple[tuple[int, ...], fmpq]]:
    """Each with the places of its symbols."""
    for powers, factor in form.terms():
        yield tuple(place for place, power in enumerate(powers) if power for _ in range(power)), factor


class Rounding:
    """Rational values for the symbols; those that no condition holds are 0."""

    def __init__(self, values: dict[int, Value], size: int, unit: int) -> None:
        self.values, self.size, self.unit = values, size, unit

    def vector(self, form: Form) -> Vector:
        result = nil = Vector([NOUGHT] * self.size)
        for key, factor in _terms(form):
            if len(key) != 1 or key[0] >= VECTORS:
                raise OutOfReach("a vector is no linear form")
            result -= Vector((*self.values.get(key[0], ()), *nil)[: self.size]) * -factor
        return result

    def datum(self, forms: Datum) -> Datum:
        terms = (x * self.values.get(key[0], 0) if key else x for key, x in _terms(forms.height))
        return type(forms)(self.vector(forms.place), self.vector(forms.slope), sum(terms, NOUGHT))


class WorstCase:
    """Values of the symbols that make all the forms positive, and the ties 0."""

    def __init__(self, forms: Sequence[Form], ties: Sequence[Form]) -> None:
        rows = [dict(_terms(form)) for form in (*forms, *ties, *(-tie for tie in ties))]
        if any(abs(x) > _LARGEST for row in rows for x in row.values()):
            raise OutOfReach("a coefficient is too large for floating point")
        self.is_strict = np.arange(len(rows)) < len(forms)
        used = sorted({place for row in rows for key in row for place in key})
        self.vectors, self.numbers = [p for p in used if p < VECTORS], [p for p in used if p >= VECTORS]
        # The upper triangle by columns, as Clarabel has it.
        self.pairs = [(i, j) for j in range(len(self.vectors)) for i in range(j + 1)]
        products = ((self.vectors[i], self.vectors[j]) for i, j in self.pairs)
        keys = [*products, *((p,) for p in self.numbers), ()]
        if not self.pairs or not {key for row in rows for key in row} <= {*keys}:
            raise OutOfReach("a condition is not linear in the Gram matrix")
        self.rows = np.zeros((len(rows), len(keys)))
        columns = {key: column for column, key in enumerate(keys)}
        for place, row in enumerate(rows):
            self.rows[place, [columns[key] for key in row]] = [*map(float, row.values())]
        self.trace = np.array([float(i == j) for i, j in self.pairs] + [0.0] * (len(self.numbers) + 1))
        self.margin = self._solution(-np.eye(len(keys))[-1], -_ROOM)[-1]

    @property
    def is_promising(self) -> bool:
        return bool(self.margin > _LEAST_MARGIN)

    def _solution(self, cost: Any, least: float) -> Any:
        """The entries of the Gram matrix, the numbers, and last a margin, between `least` and 1, of every form."""
        count, last = len(cost), np.eye(len(cost))[-1]
        stretch = [1.0 if i == j else sqrt(2) for i, j in self.pairs]
        margins = np.hstack([-self.rows[:, :-1], np.c_[self.is_strict]])
        matrix = np.vstack(
            [margins, self.trace, last, -last, -np.eye(count)[: len(stretch)] * np.c_[stretch]]
        )
        bounds = np.concatenate([self.rows[:, -1], [_ROOM, 1, -least], np.zeros(len(stretch))])
        cones = [clarabel.NonnegativeConeT(len(self.rows) + 3), clarabel.PSDTriangleConeT(len(self.vectors))]
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.max_iter, settings.max_threads = False, 40, 1
        nil = sparse.csc_matrix((count, count))
        result = clarabel.DefaultSolver(nil, cost, sparse.csc_matrix(matrix), bounds, cones, settings).solve()
        return np.array(result.x) if "Solved" in str(result.status) else np.zeros(count)

    def roundings(self) -> Iterator[Rounding]:
        """Those that seem to serve, the shortest first. A small trace tends to a small rank."""
        found, count = self._solution(self.trace, self.margin / 2), len(self.vectors)
        gram = np.zeros((count, count))
        for (i, j), entry in zip(self.pairs, found, strict=False):
            gram[i, j] = gram[j, i] = entry
        squares, axes = np.linalg.eigh(gram)
        factor = (axes * np.sqrt(squares.clip(0)))[:, ::-1]
        options = [(rank, unit) for rank in range(1, count + 1) for unit in _DENOMINATORS]
        for rank, unit in sorted(options, key=lambda option: option[0] * (1 + np.log10(option[1]))):
            triangle = np.linalg.qr(factor[:, :rank].T)[1]
            tops = np.rint(unit * triangle.T * np.where(triangle.diagonal() < 0, -1, 1))
            products = tops @ tops.T / unit**2
            heights = np.rint(10 * unit * found[len(self.pairs) : -1])
            gaps = self.rows @ [*(products[pair] for pair in self.pairs), *heights / (10 * unit), 1]
            if gaps.min() > -1e-12 and gaps[0] > 1e-12:
                vectors = [[fmpq(int(x), unit) for x in row] for row in tops]
                numbers = [fmpq(int(x), 10 * unit) for x in heights]
                values = dict(zip(self.vectors + self.numbers, [*vectors, *numbers], strict=True))
                yield Rounding(values, rank, unit)
