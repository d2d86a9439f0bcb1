"""A goal and what is known of its atoms, as polynomial constraints for the solver."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import ceil, floor

from verify.language.tree import PI
from verify.prove.effort import GiveUp
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.normal.signs import (
    ANY,
    NEGATIVE,
    NIL,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    Signs,
    side,
)
from verify.prove.ratios import Ratio, bits

_OPERATORS = {
    POSITIVE: ">",
    NONNEGATIVE: ">=",
    NEGATIVE: "<",
    NONPOSITIVE: "<=",
    NIL: "=",
    NONZERO: "distinct",
}
_SHALLOW = 3  # sub-goals deep
_MAX_TERMS = 600
_MAX_DEGREE = 40
_MAX_COEFFICIENT_BITS = 400  # z3 does not count its arithmetic on long numbers
_MAX_PARTS_OF_PI = 20
_MANY = 3
_BOUND_BITS = 20
_INCREASING = ("exp", "log", "asin", "atan")

Literal = tuple[Ratio, Signs]


@dataclass(frozen=True)
class Clause:
    """At least one of the literals holds."""

    literals: tuple[Literal, ...]

    @property
    def generators(self) -> set[int]:
        return {index for value, _ in self.literals for index in value.generators}


def implies(*conditions: Literal, then: Literal) -> Clause:
    return Clause((*((value, ANY - signs) for value, signs in conditions), then))


class Constraints:
    def __init__(
        self, context: Context, difference: Ratio, signs: Signs, also: Sequence[Literal] = ()
    ) -> None:
        """What is in `also` has been proved here."""
        self.context, self.algebra, self.also = context, context.algebra, also
        if context.search.depth <= _SHALLOW:
            self.algebra.take_in_everything()
        self.negation = Clause(((self.algebra.settled(difference), ANY - signs),))

    def impossible_to_fail(self, work: int) -> bool:
        known = [*self.algebra.facts, *self.also]
        stated = [Clause(((self.algebra.settled(value), signs),)) for value, signs in known]
        reach = [self._closed(clause.generators) for clause in stated]
        near = self._closed(self.negation.generators)
        connected = near
        while (grown := connected.union(*(found for found in reach if found & connected))) != connected:
            connected = grown
        answer = self._ask(connected, stated, work)
        if answer is None and near != connected:
            answer = self._ask(near, stated, work // 2)
        return bool(answer)

    def may_stall(self) -> bool:
        """Several roots in several variables: z3 then computes with nested algebraic numbers, uncounted."""
        atoms = [self.algebra.atoms[index] for index in self._closed(self.negation.generators)]
        roots = [atom for atom in atoms if atom.op in ("root", "cos") and atom.term.names]
        return len(roots) >= _MANY and len(frozenset().union(*(atom.term.names for atom in roots))) >= _MANY

    def _closed(self, generators: set[int]) -> set[int]:
        """With every generator that one of these is defined by."""
        found, pending = set(generators), sorted(generators)
        while pending:
            for clause in self._meaning(pending.pop()):
                pending += sorted(clause.generators - found)
                found |= clause.generators
        return found

    def _meaning(self, index: int) -> Iterator[Clause]:
        algebra, atom, value = self.algebra, self.algebra.atoms[index], Ratio.generator(index)
        for known, signs in algebra.atom_facts.get(index, ()):
            yield Clause(((_shortened(algebra.settled(known), value, signs), signs),))
        if atom.op == "cos" and not atom.term.names:
            share = (atom.args[0] / algebra.ratio(PI)).constant
            if share and share.denominator <= _MAX_PARTS_OF_PI:
                previous, multiple = Ratio.of(1), algebra.settled(value)
                for _ in range(share.denominator - 1):  # Chebyshev's recurrence for cos(k*angle)
                    previous, multiple = multiple, algebra.settled(value) * multiple * 2 - previous
                yield Clause(((multiple - (-1 if share.numerator % 2 else 1), NIL),))
        if atom.op == "abs":
            inner = algebra.settled(atom.args[0])
            yield Clause(((value - inner, NIL), (value + inner, NIL)))
        elif atom.op == "delta":
            inner = algebra.settled(atom.args[0])
            yield implies((inner, NIL), then=(value - 1, NIL))
            yield implies((inner, NONZERO), then=(value, NIL))
        elif index in algebra.relations:
            degree, power = algebra.relations[index]
            yield Clause(((value**degree - algebra.settled(power), NIL),))

    def _function_facts(self, generators: set[int]) -> Iterator[Clause]:
        """Monotonicity, tangent lines and signs of the transcendental functions."""
        settled = self.algebra.settled
        found = [(op, settled(x), settled(y)) for (op, x), y in list(self.algebra.applications.items())]
        found = [(op, x, y) for op, x, y in found if y.generators and {*y.generators} <= generators]
        for op, x, y in found:
            if op == "exp":
                yield Clause(((y - 1 - x, NONNEGATIVE),))
                yield Clause(((y * (1 - x) - 1, NONPOSITIVE),))
            elif op == "log":
                yield Clause(((y - x + 1, NONPOSITIVE),))
                yield Clause(((y * x - x + 1, NONNEGATIVE),))
            elif op == "sin":
                pi = self.algebra.ratio(PI)
                for sign in (1, -1):
                    yield implies((x * sign, POSITIVE), then=((x - y) * sign, POSITIVE))
                    yield implies((x * sign, POSITIVE), (pi - x * sign, POSITIVE), then=(y * sign, POSITIVE))
                yield implies((x, NIL), then=(y, NIL))
        for (op, x, y), (other, u, v) in combinations(found, 2):
            if op == other and op in _INCREASING:
                for signs in (POSITIVE, NIL, NEGATIVE):
                    yield implies((x - u, signs), then=(y - v, signs))
            elif {op, other} == {"exp", "log"}:  # each is the other's inverse
                for signs in (POSITIVE, NIL, NEGATIVE):
                    yield implies((y - u, signs), then=(x - v, signs))

    def _ask(self, generators: set[int], stated: list[Clause], work: int) -> bool | None:
        from verify.prove.fast.numbers.solver import solver  # only now, as it loads z3

        functions = list(self._function_facts(generators))
        generators = self._closed(generators.union(*(clause.generators for clause in functions)))
        clauses = [clause for clause in stated if clause.generators <= generators] + functions
        clauses += [clause for index in sorted(generators) for clause in self._meaning(index)]
        clauses = [self.negation, *filter(_is_small, dict.fromkeys(clauses))]
        integers = sorted(index for index in generators if self.algebra.atoms[index].integer)
        ask, reals = partial(solver().contradictory, self.context.search), sorted(generators)
        formulas = [self._formula(clause, ()) for clause in clauses]
        answer = ask(reals, (), formulas, work, complete=True)
        if answer is None or (not answer and integers):
            reals = [index for index in reals if index not in integers]
            formulas = [self._formula(clause, integers) for clause in clauses]
            second = ask(reals, integers, formulas, min(work // 3, 100), complete=False)
            answer = second or answer
        return answer

    def _formula(self, clause: Clause, integers: Collection[int]) -> str:
        from verify.prove.fast.numbers.solver import polynomial

        if not _is_small(clause):
            raise GiveUp
        alternatives = []
        for value, signs in clause.literals:
            top, bottom = polynomial(value, integers), polynomial(value.bottom, integers)
            direction = side(self.algebra.sign(value.bottom))
            signed = top if direction > 0 else f"(- {top})" if direction else f"(* {top} {bottom})"
            formula = f"({_OPERATORS[signs]} {signed} 0.0)"
            is_defined = f"({('distinct', '>', '<')[direction]} {bottom} 0.0)"
            alternatives.append(formula if value.bottom == 1 else f"(and {formula} {is_defined})")
        return f"(or false {' '.join(alternatives)})"


def _shortened(known: Ratio, generator: Ratio, signs: Signs) -> Ratio:
    """A constant bound, rounded outwards: long numbers slow z3 down in ways that it does not count."""
    offset = (known - generator).constant
    if not offset or signs == NIL or not side(signs) or offset.denominator <= 2**_BOUND_BITS:
        return known
    unit = Fraction(2) ** (offset.numerator.bit_length() - offset.denominator.bit_length() - _BOUND_BITS)
    return generator + (ceil if side(signs) > 0 else floor)(offset / unit) * unit


def _is_small(clause: Clause) -> bool:
    parts = [part for value, _ in clause.literals for part in (value.num, value.den)]
    return all(
        len(part) <= _MAX_TERMS and part.total_degree() <= _MAX_DEGREE and bits(part) <= _MAX_COEFFICIENT_BITS
        for part in parts
    )
