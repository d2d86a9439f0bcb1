"""The semidefinite program of performance estimation, at sample values of the parameters. It only proposes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import sqrt
from typing import Any

from verify.prove.ratios import Ratio
from verify.prove.witnesses.convergence.gram_forms import Combination, Factor, Monomial
from verify.prove.witnesses.convergence.parameter_samples import Samples, evaluated

_PENALTY = 1e-5  # on the weights, which keeps them few and bounded
_TOLERANCE = 2e-7  # by which an eigenvalue may be negative

Equation = dict[int, Ratio]  # the coefficients of weights that add up to 0; at 0 stands the constant


def gram_places(forms: Sequence[Combination]) -> dict[Monomial, tuple[Factor, Factor]]:
    """For each monomial that is an entry of the Gram matrix, its row and column. Any other must cancel."""
    monomials = dict.fromkeys(monomial for form in forms for monomial in form)
    places: dict[Monomial, tuple[Factor, Factor]] = {(): ((), ())}
    for monomial in monomials:
        match monomial:
            case (("dot", one, other),):
                places[monomial] = ("word", one), ("word", other)
            case (("atom", _) as one, ("atom", _) as other) if (one, one) in monomials:
                if (other, other) in monomials:
                    places[monomial] = one, other
            case (("atom", _) as one,) if (one, one) in monomials:
                places[monomial] = one, ()
    return places


class Program:
    """Weights for forms[1:], none negative, whose sum falls short of forms[0] by a sum of squares."""

    def __init__(
        self, forms: Sequence[Combination], samples: Samples, count: int, spend: Callable[[float], None]
    ) -> None:
        import numpy as np

        self.forms, self.samples, self.count, self.spend = forms, samples, count, spend
        self.places = gram_places(forms)
        self.basis = sorted({element for pair in self.places.values() for element in pair})
        self.values = sorted({monomial for form in forms for monomial in form} - self.places.keys())
        self._numbers: dict[Ratio, Any] = {}
        self._tables: dict[int, tuple[Any, Any, Any]] = {}
        self._ones = np.ones(count)

    def at_samples(self, ratio: Ratio) -> Any:
        if ratio not in self._numbers:
            self._numbers[ratio] = evaluated(ratio, self.samples) * self._ones
        return self._numbers[ratio]

    def _table(self, sample: int) -> tuple[Any, Any, Any]:
        """Of each form: the coefficients of the values, the Gram matrix, and the scale that they are divided by."""
        import numpy as np

        if sample not in self._tables:
            values = np.zeros((len(self.forms), len(self.values)))
            grams = np.zeros((len(self.forms), len(self.basis), len(self.basis)))
            for place, form in enumerate(self.forms):
                for monomial, ratio in form.items():
                    value = self.at_samples(ratio)[sample]
                    if monomial in self.places:
                        row, column = map(self.basis.index, self.places[monomial])
                        grams[place, row, column] += value / 2
                        grams[place, column, row] += value / 2
                    else:
                        values[place, self.values.index(monomial)] = value
            scales = np.maximum(abs(values).max(axis=1, initial=1e-12), abs(grams).max(axis=(1, 2)))
            self._tables[sample] = values / scales[:, None], grams / scales[:, None, None], scales
        return self._tables[sample]

    def solve(self, sample: int, support: Sequence[int], equations: Sequence[Equation] = ()) -> Any | None:
        """The weights of the forms in `support`, each scaled to size 1; None if there are none."""
        import clarabel
        import numpy as np
        from scipy import sparse

        values, grams, scales = self._table(sample)
        used = [0, *support]
        rows = [values[used].T * [-1, *[1] * len(support)]]
        for equation in equations:
            row = np.array([self.at_samples(equation.get(k, Ratio.of(0)))[sample] / scales[k] for k in used])
            rows.append(row[None, :] / abs(row).max(initial=1e-12))
        equal = np.vstack(rows)
        equal = equal[equal.any(axis=1)]
        if not equal[:, 1:].any(axis=1).all():
            return None
        live = np.flatnonzero(grams[used].any(axis=(0, 1))) if grams[used].any() else np.array([0])
        low, high = np.tril_indices(len(live))
        entries = grams[used][:, live[low], live[high]] * np.where(low == high, 1, sqrt(2))
        count = len(used)  # the weights, and last the multiple of I that makes up for a negative eigenvalue
        self.spend(1 + len(low) * (len(low) + count) / 1_000)
        matrix = np.block(
            [
                [equal[:, 1:], np.zeros((len(equal), 1))],
                [-np.eye(count)],
                [entries[1:].T, -1.0 * (low == high)[:, None]],
            ]
        )
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.max_iter, settings.max_threads = False, 60, 1
        settings.tol_gap_abs = settings.tol_gap_rel = 1e-10
        settings.chordal_decomposition_enable = False
        result = clarabel.DefaultSolver(
            sparse.csc_matrix((count, count)),
            np.array([*(_PENALTY * (1 + k / len(self.forms)) for k in support), 1.0]),
            sparse.csc_matrix(matrix),
            np.concatenate([-equal[:, 0], np.zeros(count), entries[0]]),
            [
                clarabel.ZeroConeT(len(equal)),
                clarabel.NonnegativeConeT(count),
                clarabel.PSDTriangleConeT(len(live)),
            ],
            settings,
        ).solve()
        is_solved = "Infeasible" not in str(result.status) and result.r_prim < 1e-6
        return np.array(result.x[:-1]) if is_solved and result.x[-1] < _TOLERANCE else None

    def true_weight(self, sample: int, place: int, scaled: float) -> float:
        scales = self._table(sample)[2]
        return float(scaled * scales[0] / scales[place])

    def is_feasible(
        self, samples: Sequence[int], support: Sequence[int], equations: Sequence[Equation] = ()
    ) -> bool:
        return all(self.solve(sample, support, equations) is not None for sample in samples)

    def least_support(self, samples: Sequence[int]) -> list[int] | None:
        """Forms that are enough at all these samples, of which none can be spared. Earlier ones are preferred."""
        support = list(range(1, len(self.forms)))
        found = []
        for sample in samples:
            if (weights := self.solve(sample, support)) is None:
                return None
            found.append(weights)
        use = {place: sum(weights[k] for weights in found) for k, place in enumerate(support)}
        if self.is_feasible(samples, heavy := [place for place in support if use[place] > 1e-3]):
            support = heavy
        for place in sorted(support, key=use.__getitem__):
            if self.is_feasible(samples, fewer := [other for other in support if other != place]):
                support = fewer
        return support
