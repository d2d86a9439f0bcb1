"""The evaluation that also finds limits and series. Their methods evaluate terms, so they stand above it."""

from __future__ import annotations

from verify.language.tree import Binder
from verify.numeric.arithmetic import Value
from verify.numeric.derivative_values import DerivativeEvaluation
from verify.numeric.limit_values import limit_value
from verify.numeric.series import series_value


class FullEvaluation(DerivativeEvaluation):
    """For ball arithmetic."""

    def endless(self, term: Binder) -> Value:
        return limit_value(self, term) if term.op.endswith("limit") else series_value(self, term)

    def integral(self, term: Binder) -> Value:
        from verify.numeric.quadrature.areas import integral_value

        return integral_value(self, term)
