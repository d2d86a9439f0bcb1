"""Large terms that are built alike are compared part by part, and never multiplied out."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from verify.kernel.premises import Line
from verify.kernel.settled_terms import DEFINED, TENDS
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.tree import Apply, Fact, Property, Term

Equate = Callable[[Term, Term], Line | None]


class Matcher:
    """`whole` equates two parts, where they are not built alike or their own parts differ."""

    def __init__(self, recall: Equate, whole: Equate | None = None) -> None:
        self.recall, self.whole = recall, whole
        self.found: dict[tuple[Term, Term], list[Line] | None] = {}

    def of_all(self, lefts: Iterable[Term], rights: Iterable[Term]) -> list[Line] | None:
        """The equations that turn each term into its counterpart."""
        lines: list[Line] = []
        for pair in zip(lefts, rights, strict=True):
            if pair not in self.found:
                self.found[pair] = self._of_pair(*pair)
            if (used := self.found[pair]) is None:
                return None
            lines += used
        return list(dict.fromkeys(lines))

    def of_parts(self, left: Term, right: Term) -> list[Line] | None:
        if not (isinstance(left, Apply) and isinstance(right, Apply)):
            return None
        is_alike = left.op == right.op and [*map(shape, left.args)] == [*map(shape, right.args)]
        return self.of_all(left.args, right.args) if is_alike else None

    def _of_pair(self, left: Term, right: Term) -> list[Line] | None:
        if left == right:
            return []
        if line := self.recall(left, right):
            return [line]
        if (lines := self.of_parts(left, right)) is not None:
            return lines
        is_term = getattr(left, "op", "") not in ("row", "eig")
        return [line] if is_term and self.whole and (line := self.whole(left, right)) else None

    def from_known(self, fact: Fact, known: Iterable[Line]) -> list[Line] | None:
        """A known fact, and the equations that turn it into `fact`."""
        if _predicate(fact) in (DEFINED, TENDS):
            return None
        for line in known:
            is_alike = _predicate(line.fact) == _predicate(fact)
            if is_alike and (lines := self.of_all(sides(line.fact), sides(fact))) is not None:
                return [line, *lines]
        return None


def _predicate(fact: Fact) -> str:
    return fact.name if isinstance(fact, Property) else fact.op
