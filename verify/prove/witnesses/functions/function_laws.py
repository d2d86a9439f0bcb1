"""The laws of functions, by which equal values get equal normal forms."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

from verify.kernel.premises import Line
from verify.kernel.settled_terms import settle
from verify.language.shapes import shape
from verify.language.tree import Apply, Term
from verify.prove.proof import GiveUp
from verify.prove.witnesses.functions import angle_laws, counting_laws, exponential_laws, roots_and_powers
from verify.prove.witnesses.functions.law_steps import ANGLES, GROWTH
from verify.prove.witnesses.proving import Ground

_LAWS: dict[str, Callable[[Apply, Ground], Line | None]] = {
    "^": roots_and_powers.of_power,
    "sqrt": roots_and_powers.of_root,
    "exp": exponential_laws.of_exponential,
    "log": exponential_laws.of_logarithm,
    **dict.fromkeys(("sinh", "cosh", "tanh"), exponential_laws.of_hyperbolic),
    **dict.fromkeys(("sin", "cos"), angle_laws.of_sine_or_cosine),
    "tan": angle_laws.of_tangent,
    **dict.fromkeys(("asin", "acos", "atan"), angle_laws.of_inverse),
    "floor": counting_laws.of_floor,
    "ceil": counting_laws.of_ceiling,
    "factorial": counting_laws.of_factorial,
    "gamma": counting_laws.of_gamma,
    "binomial": counting_laws.of_binomial,
}
_FAMILIES = (GROWTH, ANGLES, ("factorial", "gamma"))


def of_function(atom: Term, ground: Ground) -> Iterator[Line]:
    """A new atom may also take earlier ones apart, as sin(x/2) does sin(x)."""
    if not isinstance(atom, Apply) or shape(atom) or (atom.op not in _LAWS and atom.op != "abs"):
        return
    own = _rewritten(atom, ground)
    family = next((ops for ops in _FAMILIES if atom.op in ops), ())
    for other in map(settle, ground.rewriter.standing_atoms()):
        is_kin = isinstance(other, Apply) and other.op in family and other != atom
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
        if isinstance(atom, Apply) and atom.op in _LAWS:
            return _LAWS[atom.op](atom, ground)
    return None
