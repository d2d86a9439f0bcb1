"""An inequality as a question on polynomials: its core, and the facts and equations that bear on it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from flint import fmpq_mpoly_ctx

from verify.kernel.evident import SIGNS
from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.term_parts import is_a
from verify.language.tree import ZERO, Relation
from verify.prove.effort import GiveUp
from verify.prove.ratios import GENERATORS, RING, Polynomial, Ratio
from verify.prove.witnesses.cofactors import is_equation
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.sign_forms import Signed
from verify.prove.witnesses.signed_forms import NOTHING, UNIT, Form, constant, gap, plain

_MAX_FACTS = 20
_MAX_TERMS = 600
_SHORT_FACTOR = 4  # terms; the sign of a longer factor of a fact is costly, and seldom known
_ROOTS = ("sqrt", "^", "norm", "frobenius")


@dataclass(frozen=True)
class Known:
    """`form` multiplies out to `polynomial`, and is 0 or not negative."""

    polynomial: Polynomial
    form: Form


class System:
    """The goal follows if `core` is not negative, or, with `is_strict`, positive."""

    def __init__(self, fact: Relation, ground: Ground) -> None:
        self.fact, self.ground, self.is_strict = fact, ground, "=" not in fact.op
        ratio, self._zero = ground.number(fact.left - fact.right)
        if len(ratio.num) > _MAX_TERMS:
            raise GiveUp
        direction = 1 if ">" in fact.op else -1
        self.core, signed = unsigned_part(ratio * direction, ground, self.is_strict)
        self._rest = constant(direction) * signed
        self._facts, self._equations = _bearing_on(self.core, ground)
        self._reduced: Signed = self.core, NOTHING  # the core, less a zero
        self._take_roots_as_variables()
        self._number_variables()

    def narrowed(self, places: Sequence[int]) -> System:
        """With these of its facts alone, and without the equations that then only define an unused atom."""
        twin = copy(self)
        twin._facts = [self._facts[place] for place in places]
        twin._equations = _binding(self._equations, [self._reduced, *twin._facts], self.ground)
        twin._number_variables()
        return twin

    def _number_variables(self) -> None:
        parts = (self._reduced, *self._facts, *self._equations)
        self.generators = sorted({generator for part, _ in parts for generator in part.generators})
        # The last variable is spare, for a program to count with.
        self.ring = fmpq_mpoly_ctx.get(("v", len(self.generators) + 1), "deglex")
        self.goal = self.lowered(self._reduced[0])
        self.facts = [Known(self.lowered(ratio), self._stated(ratio, form)) for ratio, form in self._facts]
        self.equations = [Known(self.lowered(ratio), form) for ratio, form in self._equations]

    @property
    def is_linear(self) -> bool:
        parts = ((self.core, NOTHING), *self._facts, *self._equations)
        return all(part.num.total_degree() <= 1 for part, _ in parts)

    def lowered(self, ratio: Ratio) -> Polynomial:
        """In the small ring of this system."""
        terms = {(*(powers[g] for g in self.generators), 0): value for powers, value in ratio.num.terms()}
        return self.ring.from_dict(terms)

    def lifted(self, polynomial: Polynomial) -> Ratio:
        terms = {}
        for powers, value in polynomial.terms():
            spread = dict(zip(self.generators, powers, strict=False))
            terms[tuple(spread.get(generator, 0) for generator in range(GENERATORS))] = value
        return Ratio(RING.from_dict(terms))

    def goal_form(self, line: Line) -> Form:
        """A form of `goal`, from a line that compares the core with 0."""
        return gap(line) - self._reduced[1]

    def concluded(self, form: Form, multiplier: Form = UNIT) -> Line:
        """The line of the inequality, where multiplier*goal multiplies out to `form`."""
        form += multiplier * self._reduced[1]
        if not (multiplier.is_strict or self._rest.is_strict):
            core = Relation(">", self.ground.term(self.core), ZERO)
            return self.from_core(self.ground.by_form(core, form, multiplier))
        return self.ground.by_form(self.fact, self._rest * form + multiplier * self._zero, multiplier)

    def from_core(self, line: Line) -> Line:
        """The line of the inequality, from one whose sides differ by the core."""
        return line if line.fact == self.fact else self.from_form(gap(line))

    def from_form(self, of_core: Form) -> Line:
        return self.ground.by_form(self.fact, self._rest * of_core + self._zero)

    def spelled(self, line: Line) -> Signed:
        """Left side less right side, with no equation applied."""
        left, right = sides(line.fact)
        return self.ground.speller.number(left - right), gap(line)

    def _stated(self, ratio: Ratio, form: Form) -> Form:
        """A fact that took some algebra gets a step of its own, which keeps the final form short."""
        if all(part.leaf is not None for part in form.parts) and form.op in ("", "neg"):
            return form
        op = ">" if form.is_strict else ">="
        line = cache(lambda: self.ground.by_form(Relation(op, self.ground.term(ratio), ZERO), form))
        return Form(SIGNS[op], leaf=lambda: gap(line()))

    def _take_roots_as_variables(self) -> None:
        """Where s^k == x, put s^k for x; and solve any such equation for an x that the goal does not hold."""
        for place in reversed(range(len(self._equations))):
            equation, zero = self._equations[place]
            for generator in equation.generators:
                rest, *slopes = equation.coefficients(generator)
                is_plain = len(rest.num) == 1 or generator not in self._reduced[0].generators
                if len(slopes) == 1 and slopes[0].constant and rest.generators and is_plain:
                    del self._equations[place]
                    self._substitute(generator, -rest / slopes[0], equation, zero)
                    break

    def _substitute(self, generator: int, value: Ratio, equation: Ratio, zero: Form) -> None:
        def changed(ratio: Ratio, form: Form, sign: int = 1) -> Signed:
            after = ratio.rewritten(generator, 1, value)
            return after, form + plain((after - ratio) * sign / equation) * zero

        self._reduced = changed(*self._reduced, -1)
        self._equations = [changed(*known) for known in self._equations]
        self._facts = _tightest([changed(*known) for known in self._facts])


def unsigned_part(ratio: Ratio, ground: Ground, strictly: bool) -> Signed:
    """A polynomial, and a form of the rest: the factors whose signs are known, which is not negative."""
    scale, factors = ratio.factors
    core = Ratio.of((scale > 0) - (scale < 0))
    for factor, power in factors:
        form = ground.sign(factor**power)
        if form.is_strict or (form.has_sign and not strictly and power > 0):
            core *= -1 if -1 in form.signs else 1
        else:
            core *= factor ** (2 - power % 2)
    rest = ground.sign(ratio / core) if core else UNIT
    if not rest.signs <= SIGNS[">" if strictly else ">="]:
        raise GiveUp
    return core, rest


def _bearing_on(core: Ratio, ground: Ground) -> tuple[list[Signed], list[Signed]]:
    """The inequalities and equations that are linked to the core by shared atoms, the nearest first."""
    reader, reached = ground.reader, set(core.generators)
    facts: list[Signed] = []
    equations: list[Signed] = []
    waiting, read = [], 0
    unsolved = list(_unsolved(ground))
    while True:
        reader.meet(sorted(reached))
        waiting += reader.facts[read:]
        read = len(reader.facts)
        rules = [rule for rule in ground.rewriter.number_rules.values() if rule.degree > 1]
        ties = [(rule.equation.top, rule.zero * plain(rule.equation.bottom)) for rule in rules] + unsolved
        ties = [tie for tie in ties if all(tie[0] != known for known, _ in equations)]
        ties = [tie for tie in ties if _is_near(tie[0], reached, core)]
        near = [known for known in waiting if _is_near(known[0], reached, core)]
        if not (near or ties):
            break
        waiting = [known for known in waiting if not _is_near(known[0], reached, core)]
        near += [squared for known in near for squared in _without_root(*known, ground)]
        facts += [part for known in near for part in _as_polynomials(*known, ground)]
        equations += ties
        reached.update(generator for ratio, _ in (*near, *ties) for generator in ratio.generators)
    facts, equations = _without_loose_ends(core, _tightest(facts), equations)
    return facts[:_MAX_FACTS], _binding(equations, [(core, NOTHING), *facts], ground)


def _binding(equations: list[Signed], others: Sequence[Signed], ground: Ground) -> list[Signed]:
    """Without those that define a root which occurs nowhere else."""
    counts = Counter(generator for ratio, _ in (*equations, *others) for generator in ratio.generators)
    unused = {g for g, count in counts.items() if count == 1 and is_root(g, ground)}
    kept = [known for known in equations if unused.isdisjoint(known[0].generators)]
    return _binding(kept, others, ground) if len(kept) < len(equations) else kept


def is_root(generator: int, ground: Ground) -> bool:
    return is_a(ground.atom(generator), *_ROOTS) and generator in ground.rewriter.number_rules


def _is_near(ratio: Ratio, reached: set[int], core: Ratio) -> bool:
    """With a constant core, the facts must contradict each other, and any of them may help."""
    return len(ratio.num) <= _MAX_TERMS and not (core.generators and reached.isdisjoint(ratio.generators))


def _unsolved(ground: Ground) -> Iterator[Signed]:
    """The equations between numbers that have not become rules, such as x*y == 0."""
    for line in ground.known:
        if is_equation(line) and isinstance(line.fact, Relation) and not shape(line.fact.left):
            ratio, form = ground.signed(line)
            if ratio:
                yield ratio.top, form * plain(ratio.bottom)


def _without_root(ratio: Ratio, form: Form, ground: Ground) -> Iterator[Signed]:
    """From a >= b >= 0, where one side is a multiple of a square root: a^2 >= b^2, and a >= 0."""
    for generator in ratio.generators if form.has_sign else ():
        rule = ground.rewriter.number_rules.get(generator)
        if rule and rule.degree == 2 and ratio.degree(generator) == 1 and len(ratio.generators) > 1:
            without = ratio.coefficients(generator)[0] / ratio.bottom
            for smaller in (without - ratio, -without):
                if -1 not in (below := ground.sign(smaller)).signs:
                    squares, zero = ground.rewriter.number(ratio * (ratio + smaller * 2))
                    yield squares, form * (form + constant(2) * below) - zero
                    yield ratio + smaller, form + below
                    break


def _as_polynomials(ratio: Ratio, form: Form, ground: Ground) -> Iterator[Signed]:
    """Each factor whose sign is known, and the product of the others."""
    reader = ground.reader
    if not form.has_sign:
        for factor, _ in ratio.factors[1]:
            if not reader.sign(factor).is_strict and (square := reader.sign(factor**2)).is_strict:
                yield factor**2, square
        return
    rest = ratio
    for factor, power in ratio.factors[1] if len(ratio.factors[1]) > 1 or ratio.bottom != 1 else ():
        is_short = power < 0 or len(factor.num) <= _SHORT_FACTOR
        if is_short and (signed := reader.sign(factor)).is_strict:
            factor, signed = (factor, signed) if 1 in signed.signs else (-factor, -signed)
            yield factor, signed
            rest, form = rest / factor**power, form / signed**power
        elif power < 0:
            even = 2 * ((1 - power) // 2)
            rest, form = rest * factor**even, form / reader.sign(factor**-even)
    yield rest, form


def _tightest(facts: Sequence[Signed]) -> list[Signed]:
    """Of facts that differ by a constant, the strongest. Those that say nothing are left out."""
    best: dict[Ratio, tuple[tuple[Fraction, bool], Signed]] = {}
    for ratio, form in facts:
        if ratio.constant is not None and (ratio.constant > 0 or not (ratio or form.is_strict)):
            continue
        scaled = ratio / (abs(ratio.lead) if ratio else 1)
        rank = scaled.offset, not form.is_strict
        if (key := scaled - scaled.offset) not in best or rank < best[key][0]:
            best[key] = rank, (ratio, form)
    return [known for _, known in best.values()]


def _without_loose_ends(
    core: Ratio, facts: list[Signed], equations: list[Signed]
) -> tuple[list[Signed], list[Signed]]:
    """Facts that can all be met by moving an atom far one way say nothing of the other atoms."""
    tied = {generator for ratio, _ in ((core, NOTHING), *equations) for generator in ratio.generators}
    for generator in sorted({g for ratio, _ in facts for g in ratio.generators} - tied):
        holding = [ratio.coefficients(generator) for ratio, _ in facts if generator in ratio.generators]
        for way in (1, -1):
            if all((parts[-1].constant or 0) * way ** (len(parts) - 1) > 0 for parts in holding):
                rest = [known for known in facts if generator not in known[0].generators]
                return _without_loose_ends(core, rest, equations)
    return facts, equations
