"""The laws of functions, by which equal values get equal normal forms."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

from verify.kernel.premises import Line
from verify.kernel.settled_terms import settle
from verify.language.shapes import shape
from verify.language.term_parts import is_a
from verify.language.tree import Apply, Term, number
from verify.prove.effort import GiveUp
from verify.prove.ratios import Ratio
from verify.prove.witnesses.functions import angle_laws, counting_laws, roots_and_powers
from verify.prove.witnesses.functions.law_steps import (
    ANGLES,
    GROWTH,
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

_FAMILIES = (GROWTH, ANGLES, ("factorial", "gamma"))


def of_function(atom: Term, ground: Ground) -> Iterator[Line]:
    """A new atom may also take earlier ones apart, as sin(x/2) does sin(x)."""
    if not isinstance(atom, Apply) or shape(atom) or (atom.op not in _LAWS and atom.op != "abs"):
        return
    own = _rewritten(atom, ground)
    family = next((ops for ops in _FAMILIES if atom.op in ops), ())
    for other in map(settle, ground.rewriter.standing_atoms()):
        is_kin = is_a(other, *family) and other != atom
        if is_kin and (line := _rewritten(other, ground)):
            yield line
    if own:
        yield own
    elif atom.op == "cos":
        yield ground.theorem("pythagoras", x=atom.args[0])
    elif relation := roots_and_powers.power_relation(atom, ground):
        yield relation


def _rewritten(atom: Term, ground: Ground) -> Line | None:
    with suppress(GiveUp):
        if is_a(atom, *_LAWS):
            return _LAWS[atom.op](atom, ground)
    return None


def _of_exponential(atom: Apply, ground: Ground) -> Line | None:
    """Over the summands of its argument."""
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


def _of_logarithm(atom: Apply, ground: Ground) -> Line | None:
    """Over the factors of its argument."""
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


def _of_hyperbolic(atom: Apply, ground: Ground) -> Line:
    return ground.theorem(f"{atom.op}-definition", x=atom.args[0])


_LAWS: dict[str, Callable[[Apply, Ground], Line | None]] = {
    "^": roots_and_powers.of_power,
    "sqrt": roots_and_powers.of_root,
    "exp": _of_exponential,
    "log": _of_logarithm,
    **dict.fromkeys(("sinh", "cosh", "tanh"), _of_hyperbolic),
    **dict.fromkeys(("sin", "cos"), angle_laws.of_sine_or_cosine),
    "tan": angle_laws.of_tangent,
    **dict.fromkeys(("asin", "acos", "atan"), angle_laws.of_inverse),
    "floor": counting_laws.of_floor,
    "ceil": counting_laws.of_ceiling,
    "factorial": counting_laws.of_factorial,
    "gamma": counting_laws.of_gamma,
    "binomial": counting_laws.of_binomial,
}
