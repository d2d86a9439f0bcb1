"""Goals that relate several angles. Expanding is costly and hides signs, so it is tried only for these."""

from __future__ import annotations

from math import lcm

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import names_in, sides
from verify.language.term_parts import applications
from verify.language.tree import PI, ZERO, Apply, Fact, Relation, Term, apply
from verify.prove.context import Tier
from verify.prove.witnesses.cofactors import is_equation
from verify.prove.witnesses.functions.angle_laws import EXPANDING
from verify.prove.witnesses.functions.law_steps import ANGLES, MAX_MULTIPLE, spelled, under_way
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import plain

_WORK = 400


def by_addition_theorems(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or (fact.op != "==" and ground.quest.tier == Tier.QUICK):
        return None
    if not _has_several_angles(fact, ground):
        return None
    before, inner = ground.number(fact.left - fact.right)[0], ground.having()
    with under_way(ground, EXPANDING), inner.limited(work=_WORK):
        if inner.number(fact.left - fact.right)[0] == before:
            return None
        return (fact.op == "==" and inner.same(fact.left, fact.right)) or inner.prove(fact)


def by_known_angles(fact: Fact, ground: Ground) -> Line | None:
    """The other angles are in the givens, so those are read again while sums and multiples are taken apart."""
    if not compares_numbers(fact) or not (own := _waves(*sides(fact))):
        return None
    stated = (line for line in ground.known if is_equation(line) and line.kind in ("given", "assume"))
    known = _waves(*(side for line in stated for side in sides(line.fact)))
    if not known or len({wave.args for wave in (*own, *known)}) < 2:
        return None
    inner = ground.afresh(ground.known)
    with under_way(ground, EXPANDING), inner.limited(work=_WORK):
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
    with under_way(ground, EXPANDING), inner.limited(work=_WORK):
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
