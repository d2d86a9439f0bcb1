"""Expansions of sums and products whose bounds grow."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from verify.language.definedness import is_infinite
from verify.language.input_limits import rational_value
from verify.language.shapes import linear_form, tidy
from verify.language.substitution import substitute
from verify.language.tree import (
    INFINITY,
    ZERO,
    Binder,
    Name,
    Property,
    Relation,
    Term,
    apply,
    number,
    subterms,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.context import Context
from verify.prove.fast.limits.asymptotics import Expander
from verify.prove.fast.limits.expansions import Expansion, Imprecise, constant
from verify.prove.fast.limits.scale import UNIT, Monomial, OpenCase, iterated_log
from verify.prove.fast.limits.standard_series import standard_value
from verify.prove.fast.proof import Proof
from verify.prove.fast.sums.finite_sums import worked_out
from verify.prove.fast.sums.integrals import antiderivative, slope_of
from verify.prove.fast.sums.products import closed_product
from verify.prove.ratios import ONE

_LARGE = 10
_MAX_CORRECTIONS = 4
_SHIFTS = (1, 2, 3)
_DEGREES = (0, -1, -2, 1, -3, -4)


@dataclass(frozen=True)
class Antidifference:
    """For some constant C, the sum of the terms up to x is C + main + O(error)."""

    main: Term
    error: Term


class SumExpander(Expander):
    def __init__(self, context: Context, variable: Name, residue: Name, order: int) -> None:
        super().__init__(context, variable, residue, order)
        self.notes: list[Proof] = []
        self.open: set[Term] = set()  # what is left in closed forms

    @classmethod
    def near_infinity(cls, context: Context, name: str, beside: Term, order: int, whole: bool) -> SumExpander:
        variable = context.fresh(name, beside)
        residue = context.fresh("parity", beside, variable)
        integers = [Property(term, "integer") for term in (residue, variable)[: 1 + whole]]
        return cls(
            context.assume(Relation(">=", variable, number(_LARGE)), *integers), variable, residue, order
        )

    def binder(self, term: Binder) -> Expansion:
        context, x = self.context, self.variable.name
        if x not in term.names:
            return constant(context.ratio(term))
        if term.op not in ("sum", "prod") or not has_defined_terms(term, context):
            raise GiveUp
        if not is_infinite(term) and term not in self.open and (closed := self._closed(term)):
            self.open.update(subterms(closed))
            if not isinstance(closed, Binder):
                self.notes.append(Proof(f"{context.show(term)} == {context.show(closed)}"))
            return self.expand(closed)
        if term.op == "prod":
            return self.expand(apply("exp", Binder("sum", term.bound, apply("log", term.body), term.args)))
        if x in term.body.names:
            shifted = self._shifted(term)
            return self.expand(shifted) if shifted else self._riemann(term)
        return self._asymptotic(term)

    def _closed(self, term: Binder) -> Term | None:
        with suppress(GiveUp):
            if term.op == "prod":
                return closed_product(term, self.context)
            return self.context.simplify(worked_out(term, self.context))
        return None

    def _riemann(self, term: Binder) -> Expansion:
        """For terms x^d*f(k/x), with f smooth on a closed interval: x^(d + 1)*(the integral of f +
        O(1/x))."""
        context, x = self.context, self.variable
        a, b = (number(linear_form(end).get(x, 0)) for end in term.args)
        if is_infinite(term) or any(
            rational_value(tidy(end - c * x)) is None for c, end in zip((a, b), term.args, strict=True)
        ):
            raise GiveUp
        if not context.prove_all(
            [Relation("<=", a * x, term.args[0]), Relation("<=", term.args[1], b * x), Relation("<", a, b)],
            Tier.QUICK,
        ):
            raise GiveUp
        t = context.fresh("t", term)
        between = context.assume(Relation(">=", t, a), Relation("<=", t, b))
        for degree in _DEGREES:
            with suppress(GiveUp), context.limited(Tier.STANDARD):
                f = between.simplify(substitute(term.body, {term.bound[0]: t * x}) / x**degree)
                if x.name in f.names:
                    continue
                slope_of(f, t, between)
                primitive, _ = antiderivative(f, t, between)
                area = context.simplify(
                    substitute(primitive, {t.name: b}) - substitute(primitive, {t.name: a})
                )
                self.notes.append(
                    Proof(f"a Riemann sum of {context.show(f)}, whose integral is {context.show(area)}")
                )
                error = Expansion((), self.expand(x**degree).size)
                return self.arithmetic.add(self.expand(area * x ** (degree + 1)), error)
        raise GiveUp

    def _shifted(self, term: Binder) -> Term | None:
        """With the variable moved out of the summand and into the bounds."""
        inside, (k,), body = self.context.enter(term)
        inside.vouch(body)
        for slope in _SHIFTS if self.is_integer(self.variable) else ():
            shift = slope * self.variable
            ends = tuple(end if end == INFINITY else tidy(end + shift) for end in term.args)
            moved = Binder("sum", (k.name,), substitute(body, {k.name: k - shift}), ends)
            there, (j,), summand = self.context.enter(moved)
            if self.variable.name not in (plain := there.simplify(summand)).names:
                return Binder("sum", (j.name,), plain, ends)
        return None

    def _asymptotic(self, term: Binder) -> Expansion:
        (low, high), x = term.args, self.variable.name
        found = self.antidifference(substitute(term.body, {term.bound[0]: self.variable}))
        converges = all(self._vanishes(part) for part in (found.main, found.error))

        def up_to(end: Term) -> Expansion:
            if end == INFINITY and converges:
                return Expansion()
            if end == INFINITY or not self.grows(end):
                raise GiveUp
            main, error = (self.expand(substitute(part, {x: end})) for part in (found.main, found.error))
            return self.arithmetic.add(main, Expansion((), error.size))

        show, size = self.context.show, self.expand(found.error).size
        self.notes.append(
            Proof(
                f"the sum of {show(term.body)} up to {term.bound[0]} = {x} is a constant + {show(found.main)}"
                f" + O({show(self.scale.term(size) if size else ZERO)}), by comparing differences"
            )
        )
        if x in low.names:
            if high != INFINITY and self.sign(high - low + 1) < 0:
                return Expansion()
            return self.arithmetic.add(up_to(high), -up_to(low - 1))
        upper = up_to(high)
        series = Binder("sum", term.bound, term.body, (low, INFINITY))
        start = self._value(series) if converges else self.unknown("C", series)
        self.context.vouch(start)
        return self.arithmetic.add(upper, self.expand(start))

    def _value(self, series: Binder) -> Term:
        try:
            value, proof = standard_value(series, self.context)
        except OpenCase:
            raise
        except GiveUp:
            return series
        self.notes.append(proof)
        return value

    def _vanishes(self, term: Term) -> bool:
        size = self.expand(term).size
        return not size or self.scale.trend(size) < 0

    def _difference(self, term: Term) -> Term:
        return term - substitute(term, {self.variable.name: self.variable - 1})

    def antidifference(self, summand: Term, corrections: int = _MAX_CORRECTIONS) -> Antidifference:
        """If g tends to 0 or to oo and the terms are O(g(x) - g(x - 1)), their sum is a constant + O(g)."""
        main, rest = ZERO, self.expand(summand)
        for _ in range(min(self.arithmetic.order, corrections)):
            if not rest.pieces or not (piece := self._cancelling(rest)):
                break
            main = piece if main == ZERO else main + piece
            rest = self.expand(summand - self._difference(main))
        if not rest.size:
            return Antidifference(main, ZERO)
        bound = self._cancelling(Expansion(((rest.size, ONE),)))
        if not bound:
            raise Imprecise
        return Antidifference(main, bound)

    def _cancelling(self, rest: Expansion) -> Term | None:
        """A multiple of one monomial, whose difference starts as `rest` does."""
        (monomial, coefficient), scale = rest.pieces[0], self.scale
        if scale.phases_in(coefficient) - {self.residue.name}:
            return None
        wave = self.algebra.term(coefficient) if scale.phases_in(coefficient) else None
        for candidate in self._candidates(monomial):
            if not wave and not scale.trend(candidate):
                continue
            piece = scale.term(candidate)
            piece = substitute(wave, {self.residue.name: self.variable}) * piece if wave else piece
            with suppress(Imprecise):
                change = self.expand(self._difference(piece))
                if change.pieces and not scale.compare(change.pieces[0][0], monomial):
                    factor = self.algebra.reduced(coefficient / self.arithmetic.leading(change).pieces[0][1])
                    if self.arithmetic.leading(change) == change and not scale.phases_in(factor):
                        return piece if factor == 1 else self.algebra.term(factor) * piece
        return None

    def _candidates(self, monomial: Monomial) -> Iterator[Monomial]:
        yield monomial
        if not monomial.logarithm or (isinstance(first := monomial.logarithm[0][0], int) and first):
            # As for integrals: times x, and times log(x) if that leaves no power of x, and so on.
            for depth in range(len(monomial.logarithm) + 1):
                monomial = self.scale.times(monomial, iterated_log(depth))
                yield monomial
            return
        term, x = self.scale.term(monomial), self.variable
        yield self.expand(substitute(term, {x.name: x + 1})).size or UNIT
        change = self.expand(self._difference(apply("log", term))).size or UNIT
        yield self.scale.times(monomial, change, -1)


def has_defined_terms(term: Binder, context: Context) -> Proof | None:
    """The bounds are integers and every term is defined; nothing is said of convergence."""
    ends = context.prove_all(Property(end, "integer") for end in term.args if end != INFINITY)
    inside, _, body = context.enter(term)
    return ends and inside.is_defined(body)
