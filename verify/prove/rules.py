"""The theorems taken on trust: textbook facts, stated in the language and attacked numerically in the tests."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from verify.language.problem import Problem, read_problem


@dataclass(frozen=True)
class Rule:
    name: str
    title: str
    statement: str
    given: tuple[str, ...]

    @cached_property
    def problem(self) -> Problem:
        return read_problem(self.statement, self.given)


def _rule(name: str, title: str, statement: str, given: str) -> Rule:
    return Rule(name, title, statement, tuple(given.split("; ")))


_SQUARE = "A matrix(n, n)"
_SQUARES = "A matrix(n, n); B matrix(n, n)"

RULES = {
    rule.name: rule
    for rule in (
        _rule(
            "commuted-product",
            "XY and YX have the same eigenvalues",
            "eig(a*I + X*Y) == eig(a*I + Y*X)",
            "X matrix(n, n); Y matrix(n, n)",
        ),
    )
}
