"""What the laws of functions share: trying a theorem, taking an argument apart, and finding an atom's kin."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction

from verify.kernel.evident import SIGNS
from verify.kernel.premises import Line
from verify.kernel.settled_terms import DEFINED, settle, sizes_in, sizes_of
from verify.language.fact_terms import linked_names, names_in, sides
from verify.language.term_parts import is_a, op_of
from verify.language.tree import FLIPPED, ONE, ZERO, Apply, Relation, Term, apply, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.numbers.normal.powers import primes
from verify.prove.ratios import Ratio, content
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import Form, gap

GROWTH = ("^", "sqrt", "exp", "log")
ANGLES = ("sin", "cos", "asin", "atan")
MAX_MULTIPLE = 24  # of a unit, or of a step


def holds(ground: Ground, left: Term, op: str, right: Term = ZERO) -> bool:
    return bool(ground.prove(Relation(op, left, right), Tier.QUICK))


def applicable(ground: Ground, *names: str, **values: Term) -> Line | None:
    return first_instance(ground, names, values, 0)


def first_instance(ground: Ground, names: Iterable[str], values: dict[str, Term], link: int) -> Line | None:
    """One link of the first of these theorems whose hypotheses are quickly shown."""
    for name in names:
        with suppress(GiveUp), ground.limited(Tier.QUICK):
            return ground.theorem(name, link, **values)
    return None


def turned(ground: Ground, equation: Line | None) -> Line | None:
    """A law rewrites its left side."""
    return equation and ground.step("evident", Relation("==", *sides(equation.fact)[::-1]), equation)


def as_multiple(fact: Relation, line: Line, ground: Ground) -> Line | None:
    """The goal from a relation whose sides differ by the same, but for a factor of known sign."""
    ground.number(fact.left - fact.right)  # the laws of an atom depend on the others that have been met
    ratio, form = ground.signed(line)
    goal, zero = ground.number(fact.left - fact.right)
    if not ratio or len((goal / ratio).den) > max(len(goal.den), 2):
        return None
    # Only what is known not to be 0 may be divided by.
    if not all(
        holds(ground, ground.term(factor), "!=") for factor, power in (goal / ratio).factors[1] if power < 0
    ):
        return None
    whole = form * ground.sign(goal / ratio) + zero
    return ground.by_form(fact, whole) if whole.signs <= SIGNS[fact.op] else None


def spelled(ground: Ground, term: Term) -> Ratio:
    """Multiplied out, with no law applied."""
    value: Ratio = ground.speller.number(settle(term))
    return value


def lone_atom(ground: Ground, value: Ratio) -> Term | None:
    match value.generators:
        case (generator,) if value == Ratio.generator(generator):
            return ground.atom(generator)
    return None


def atoms_of(ground: Ground, *ops: str) -> list[Apply]:
    """Those that have been met so far."""
    return [atom for atom in ground.speller.atoms if is_a(atom, *ops)]


def has_kin(ground: Ground, atom: Apply, *ops: str) -> bool:
    """An atom that shares no part with another of these functions has nothing to be compared with."""
    own, arguments = _parts(ground, atom), [spelled(ground, arg) for arg in atom.args]
    inner = (ground.atom(generator) for part in own for generator in part.generators)
    if any(op_of(part) in GROWTH for part in inner):
        return True
    return any(
        (other.op != atom.op or [spelled(ground, arg) for arg in other.args] != arguments)
        and not own.isdisjoint(_parts(ground, other))
        for other in atoms_of(ground, *ops)
    )


def _parts(ground: Ground, atom: Apply) -> set[Ratio]:
    """The summands of the argument of exp, and the factors of any other first argument."""
    value = spelled(ground, atom.args[0])
    if atom.op == "exp":
        return {piece for _, piece in value.summands()}
    scale, factors = value.factors
    return {factor for factor, _ in (*primes(scale or Fraction(1)), *factors)}


def side_ground(ground: Ground, atom: Term) -> Ground:
    """A place with only what bears on the atom's arguments: questions are cheap there, and asked once."""
    if sizes_in(atom):
        return ground
    inside = {*subterms(atom)} - {atom}

    def is_plain(line: Line) -> bool:
        if sizes_of(line.fact) or getattr(line.fact, "name", "") == DEFINED:
            return False
        parts = {*subterms(*sides(line.fact))} - inside
        return atom not in parts and not any(op_of(part) in ("sin", "cos") for part in parts)

    lines = list(filter(is_plain, ground.known))
    names = linked_names(atom.names, [line.fact for line in lines])
    key = tuple(line for line in lines if names_in(line.fact) & names)
    if key not in ground.quest.side_grounds:
        ground.quest.side_grounds[key] = Ground(ground.quest)
        ground.quest.side_grounds[key].learn(*key)
    return ground.quest.side_grounds[key]


def amounts_of(piece: Ratio, values: Iterable[Ratio]) -> list[Fraction]:
    return [amount for value in values for amount, other in value.summands() if other == piece]


def common_unit(amount: Fraction, others: Iterable[Fraction]) -> Fraction:
    """A positive number of which `amount` is a small multiple, and so are as many of the others as can be."""
    unit = abs(amount)
    for other in others:
        finer = content([unit, other])
        if max(abs(amount), abs(other)) <= MAX_MULTIPLE * finer:
            unit = finer
    return unit


def oriented_factors(ground: Ground, value: Ratio) -> list[tuple[Ratio, int]]:
    """Powers whose product is the value: of primes, and of polynomials that are not known to be negative."""
    scale, factors = value.factors
    found, is_negative, unsigned = primes(scale), scale < 0, []
    for factor, power in factors:
        if holds(ground, ground.term(factor), ">="):
            found.append((factor, power))
        elif holds(ground, ground.term(factor), "<="):
            found.append((-factor, power))
            is_negative ^= power % 2 == 1
        else:
            unsigned.append((factor, power))
    for factor, power in unsigned:
        flips = is_negative and power % 2 == 1
        found.append((-factor if flips else factor, power))
        is_negative ^= flips
    return found + [(Ratio.of(-1), 1)] * is_negative


@contextmanager
def under_way(ground: Ground, mark: object, limit: int = 1) -> Iterator[None]:
    """Gives up if the marked method is nested in itself that often already."""
    marks = ground.quest.under_way
    if marks.count(mark) >= limit:
        raise GiveUp
    marks.append(mark)
    try:
        yield
    finally:
        marks.remove(mark)


def from_logarithms(compared: Relation, difference: Term, zero: Form, ground: Ground) -> Line:
    """big >= small, or big > small, for positive sides. log(big) - log(small) exceeds `difference` by `zero`."""
    big, small = (ground.theorem("exp-log", a=ONE, x=side) for side in sides(compared))
    high, low = (ONE * apply("log", side) for side in sides(compared))
    excess = gap(ground.need(Relation(compared.op, difference, ZERO))) + zero
    inner = ground.having(ground.by_form(Relation(FLIPPED[compared.op], low, high), -excess))
    rise = inner.theorem("exp-increasing" + "-strict" * (compared.op == ">"), x=low, y=high)
    return ground.by_form(compared, gap(small) - gap(big) - gap(rise))
