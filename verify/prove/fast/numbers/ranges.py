"""The range of one variable while the others stay fixed, and points of interest in it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from verify.language.fact_terms import names_in
from verify.language.substitution import substitute
from verify.language.tree import PI, Fact, Name, Relation, Term, apply, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast import probes
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.goals import attempt
from verify.prove.ratios import Ratio

_MAX_NESTING = 4


@dataclass(frozen=True)
class End:
    term: Term
    strict: bool


@dataclass(frozen=True)
class Range:
    """At every point of `context` the variable is within all the ends, none of which depends on it."""

    context: Context
    variable: Name
    ends: dict[int, list[End]]  # -1 for the lower ends, 1 for the upper

    def within(self, direction: int, end: End, *, interior: bool = False) -> Relation:
        op = ("<" if direction > 0 else ">") + ("" if end.strict or interior else "=")
        return Relation(op, self.variable, end.term)

    def between(self, ends: dict[int, list[End]], *, interior: bool = False) -> Context:
        """The variable is any real within `ends`. All else that was known of it is forgotten, so that for
        fixed values of the other names it runs over a whole interval."""
        name, search = self.variable.name, self.context.search
        facts: list[Fact] = [fact for fact in self.context.facts if name not in names_in(fact)]
        for low, high in product(self.ends[-1], self.ends[1]):
            if low.term.names or high.term.names:
                facts.append(Relation("<" if low.strict or high.strict else "<=", low.term, high.term))
        facts += [self.within(way, end, interior=interior) for way in (-1, 1) for end in ends[way]]
        stated = subterms(*self.context.stated_defined, under_binders=False)
        search.spend(2)
        return Context(search, ()).assume(*facts, defined=[t for t in stated if name not in t.names])

    @property
    def interior(self) -> Context:
        return self.between(self.ends, interior=True)

    def constant_end(self, direction: int) -> End | None:
        """The tightest end that is a constant."""
        found = [end for end in self.ends[direction] if not end.term.names]
        return min(
            found, key=lambda e: direction * float(probes.values(self.context, e.term)[0]), default=None
        )


def range_of(context: Context, name: str) -> Range:
    algebra, variable = context.algebra, Name(name)
    algebra.ratio(variable)
    index = algebra.by_key["name", (), name]
    ends: dict[int, list[End]] = {}
    for direction, bounds in ((-1, algebra.reader.lower), (1, algebra.reader.upper)):
        read = [End(algebra.term(bound.value), bound.strict) for bound in bounds[index]]
        op = "<" if direction > 0 else ">"
        ends[direction] = [
            end
            for end in read
            if name not in end.term.names
            and context.prove(Relation(op if end.strict else op + "=", variable, end.term), Tier.STANDARD)
        ]
        for value, _ in list(algebra.facts):
            if value.degree(index) != 1 or len(_varying(context, value, name)) > 1:
                for zero in zeros(context, value, name) if not ends[direction] else ():
                    for strict in (True, False):
                        if attempt(context, op if strict else op + "=", variable, zero, Tier.STANDARD):
                            ends[direction].append(End(zero, strict))
                            break
    return Range(context, variable, ends)


def constant_range(context: Context, name: str) -> tuple[Term | None, Term | None]:
    """Constants that the variable is proved to be at least and at most."""
    span, found = range_of(context, name), []
    for direction, op in ((-1, ">="), (1, "<=")):
        end = span.constant_end(direction)
        guesses = [] if end else _guessed_ends(span, direction)
        proved = (guess for guess in guesses if attempt(context, op, span.variable, guess, Tier.STANDARD))
        found.append(end.term if end else next(proved, None))
    return found[0], found[1]


def _guessed_ends(span: Range, direction: int) -> list[Term]:
    """Each end that varies, with the other names at their own constant ends."""
    found = []
    for end in span.ends[direction]:
        others = {name: range_of(span.context, name) for name in sorted(end.term.names)}
        for way in (-1, 1):
            values = {n: e.term for n, other in others.items() if (e := other.constant_end(way))}
            if len(values) == len(others) and span.context.is_defined(guess := substitute(end.term, values)):
                found.append(span.context.simplify(guess))
    return found


def _varying(context: Context, value: Ratio, name: str) -> list[int]:
    return [index for index in value.generators if name in context.algebra.atoms[index].term.names]


def zeros(context: Context, value: Ratio, name: str, depth: int = 0) -> list[Term]:
    """Guesses at where `value` is 0, as terms in the other names that are defined in the context."""
    found: list[Term] = []
    if depth <= _MAX_NESTING and _varying(context, value, name):
        with context.limited(Tier.STANDARD):
            for factor, power in value.factors[1]:
                for left, right in _equations(context, factor, name) if power > 0 else ():
                    if probes.seems_defined(context, left - right) and context.is_defined(left, right):
                        context.search.spend(1)
                        try:
                            if left == Name(name):
                                found.append(context.simplify(right))
                            else:
                                found += zeros(context, context.ratio(left - right), name, depth + 1)
                        except GiveUp:
                            continue
    return list(dict.fromkeys(zero for zero in found if name not in zero.names))


def _equations(context: Context, factor: Ratio, name: str) -> Iterator[tuple[Term, Term]]:
    """Simpler equations whose solutions may be zeros of the factor."""
    algebra, varying = context.algebra, _varying(context, factor, name)
    if len(varying) == 1:
        atom = algebra.atoms[varying[0]]
        for root in probes.roots(context, factor.coefficients(varying[0])):
            if atom.op == "name":
                yield atom.term, root
            elif atom.args:
                inner = algebra.term(atom.args[0])
                yield from ((inner, value) for value in _inverses(context, atom.op, atom.args, root))
        return
    for index in varying:
        parts = factor.coefficients(index)
        if algebra.atoms[index].op in ("exp", "root") and parts[0] and not any(parts[1:-1]):
            power = algebra.term(Ratio.generator(index) ** (len(parts) - 1))
            yield apply("log", power), apply("log", algebra.term(-parts[0] / parts[-1]))
            return


def _inverses(context: Context, op: str, args: tuple[Ratio, ...], value: Term) -> list[Term]:
    match op:
        case "exp" | "log":
            return [apply("log" if op == "exp" else "exp", value)]
        case "root":
            return [value ** context.algebra.term(args[1] ** -1)]
        case "abs":
            return [value, -value]
        case "sin":
            return [apply("asin", value), PI - apply("asin", value)]
        case "cos":
            return [apply("acos", value), -apply("acos", value)]
    return []
