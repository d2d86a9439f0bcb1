"""exp over the summands of its argument, and log over the factors."""

from __future__ import annotations

from verify.kernel.premises import Line
from verify.language.tree import Apply, number
from verify.prove.numbers.normal.ratios import Ratio
from verify.prove.witnesses.functions.law_steps import (
    amounts_of,
    applicable,
    atoms_of,
    common_unit,
    has_kin,
    lone_atom,
    oriented_factors,
    spelled,
)
from verify.prove.witnesses.proving import Ground


def of_exponential(atom: Apply, ground: Ground) -> Line | None:
    argument = spelled(ground, atom.args[0])
    if not argument:
        return ground.theorem("exp-zero")
    if not has_kin(ground, atom, atom.op):
        return None
    (amount, piece), *rest = argument.summands()
    if rest:
        first = piece * amount
        return ground.theorem("exp-sum", x=ground.term(first), y=ground.term(argument - first))
    for generator in piece.generators:
        factor = argument / Ratio.generator(generator)
        match ground.atom(generator):
            case Apply("log", (x,)) if generator not in factor.generators:
                return applicable(ground, "exp-log", a=ground.term(factor), x=x)
    others = (spelled(ground, other.args[0]) for other in atoms_of(ground, "exp"))
    unit = common_unit(amount, amounts_of(piece, others))
    if unit == amount:
        return None
    return ground.theorem("exp-multiple", a=number(amount / unit), x=ground.term(piece * unit))


def of_logarithm(atom: Apply, ground: Ground) -> Line | None:
    argument = spelled(ground, atom.args[0])
    if argument == 1:
        return ground.theorem("log-one")
    match lone_atom(ground, argument):
        case Apply("exp", (x,)):
            return ground.theorem("log-exp", x=x)
        case Apply("^", (x, a)):
            return applicable(ground, "log-power", x=x, a=a)
        case Apply("sqrt", (x,)):
            return applicable(ground, "log-sqrt", x=x)
    if not argument or not has_kin(ground, atom, atom.op):
        return None
    factors = oriented_factors(ground, argument)
    if len(factors) == 1:
        [(factor, power)] = factors
        if power == 1:
            return None
        return applicable(ground, "log-power", x=ground.term(factor), a=number(power))
    for factor, power in factors:
        first, rest = ground.term(factor**power), ground.term(argument / factor**power)
        if line := applicable(ground, "log-product", x=first, y=rest):
            return line
    return None


def of_hyperbolic(atom: Apply, ground: Ground) -> Line:
    return ground.theorem(f"{atom.op}-definition", x=atom.args[0])
