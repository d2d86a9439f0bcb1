"""Case splits: by the values of an integer, by its remainder, by the fractional part of a real."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from flint import ctx

from verify.language.fact_terms import map_sides, names_in, sides
from verify.language.substitution import substitute
from verify.language.tree import (
    NEGATED,
    ONE,
    ZERO,
    Fact,
    MatrixName,
    Name,
    Property,
    Relation,
    Term,
    number,
    subterms,
)
from verify.prove import probes
from verify.prove.context import Context, Tier
from verify.prove.numbers.goals import attempt, share_of_work
from verify.prove.numbers.normal.atoms import Atom, is_scalar_relation
from verify.prove.numbers.normal.intervals import Enclosures, ball, constant_bounds
from verify.prove.numbers.ranges import constant_range
from verify.prove.proof import EVIDENT, Proof

_MAX_VALUES = 20_000
_MAX_MODULUS = 30
_SHOWN_CASES = 4


def in_cases(fact: Fact, context: Context, cases: Sequence[Relation]) -> Proof | None:
    """The caller sees to it that the cases cover everything, once their terms are defined."""
    proofs = []
    if not context.is_defined(*(side for case in cases for side in sides(case))):
        return None
    for case in cases:
        if not attempt(context, NEGATED[case.op], case.left, case.right, Tier.STANDARD):
            if not (proof := context.assume(case).prove(fact)):
                return None
            proofs.append(Proof(f"where {context.show(case)}:", (proof,)) if any(proof.lines()) else proof)
    return context.step(fact, f"by the cases {', '.join(map(context.show, cases))}", *proofs)


def _atoms_of(fact: Fact, context: Context) -> list[Atom]:
    """Innermost first; none unless the fact is a plausible statement about numbers."""
    if isinstance(fact, Relation):
        if not is_scalar_relation(fact) or not probes.plausible(context, fact):
            return []
        value = context.ratio(fact.left) - context.ratio(fact.right)
    elif fact.name == "integer":
        value = context.ratio(fact.term)
    else:
        return []
    atoms = context.algebra.atoms
    return [
        atoms[i] for i in sorted(set(value.generators).union(*(atoms[i].depends for i in value.generators)))
    ]


def _with_value(fact: Fact, context: Context, name: str, value: Term, *also: Fact) -> Proof | None:
    """The fact at the points of the context where the name has this value."""

    def put(term: Term) -> Term:
        return substitute(term, {name: value})

    facts = [map_sides(known, put) for known in context.facts]
    with ctx.workprec(probes.BITS):
        constants = Enclosures({})
        if any(isinstance(f, Relation) and constants.truth(f) is False for f in facts if not names_in(f)):
            return EVIDENT
    context.search.spend(1)
    # The sides are defined at those points, since they are in the context.
    defined = map(put, (*context.stated_defined, *sides(fact)))
    inner = Context(context.search, ()).assume(*also, *filter(names_in, facts), defined=defined)
    proof = inner.prove(map_sides(fact, put))
    for known in facts if not proof else ():
        if isinstance(known, Relation) and not names_in(known) and is_scalar_relation(known):
            proof = proof or inner.prove(Relation(NEGATED[known.op], known.left, known.right), Tier.QUICK)
    return proof


def _integer_names(fact: Fact, context: Context) -> Iterator[str]:
    return (name for name in sorted(names_in(fact)) if Property(Name(name), "integer") in context.facts)


def every_value(fact: Fact, context: Context) -> Proof | None:
    """An integer between two constants has finitely many values; the claim is proved for each."""
    if isinstance(fact, Relation) and not (is_scalar_relation(fact) and probes.plausible(context, fact)):
        return None
    if isinstance(fact, Property) and fact.name != "integer":
        return None
    finite = []
    for name in _integer_names(fact, context):
        low, high = (end and constant_bounds(end, 128) for end in constant_range(context, name))
        if low and high and high[1] - low[0] < _MAX_VALUES:
            finite.append((name, range(math.ceil(low[0]), math.floor(high[1]) + 1)))
    if not finite:
        return None
    name, values = min(finite, key=lambda pair: len(pair[1]))
    proofs = []
    with share_of_work(context.search, 0.9):
        for value in values:
            context.search.spend(0.05 + sum(side.weight for side in sides(fact)) / 200)
            with ctx.workprec(probes.BITS):
                if isinstance(fact, Relation) and Enclosures({name: ball(value)}).truth(fact):
                    continue
            if not (proof := _with_value(fact, context, name, number(value))):
                return None
            proofs.append(Proof("", (proof,)) if len(values) <= _SHOWN_CASES else proof.unshown())
        reason = (
            f"for each {name} from {values.start} to {values.stop - 1} in turn, in exact or ball arithmetic"
        )
        return context.step(fact, reason, *proofs)
    return None


def remainders(fact: Fact, context: Context) -> Proof | None:
    """Every integer is m*q + r for an integer q and one of r = 0, …, m - 1."""
    atoms = _atoms_of(fact, context)
    for name in _integer_names(fact, context) if atoms else ():
        modulus = math.lcm(*(_period(atom, context) for atom in atoms if name in atom.term.names))
        if 1 < modulus <= _MAX_MODULUS:
            quotient, proofs = context.fresh("q", *sides(fact)), []
            with share_of_work(context.search, 0.7):
                for remainder in range(modulus):
                    value = modulus * quotient + remainder if remainder else modulus * quotient
                    if not (proof := _with_value(fact, context, name, value, Property(quotient, "integer"))):
                        return None
                    proofs.append(Proof(f"where {name} == {context.show(value)}:", (proof,)))
                return context.step(fact, f"by the remainder of {name} on division by {modulus}", *proofs)
            return None
    return None


def fractional_parts(fact: Fact, context: Context) -> Proof | None:
    """Every real number is q + r for an integer q and 0 <= r < 1."""
    floors = [atom for atom in _atoms_of(fact, context) if atom.op == "floor" and atom.args[0].bottom == 1]
    names = frozenset().union(*(atom.term.names for atom in floors)) - {*_integer_names(fact, context)}
    for name in sorted(names):
        if not _is_matrix(name, fact, context) and None in constant_range(context, name):
            whole = context.fresh("q", *sides(fact))
            part = context.fresh("r", *sides(fact))
            also = Property(whole, "integer"), Relation(">=", part, ZERO), Relation("<", part, ONE)
            with share_of_work(context.search, 0.5):
                proof = _with_value(fact, context, name, whole + part, *also)
                split = f"{name} as {whole.name} + {part.name}"
                return proof and context.step(fact, f"write {split}, its whole and fractional parts", proof)
            return None
    return None


def _is_matrix(name: str, fact: Fact, context: Context) -> bool:
    """A term's names include those of its matrices, for which no number may be put."""
    terms = (side for known in (fact, *context.facts) for side in sides(known))
    parts = subterms(*terms, *context.stated_defined)
    return any(isinstance(part, MatrixName) and part.name == name for part in parts)


def _period(atom: Atom, context: Context) -> int:
    """A modulus for the integers in the atom that may remove it; 1 if there is none."""
    if atom.op == "power" and atom.args[0] == -1:
        argument = atom.args[1] / 2
    elif atom.op in ("sin", "cos") and (pi := context.algebra.by_key.get(("pi", (), None))) is not None:
        parts = atom.args[0].coefficients(pi)
        if len(parts) != 2 or atom.args[0].bottom != 1:
            return 1
        argument = parts[1] / 2
    elif atom.op == "floor":
        argument = atom.args[0]
    else:
        return 1
    inner = [context.algebra.atoms[index] for index in argument.generators]
    if argument.bottom != 1 or not all(part.op == "name" and part.integer for part in inner):
        return 1
    return math.lcm(*(amount.denominator for amount, powers in argument.monomials() if powers))
