"""Rational functions of a few names, as they are spelled: no equation is solved, so symmetry is kept.

Denominators are cleared, a constraint makes what is left homogeneous, and that is cut up as a cone.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import accumulate, combinations_with_replacement
from math import comb, prod
from operator import mul

from flint import fmpq_mpoly_ctx

from verify.kernel.evident import SIGNS
from verify.kernel.normal_form import whole_exponent
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, settle_fact
from verify.language.fact_terms import sides
from verify.language.tree import ZERO, Apply, Relation, Term, children
from verify.prove.effort import GiveUp, Tier
from verify.prove.multipliers.cone_pieces import Negative
from verify.prove.multipliers.semidefinite_program import Block, sum_of_squares
from verify.prove.ratios import GENERATORS, ONE, RING, Ratio
from verify.prove.witnesses.positivity.cones import MAX_DEGREE, Cone, is_homogeneous, positive_form
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.sign_forms import Signed
from verify.prove.witnesses.signed_forms import NOTHING, UNIT, Form, added, constant, gap, plain

_SHARE = 0.6  # of the work that is left, for each attempt
_WORK_FOR_A_FACTOR = 150
_MAX_TERMS = 2_000
_MAX_SQUARED = 16  # the degree of a sum of squares

Attempt = Callable[[bool], Form]  # told whether semidefinite programs are allowed


class Region:
    """What these lines say of these variables, which are names or their roots."""

    def __init__(self, variables: Sequence[Term], lines: Sequence[Line], ground: Ground) -> None:
        self.ground = ground
        self.generators = [ground.speller.number(variable).generators[0] for variable in variables]
        self.linear: list[Signed] = []
        self.facts: list[Signed] = []
        self.equations: list[Signed] = []
        self.signs: dict[Ratio, Form] = {}
        self.name_forms = [NOTHING] * GENERATORS  # of those that are not negative
        for line in sorted(lines, key=lambda line: sum(side.weight for side in sides(line.fact))):
            fact = line.fact
            if compares_numbers(fact) and fact.op != "!=":
                with suppress(GiveUp):
                    self.read_signs(fact.left - fact.right)
                    ratio, form = ground.speller.number(fact.left - fact.right), gap(line)
                    self._learn(*((-ratio, -form) if "<" in fact.op else (ratio, form)))

    def _learn(self, ratio: Ratio, form: Form) -> None:
        if not (ratio.generators and self.is_rational(ratio)):
            return
        below = self.evident(ratio.bottom, strictly=True)
        ratio, form = (ratio.top, form * below) if 1 in below.signs else (-ratio.top, -form * below)
        for factor, power in ratio.factors[1] if ratio.num.total_degree() > 1 else ():
            if (positive := self._by_terms(factor)) and positive.is_strict:
                ratio, form = ratio / factor**power, form / positive**power
        if not ratio.generators:
            return
        if form.signs == SIGNS["=="]:
            self.equations.append((ratio, form))
        elif all(ratio != known for known, _ in (*self.linear, *self.facts)):
            (self.linear if ratio.num.total_degree() == 1 else self.facts).append((ratio, form))
            if ratio == Ratio.generator(ratio.generators[0]):
                self.name_forms[ratio.generators[0]] = form

    def is_rational(self, ratio: Ratio) -> bool:
        return {*ratio.generators} <= {*self.generators}

    def homogeneous(self, ratio: Ratio) -> Ratio:
        """An equal one, if an equation can make it homogeneous. Its factors may say more."""
        for equation, _ in self.equations:
            if len(parts := _by_degree(equation)) == 2:
                (low, below), (high, above) = sorted(parts.items())
                found = []
                for degrees in map(_by_degree, (ratio.top, ratio.bottom)):
                    steps = {piece: (max(degrees) - d) / (high - low) for d, piece in degrees.items()}
                    if all(step.is_integer() for step in steps.values()):
                        found.append(sum(p * (-above / below) ** int(k) for p, k in steps.items()))
                if len(found) == 2 and all(found):
                    return Ratio.of(found[0]) / found[1]
        return ratio

    # Signs that need no search

    def read_signs(self, term: Term) -> None:
        """Of its divisors and radicands, before the ground solves a constraint and so hides them."""
        for part in children(term):
            self.read_signs(part)
        match term:
            case Apply("/", (_, inner)) | Apply("sqrt", (inner,)):
                pass
            case Apply("^", (inner, power)) if (whole_exponent(power) or -1) < 0:
                pass
            case _:
                return
        with suppress(GiveUp):
            form = self.evident(self.ground.speller.number(inner))
            lines = [self._stated(inner, op, form) for op, signs in SIGNS.items() if form.signs <= signs]
            if inner.names and term.op != "/" and form.signs == SIGNS[">"]:
                self._read_root(term, form, lines)

    def _read_root(self, root: Apply, of_radicand: Form, lines: Sequence[Line]) -> None:
        ground, positive = self.ground, Relation(">", root, ZERO)
        if root.op == "^":
            line = ground.step("evident", positive, *lines)
        else:
            square = of_radicand + gap(ground.theorem("sqrt-square", x=root.args[0]))
            line = by_powers(ground, [ground.by_form(Relation(">", root**2, ZERO**2), square)])
        if (atom := ground.speller.number(root)).factors[1] == [(atom, 1)]:
            self.signs[atom] = gap(line)

    def _stated(self, term: Term, op: str, form: Form) -> Line:
        fact = settle_fact(Relation(op, term, ZERO))
        return self.ground.lines.setdefault(fact, self.ground.lookup(fact) or self.ground.by_form(fact, form))

    def evident(self, ratio: Ratio, *, strictly: bool = False) -> Form:
        """A form of it that has a sign, factor by factor."""
        scale, factors = ratio.factors
        form = constant(scale)
        for factor, power in factors:
            signed = self._of_factor(
                factor, power % 2 == 0, is_needed=strictly or power < 0 or power % 2 == 1
            )
            if 0 in signed.signs and (strictly or power < 0):
                raise GiveUp
            form = form * signed**power if power > 0 else form / signed**-power
        if not form.has_sign:
            raise GiveUp
        return form

    def _of_factor(self, factor: Ratio, is_squared: bool, *, is_needed: bool) -> Form:
        if (form := self.signs.get(factor) or self._by_terms(factor)) and (form.is_strict or not is_needed):
            return form
        if is_needed:
            term = self.ground.term(factor)
            ops = ("!=",) if is_squared else (">", "<", ">=", "<=")
            for tier in (Tier.QUICK,) if form and len(factor.num) == 1 else (Tier.QUICK, Tier.STANDARD):
                for op in ops:
                    if line := self.ground.prove(Relation(op, term, ZERO), tier, work=_WORK_FOR_A_FACTOR):
                        return gap(line) if is_squared else self.signs.setdefault(factor, gap(line))
        return form or plain(factor)

    def _by_terms(self, factor: Ratio) -> Form | None:
        if any(self.name_forms[g] is NOTHING for g in factor.generators) or min(factor.num.coeffs()) < 0:
            return None
        return positive_form(factor.num, self.name_forms)

    # Signs that do

    def positive(
        self, ratio: Ratio, strictly: bool, *, with_cuts: bool = True, with_squares: bool = True
    ) -> Form:
        """A form of it that is not negative, or positive."""
        core, rest = self._cleared(ratio, strictly)
        if core.constant is not None:
            if core.constant < 0 or (strictly and not core):
                raise GiveUp
            return rest * plain(core)
        hopeful = list(self._attempts(core, strictly))
        for allows_squares in (False, True)[not with_cuts : 1 + with_squares]:
            for attempt in hopeful[:]:
                try:
                    with suppress(GiveUp), self.ground.limited(work=self.ground.quest.work * _SHARE):
                        return rest * attempt(allows_squares)
                except Negative:
                    hopeful.remove(attempt)
        raise GiveUp

    def _cleared(self, ratio: Ratio, strictly: bool) -> Signed:
        """A polynomial, and a form of the positive factors and the denominator that go with it."""
        if len(ratio.num) > _MAX_TERMS or ratio.num.total_degree() > MAX_DEGREE:
            raise GiveUp
        self.ground.spend(len(ratio.num) / 50)
        rest, core = UNIT / self.evident(ratio.bottom, strictly=True), ratio.top
        for factor, power in core.factors[1]:
            form = self._by_terms(factor) or plain(factor)
            if power % 2 and not form.has_sign:
                power -= 1
            if power and (form.is_strict or not strictly):
                rest, core = rest * form**power, core / factor**power
        return (-core, -rest) if -1 in rest.signs else (core, rest)

    def _attempts(self, core: Ratio, strictly: bool) -> Iterator[Attempt]:
        constraints = [*self.equations, *self.facts, *(f for f in self.linear if len(f[0].generators) > 1)]
        if any(all(r.generators != (g,) for r, _ in self.linear) for g in core.generators) and not strictly:
            yield partial(self._by_squares_alone, core)
        if is_homogeneous(core):
            through_zero = [fact for fact in self.linear if is_homogeneous(fact[0])]
            yield partial(self._in_cone, core, strictly, through_zero)
        for constraint in constraints:
            if len(parts := _by_degree(constraint[0])) == 2 and not is_homogeneous(core):
                if constraint in self.equations and len(constraint[0].num) == 2:
                    yield partial(self._by_quotients, core, strictly, constraint)
                yield partial(self._homogenised, core, strictly, constraint, parts)
        if not (self.equations or is_homogeneous(core)) or not all(is_homogeneous(r) for r, _ in self.linear):
            yield partial(self._in_cone, core, strictly, self.linear)
        if self.equations or self.facts:
            yield partial(self._with_constraints, core, strictly)

    def _by_squares_alone(self, core: Ratio, with_squares: bool) -> Form:
        """For names of any sign."""
        degree, names = int(core.num.total_degree()), [RING.gen(g) for g in core.generators]
        if not with_squares or degree % 2 or degree > _MAX_SQUARED:
            raise GiveUp
        choices = combinations_with_replacement(
            [*names, *[ONE.num] * (not is_homogeneous(core))], degree // 2
        )
        block = Block(ONE.num, [prod(choice, start=ONE.num) for choice in choices])
        if not (found := sum_of_squares(core.num, [block], [], self.ground.spend)):
            raise GiveUp
        return added(constant(square.weight) * plain(Ratio(square.root)) ** 2 for square in found[0])

    def _in_cone(self, core: Ratio, strictly: bool, linear: Sequence[Signed], with_squares: bool) -> Form:
        return gap(Cone(core, strictly, linear, with_squares=with_squares).proved(self.ground))

    def _with_constraints(self, core: Ratio, strictly: bool, with_squares: bool) -> Form:
        cone = Cone(core, strictly, self.linear, self.facts, self.equations, with_squares)
        return gap(cone.proved(self.ground))

    def _homogenised(
        self, core: Ratio, strictly: bool, constraint: Signed, parts: dict[int, Ratio], with_squares: bool
    ) -> Form:
        """The constraint says that above/below is 1 + e, so each degree of the core can be traded for the next.

        What is left is a polynomial in e, whose coefficients are homogeneous.
        """
        (high, above), (low, below) = sorted(parts.items(), key=lambda part: -part[1].lead)
        below, step, degrees = -below, high - low, _by_degree(core)
        is_equation, start = constraint in self.equations, min(degrees) if step > 0 else max(degrees)
        if any((degree - start) % step for degree in degrees):
            if not is_equation or abs(step) != 2:
                raise Negative
            return self._by_parities(
                core,
                strictly,
                partial(self._homogenised, constraint=constraint, parts=parts, with_squares=with_squares),
            )
        of_above, of_below = self._whole(above), self._whole(below)
        if 1 not in of_above.signs & of_below.signs:
            raise Negative
        pieces = {(degree - start) // step: piece for degree, piece in degrees.items()}
        top, linear = max(pieces), self._through_zero(constraint)
        pieces = {k: piece * below**k * above ** (top - k) for k, piece in pieces.items()}
        # Under an equation either side may scale the core, and the lower degree keeps the cofactor short.
        unit, of_unit = (below, of_below) if is_equation and step > 0 else (above, of_above)
        forms = []
        for power in range(1 if is_equation else top + 1):
            whole = sum((piece * comb(k, power) for k, piece in pieces.items()), Ratio.of(0))
            inner, rest = self._cleared(whole, strictly and not power)
            if inner.constant is not None and inner.constant < 0:
                raise Negative
            if inner.constant is None:
                rest *= self._in_cone(inner, strictly and not power, linear, with_squares)
            else:
                rest *= plain(inner)
            forms.append(rest * (constraint[1] / of_below) ** power)
            if is_equation:
                forms.append(plain((core * unit**top - whole) / constraint[0]) * constraint[1])
        return added(forms) / of_unit**top

    def _whole(self, part: Ratio) -> Form:
        """Of a side of a constraint, which may be positive only because the other side is."""
        with suppress(GiveUp):
            return self.evident(part, strictly=True)
        return gap(self.ground.need(Relation(">", self.ground.term(part), ZERO), work=_WORK_FOR_A_FACTOR))

    def _through_zero(self, constraint: Signed) -> list[Signed]:
        """The linear facts that are homogeneous, or that a linear equation makes so."""
        found, is_plane = [], constraint in self.equations and constraint[0].num.total_degree() == 1
        for ratio, form in self.linear:
            if is_plane and not is_homogeneous(ratio):
                times = -_by_degree(ratio)[0] / _by_degree(constraint[0])[0]
                ratio, form = ratio + times * constraint[0], form + plain(times) * constraint[1]
            if ratio and is_homogeneous(ratio):
                found.append((ratio, form))
        return found

    def _by_parities(self, core: Ratio, strictly: bool, solve: Callable[[Ratio, bool], Form]) -> Form:
        """Under a quadratic constraint, the odd and the even part can be compared by their squares."""
        odd = sum((piece for degree, piece in _by_degree(core).items() if degree % 2), Ratio.of(0))
        ground = self.ground
        for larger in (odd, core - odd):
            with suppress(GiveUp, Negative):
                smaller = larger - core
                a, b = ground.term(larger), ground.term(smaller)
                lines = [
                    ground.by_form(fact, solve(ratio, "=" not in fact.op))
                    for fact, ratio in (
                        (Relation(">=", a, ZERO), larger),
                        (Relation(">" if strictly else ">=", a**2, b**2), larger**2 - smaller**2),
                    )
                ]
                return gap(by_powers(ground, lines))
        raise Negative

    def _by_quotients(self, core: Ratio, strictly: bool, equation: Signed, with_squares: bool) -> Form:
        """Where a*b*c == 1, put a = y/x, b = z/y and c = x/z, with x = 1, y = a and z = a*b."""
        names = list(map(Ratio.generator, self.generators))
        forms = [self.name_forms[g] for g in self.generators]
        whole = prod(names, start=ONE)
        value = whole - equation[0] / equation[0].lead
        if (value.constant or 0) <= 0 or not all(form.is_strict for form in forms):
            raise Negative
        lowest = [0] * len(names)
        terms: dict[tuple[int, ...], object] = defaultdict(int)
        for powers, amount in core.num.terms():
            own = [int(powers[g]) for g in self.generators]
            key = tuple(own[k - 1] - own[k] for k in range(len(own)))
            terms[key] += amount * value.num.leading_coefficient() ** own[-1]
            lowest = list(map(min, lowest, key))
        ring = fmpq_mpoly_ctx.get(("u", len(names)), "lex")
        moved = ring.from_dict(
            {tuple(e - m for e, m in zip(k, lowest, strict=True)): v for k, v in terms.items()}
        )
        rays = list(
            zip(accumulate([ONE, *names[:-1]], mul), accumulate([UNIT, *forms[:-1]], mul), strict=True)
        )
        inner = Ratio(moved.compose(*(ratio.num for ratio, _ in rays), ctx=RING))
        line = Cone(inner, strictly, (), with_squares=with_squares).in_rays(rays, [moved], self.ground)
        scale = prod((ratio**-power for (ratio, _), power in zip(rays, lowest, strict=True)), start=ONE)
        zero = plain((core * scale - inner) / equation[0]) * equation[1]
        return (gap(line) + zero) / self.evident(scale, strictly=True)


def by_powers(ground: Ground, lines: Sequence[Line]) -> Line:
    """a >= b, from the lines a >= 0 and a^k >= b^k; or the same with >."""
    fact = lines[-1].fact
    assert isinstance(fact, Relation)
    (a, k), (b, _) = children(fact.left), children(fact.right)
    inner = ground.having()
    inner.lines.update({line.fact: line for line in lines})
    return inner.theorem("no-smaller-power" if "=" in fact.op else "larger-power", a=a, b=b, k=k)


def _by_degree(polynomial: Ratio) -> dict[int, Ratio]:
    parts: dict[int, dict[tuple[int, ...], object]] = defaultdict(dict)
    for powers, value in polynomial.num.terms():
        parts[int(sum(powers))][powers] = value
    return {degree: Ratio(RING.from_dict(terms)) for degree, terms in parts.items()}
