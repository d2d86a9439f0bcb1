"""Sines and cosines, taken apart by the addition theorems until their angles are independent.

Expanding is costly and hides signs, so only the finders for goals that relate several angles ask for it.
"""

from __future__ import annotations

from fractions import Fraction
from math import asin, lcm, pi

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import names_in, sides
from verify.language.term_parts import applications, op_of
from verify.language.tree import PI, ZERO, Apply, Fact, Property, Relation, Term, apply, number
from verify.prove.effort import Tier
from verify.prove.fast.numbers.normal.intervals import constant_bounds
from verify.prove.ratios import Ratio
from verify.prove.witnesses.cofactors import is_equation
from verify.prove.witnesses.functions.law_steps import (
    ANGLES,
    MAX_MULTIPLE,
    amounts_of,
    applicable,
    atoms_of,
    common_unit,
    lone_atom,
    spelled,
    under_way,
)
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import plain

_EXPANDING = "expanding"  # among the marks of what is under way, it lets sums and multiples be taken apart
# By the angle in twelfths of pi.
_SINES = {0: "sin-zero", 2: "sin-sixth", 3: "sin-quarter", 4: "sin-third", 6: "sin-right-angle"}
_WORK = 400


def of_sine_or_cosine(atom: Apply, ground: Ground) -> Line | None:
    angle = spelled(ground, atom.args[0])
    half_turns, share, rest = _parts(ground, angle)
    is_backward = share > Fraction(1, 2) if not rest else not share and rest.lead < 0
    if is_backward:
        return _reflected(ground, atom, half_turns + (not rest), -1)
    if half_turns:
        return _reflected(ground, atom, half_turns, 1)
    if not rest and (12 * share).denominator == 1:
        return _of_twelfths(ground, atom, int(12 * share))
    if share == Fraction(1, 2):
        return _added(ground, atom, spelled(ground, PI / 2))
    match lone_atom(ground, angle):
        case Apply("asin", (x,)):
            return applicable(ground, f"{atom.op}-asin", x=x)
    if _EXPANDING not in ground.quest.under_way:
        return None
    (amount, piece), *more = angle.summands()
    if more:
        return _added(ground, atom, piece * amount)
    others = (spelled(ground, other.args[0]) for other in atoms_of(ground, "sin", "cos"))
    amounts = amounts_of(piece, others)
    if not rest:
        amounts = [other for other in amounts if (12 * other).denominator != 1]
    elif op_of(lone_atom(ground, piece)) == "asin":
        amounts = [Fraction(1)]
    unit = common_unit(amount, amounts)
    return None if unit == amount else _added(ground, atom, piece * unit * (amount / unit // 2))


def _parts(ground: Ground, angle: Ratio) -> tuple[Ratio, Fraction, Ratio]:
    """The angle is (an integer + a share from 0 to 1)*pi + the rest."""
    half_turns, share, rest = Ratio.of(0), Fraction(0), Ratio.of(0)
    has_pi = any(ground.atom(generator) == PI for generator in angle.generators)
    for amount, piece in angle.summands():
        count = piece * amount / spelled(ground, PI) if has_pi else None
        if count is not None and count.constant is not None:
            whole, share = divmod(count.constant, 1)
            half_turns += whole
        elif (
            count and count.bottom == 1 and ground.prove(Property(ground.term(count), "integer"), Tier.QUICK)
        ):
            half_turns += count
        else:
            rest += piece * amount
    return half_turns, share, rest


def _reflected(ground: Ground, atom: Apply, half_turns: Ratio, sign: int) -> Line:
    n = ground.term(half_turns)
    rest = spelled(ground, atom.args[0] - n * PI if half_turns else atom.args[0]) * sign
    return ground.theorem(f"{atom.op}-reflection", n=n, s=number(sign), x=ground.term(rest))


def _added(ground: Ground, atom: Apply, first: Ratio) -> Line:
    second = spelled(ground, atom.args[0]) - first
    return ground.theorem(f"{atom.op}-sum", x=ground.term(first), y=ground.term(second))


def _of_twelfths(ground: Ground, atom: Apply, count: int) -> Line:
    if atom.op == "cos":
        return ground.theorem("complementary-angle", x=atom.args[0])
    return ground.theorem(_SINES[count]) if count in _SINES else _added(ground, atom, spelled(ground, PI / 4))


def of_tangent(atom: Apply, ground: Ground) -> Line:
    return ground.theorem("tan-definition", x=atom.args[0])


def of_inverse(atom: Apply, ground: Ground) -> Line | None:
    [x] = atom.args
    if atom.op == "acos":
        return ground.theorem("acos-definition", x=x)
    if atom.op == "atan":
        is_needed = not x.names or len(atoms_of(ground, *ANGLES)) > 1
        # Its last conclusions are that the argument of asin is within its domain, as later laws ask.
        lines = [ground.theorem("atan-definition", link, x=x) for link in (1, -1, -2) if is_needed]
        return lines[0] if lines else None
    angle = _likely_angle(ground, x)
    return None if angle is None else applicable(ground, "asin-unique", x=x, y=angle)


def _likely_angle(ground: Ground, sine: Term) -> Term | None:
    value = spelled(ground, sine)
    sine = sine if value.constant is None else number(value.constant)  # as in asin(r/r)
    if not sine.names and (ends := constant_bounds(sine, 64)):
        twelfths = asin(max(-1, min(1, float(ends[0])))) * 12 / pi
        if abs(twelfths - round(twelfths)) < 1e-6:
            return ground.term(spelled(ground, PI) * Fraction(round(twelfths), 12))
    match lone_atom(ground, value):
        case Apply("sin", (angle,)):
            return angle
        case Apply("cos", (angle,)):
            return PI / 2 - angle
    return -apply("asin", ground.term(-value)) if value and value.lead < 0 else None


def by_addition_theorems(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or (fact.op != "==" and ground.quest.tier == Tier.QUICK):
        return None
    if not _has_several_angles(fact, ground):
        return None
    before, inner = ground.number(fact.left - fact.right)[0], ground.having()
    with under_way(ground, _EXPANDING), inner.limited(work=_WORK):
        if inner.number(fact.left - fact.right)[0] == before:
            return None
        return (fact.op == "==" and inner.same(fact.left, fact.right)) or inner.prove(fact)


def by_known_angles(fact: Fact, ground: Ground) -> Line | None:
    """The other angles are in the givens, so those are read again while sums and multiples are taken apart."""
    if not compares_numbers(fact) or not (own := _waves(*sides(fact))):
        return None
    alike = (line for line in ground.known if is_equation(line) or op_of(line.fact) == fact.op == "!=")
    stated = (line for line in alike if line.kind in ("given", "assume"))
    known = _waves(*(side for line in stated for side in sides(line.fact)))
    if not known or len({wave.args for wave in (*own, *known)}) < 2:
        return None
    inner = ground.afresh(ground.known)
    with under_way(ground, _EXPANDING), inner.limited(work=_WORK):
        for wave in (*own, *known):  # the laws of each depend on the others that have been met
            inner.speller.number(wave)
        return inner.prove(fact)


def by_dividing_the_circle(fact: Fact, ground: Ground) -> Line | None:
    """Some multiple of an angle such as pi/7 has a known sine, or is reflected, and that gives an equation."""
    if not (compares_numbers(fact) and fact.op == "==") or names_in(fact):
        return None
    shares = [spelled(ground, wave.args[0] / PI).constant for wave in _waves(*sides(fact))]
    parts = lcm(*(share.denominator for share in shares if share and (12 * share).denominator > 1))
    if not 1 < parts <= MAX_MULTIPLE:
        return None
    count = next(k for k in range(2, parts) if 12 * k % parts == 0 or 2 * k > parts)
    inner, unit = ground.having(), PI / parts
    with under_way(ground, _EXPANDING), inner.limited(work=_WORK):
        inner.speller.number(apply("cos", unit))
        goal, zero = inner.number(fact.left - fact.right)
        laws = [inner.theorem(name, x=(count - 1) * unit, y=unit) for name in ("sin-sum", "cos-sum")]
        for ratio, form in map(inner.signed, laws):
            if ratio and inner.prove(Relation("!=", inner.term((goal / ratio).bottom), ZERO), Tier.QUICK):
                return inner.by_form(fact, plain(goal / ratio) * form + zero)
        return inner.having(laws[1]).same(fact.left, fact.right)


def _waves(*terms: Term) -> list[Apply]:
    return applications(terms, "sin", "cos", "tan", under_binders=False)


def _has_several_angles(fact: Relation, ground: Ground) -> bool:
    atoms = map(ground.atom, ground.number(fact.left - fact.right)[0].generators)
    return len({call.args for call in applications(atoms, *ANGLES, under_binders=False)}) > 1
