"""What the reader of prose asks about a formula in it."""

from __future__ import annotations

from typing import Protocol

from verify.language.tree import Given, Term


class Formulas(Protocol):
    def givens(self, latex: str) -> list[Given] | None:
        """What it says; None if it cannot be read."""

    def terms(self, latex: str) -> list[Term] | None:
        r"""Its subjects: those of `x, y`, of `x \in R^d`, of `0 < t < 1` or of `Q = A^T A`."""

    def letters(self, latex: str) -> frozenset[str]: ...

    def is_relation(self, latex: str) -> bool: ...
