"""Facts about integers, by cases on their remainders, or on their values where those are few."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from math import gcd, isqrt, lcm

from flint import fmpz

from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import linked_names, names_in, sides
from verify.language.input_limits import rational_value
from verify.language.term_parts import is_a, op_of, without
from verify.language.tree import (
    ZERO,
    Apply,
    Fact,
    Name,
    Property,
    Relation,
    Term,
    apply,
    number,
    subterms,
    total,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import Ratio, denominator, linear_parts
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.logic.contradicting import case_of, is_plain
from verify.prove.witnesses.logic.remainders import (
    Range,
    Remainders,
    factor_range,
    is_rounding,
    periodic_part,
    tightened,
)
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import constant, gap

_MOST_CASES = 130  # of one split
_FEW_CASES = 12
_MOST_TESTED = 5_000  # remainders that are tried in looking for a modulus
_MODULI = (2, 3, 4, 5, 7, 8, 9, 11, 13, 16)
_LONGEST_PERIOD = 2_000


def by_remainders(fact: Fact, ground: Ground) -> Line | None:
    """Where the goal or a known fact has a floor in it, or says that a quotient is an integer."""
    facts = [fact, *(line.fact for line in ground.known if line.kind in ("given", "assume", "tautology"))]
    return _attempt(fact, ground) if any(map(_speaks_of_remainders, facts)) else None


def on_integers(fact: Fact, ground: Ground) -> Line | None:
    """With no floor to say which remainders matter."""
    periodic = filter(None, map(periodic_part, subterms(*sides(fact), under_binders=False)))
    names = frozenset().union(*(argument.names for argument, _ in periodic)) or names_in(fact)
    is_whole = names and all(ground.lookup(Property(Name(name), "integer")) for name in names)
    return _attempt(fact, ground) if is_whole and ground.quest.depth <= 2 else None


@lru_cache(maxsize=4096)
def _speaks_of_remainders(fact: Fact) -> bool:
    parts = [*subterms(*sides(fact), under_binders=False)]
    if isinstance(fact, Relation):
        return any(map(is_rounding, parts)) and is_plain(fact)
    return fact.name == "integer" and any(op_of(part) == "/" for part in parts) and is_plain(fact)


def _attempt(fact: Fact, ground: Ground) -> Line | None:
    is_integral = isinstance(fact, Property) and fact.name == "integer"
    if not ((is_integral or compares_numbers(fact)) and is_plain(fact)) or _attempt in ground.quest.under_way:
        return None
    if (mark := (_attempt, fact, *ground.known)) in ground.quest.dead_ends:
        return None
    ground.quest.dead_ends.add(mark)
    with under_way(ground, _attempt), ground.limited(work=ground.quest.work * 0.8):
        if isinstance(fact, Property):
            return _integer(fact.term, ground)
        return _by_prime_powers(fact, ground) or _decided(fact, ground)


def _integer(term: Term, ground: Ground) -> Line:
    """A fraction is an integer if each prime power of its denominator cancels."""
    fact, whole = Property(term, "integer"), denominator(ground.speller.number(term))
    powers = [int(prime) ** count for prime, count in fmpz(whole).factor()] if whole < 2**64 else []
    if len(powers) < 2 or whole <= _FEW_CASES:
        rounded = apply("floor", term)
        is_integer = ground.step("evident", Property(rounded, "integer"))
        return ground.equals(fact, is_integer, _decided(Relation("==", rounded, term), ground))
    parts = [_integer(number(whole // power) * term, ground) for power in powers]
    weights = [pow(whole // power, -1, power) for power in powers]
    excess = sum(weight * whole // power for weight, power in zip(weights, powers, strict=True)) - 1
    weights[0] -= excess // whole * powers[0]
    mixed = total(number(weight) * sides(part.fact)[0] for weight, part in zip(weights, parts, strict=True))
    is_integer = ground.step("evident", Property(mixed, "integer"), *parts)
    return ground.equals(fact, is_integer, ground.by_form(Relation("==", mixed, term)))


def _by_prime_powers(fact: Relation, ground: Ground) -> Line | None:
    """An equation that gives one remainder its value says that a fraction is an integer."""
    state = Remainders(ground.having(), fact)
    floors = [atom for atom in state.atoms() if atom.op == "floor"]
    if fact.op != "==" or len(floors) != 1:
        return None
    [x], parts = floors[0].args, linear_parts(state.difference(fact)[0], state.generator(floors[0]) or 0)
    excess = (state.reduced(x)[0] - parts[1]).constant if parts else None
    if not parts or excess is None or not 0 <= excess < 1 or not _FEW_CASES < denominator(parts[1]) < 2**64:
        return None
    if len(fmpz(denominator(parts[1])).factor()) < 2:
        return None
    with suppress(GiveUp):
        state.solve(state.floor_is(x, _integer(x - number(excess) if excess else x, ground)), floors[0])
        return state.shown(fact)
    return None


def _decided(fact: Relation, ground: Ground) -> Line:
    def start(goal: Fact, inner: Ground) -> Line:
        if goal in inner.assumed:
            return case_of(inner)
        state = Remainders(inner, fact)
        for line in _bearing_on(fact, inner):
            state.facts.append(line if isinstance(line.fact, Relation) else _as_floor(line, state))
        _put_reals_in_floors(state)
        return _search(state)

    # That two integers differ is shown by supposing that they do not.
    return ground.cases(fact, fact, start) if fact.op == "!=" else start(fact, ground.having())


def _bearing_on(goal: Fact, ground: Ground) -> list[Line]:
    lines = [line for line in ground.known if compares_numbers(line.fact) or _speaks_of_remainders(line.fact)]
    lines = [line for line in lines if is_plain(line.fact)]
    facts = [line.fact for line in lines]
    names = linked_names(names_in(goal) or names_in(*facts), facts)
    return [line for line in lines if names_in(line.fact) & names]


def _as_floor(integer: Line, state: Remainders) -> Line:
    return state.floor_is(sides(integer.fact)[0], integer)


def _put_reals_in_floors(state: Remainders) -> None:
    """floor((y + j)/d) is floor((floor(y) + j)/d). One multiple y of a real serves all the floors that hold it."""
    ground, linear = state.ground, dict[int, list[tuple[Apply, Fraction, Fraction]]]()
    for atom in (atom for atom in state.atoms() if atom.op == "floor"):
        value = state.reduced(atom.args[0])[0]
        if len(value.generators) == 1 and not state.is_integer(real := value.generators[0]):
            slope, root = (part.constant for part in linear_parts(value, real) or (value, value))
            if slope and slope > 0 and root is not None:
                linear.setdefault(real, []).append((atom, slope, -root * slope))
    for real, floors in linear.items():
        scale = lcm(*((slope * shift.denominator).numerator for _, slope, shift in floors))
        finest = apply("floor", ground.term(Ratio.generator(real) * scale))
        for atom, slope, shift in floors if len(floors) > 1 else ():
            if state.generator(atom) != state.generator(finest):
                top, bottom = finest + number(shift * scale / slope), number(scale / slope)
                coarse = apply("floor", top / bottom)
                inner = ground.having(ground.theorem("integer-gap", a=bottom * (coarse + 1), b=top))
                state.facts.append(line := inner.theorem("floor-unique", x=atom.args[0], n=coarse))
                state.solve(line, atom)


def _search(state: Remainders) -> Line:
    goal = state.goal
    while True:
        if line := state.shown(goal):
            return line
        if line := state.contradiction():
            return line if goal == ABSURD else state.ground.step("absurd", goal, line)
        if not _progresses(state):
            break
    ranges = [_range(generator, ends, state) for generator, ends in state.bounds().items() if len(ends) == 2]
    narrowest = min(ranges, key=_length, default=None)
    divided = [atom.args[0] for atom in state.atoms() if atom.op == "floor"]
    divided += [argument / period for argument, period in filter(None, map(periodic_part, state.atoms()))]
    wanted = [found for term in divided if (found := _fraction(term, state))]
    most = min(denominator(wanted[0]), _MOST_CASES) if wanted else _MOST_CASES
    if narrowest and _length(narrowest) <= most:
        return _each_value(*narrowest, state)
    if wanted:
        return _by_modulus(wanted[0], lcm(*map(denominator, wanted)), state)
    if _adds_congruence(state):
        return _search(state)
    is_open = state.settled and state.difference(goal)[0].constant is None
    if is_open and (line := state.ground.having(*state.settled).prove(goal, Tier.STANDARD)):
        return line
    if _adds_bound(state):
        return _search(state)
    if divisors := factor_range(state):
        return _each_value(*divisors, state)
    raise GiveUp


def _progresses(state: Remainders) -> bool:
    """By one more rule, from an equation or for an atom."""
    if any(state.solve(line) for line in state.facts if op_of(line.fact) == "=="):
        return True
    for atom in [*state.atoms()]:
        if atom not in state.quotients and (line := state.evaluate(atom)) and state.solve(line, atom):
            state.settled.append(line)
            state.facts.append(line)
            return True
    return False


def _fraction(term: Term, state: Remainders) -> Ratio | None:
    """What keeps its floor open, if remainders can settle that."""
    value = state.reduced(term)[0]
    rest = value - state.whole_part(value)
    return rest if rest.constant is None and state.is_polynomial(rest) else None


def _length(found: Range) -> int:
    return found[2][0] - found[1][0] + 1


def _range(generator: int, ends: dict[int, tuple[Fraction, Line]], state: Remainders) -> Range:
    low, high = (state.rounded(generator, side, *ends[side]) for side in (1, -1))
    return state.ground.atom(generator), low, high


def _each_value(term: Term, low: tuple[int, Line], high: tuple[int, Line], state: Remainders) -> Line:
    """The range is halved, so that the cases do not nest deeply."""
    ground, goal = state.ground, state.goal
    if low[0] > high[0]:
        line = ground.by_form(ABSURD, gap(low[1]) - gap(high[1]) + constant(low[0] - high[0]))
        return line if goal == ABSURD else ground.step("absurd", goal, line)
    if low[0] == high[0]:
        line = ground.step("evident", Relation("==", term, number(low[0])), low[1], high[1])
        ground.learn(line)
        if not state.solve(line, state.ground.atom(_leading(term, state))):
            raise GiveUp
        return _search(state)
    middle = (low[0] + high[0]) // 2
    split = Relation("<=", term, number(middle))
    integer = ground.need(Property(term, "integer"), Tier.QUICK)

    def in_half(_: Fact, inner: Ground) -> Line:
        case = case_of(inner)
        if case.fact == split:
            return _each_value(term, low, (middle, case), state.within(inner))
        return _each_value(term, (middle + 1, tightened(case, integer, inner)), high, state.within(inner))

    return ground.cases(split, goal, in_half)


def _leading(term: Term, state: Remainders) -> int:
    """The integer that is divided, in a remainder; or else the first in the term."""
    dividend = without("-", term)
    return next(iter(state.ground.speller.number(dividend).generators), 0)


def _by_modulus(rest: Ratio, modulus: int, state: Remainders) -> Line:
    """Go on to settle a fraction: by the period of a power in it, or by cases on one of its integers."""
    ground = state.ground
    for generator in rest.generators:
        atom = ground.atom(generator)
        if is_a(atom, "^") and (base := rational_value(atom.args[0])) is not None:
            return _by_period(atom, int(base), modulus, state)
    divisor, generator = min((_least_modulus(rest, generator), generator) for generator in rest.generators)
    if divisor > _MOST_CASES:
        raise GiveUp
    atom = ground.atom(generator)
    below, above = ground.theorems("floor-bounds", x=atom / divisor)[:2]
    state.quotients.add(quotient := apply("floor", atom / divisor))
    remainder, scale = atom - divisor * quotient, constant(divisor)
    low = ground.by_form(Relation(">=", remainder, ZERO), -scale * gap(above))
    strict = ground.by_form(Relation("<", remainder, number(divisor)), scale * gap(below))
    high = tightened(strict, ground.need(Property(remainder, "integer"), Tier.QUICK), ground)
    return _each_value(remainder, (0, low), (divisor - 1, high), state)


def _least_modulus(rest: Ratio, generator: int) -> int:
    """For a square over 4, the parity is enough."""
    whole, x = denominator(rest), Ratio.generator(generator)
    for divisor in (d for d in range(2, min(whole, _MOST_CASES + 1)) if whole % d == 0):
        if denominator(rest.rewritten(generator, 1, x + divisor) - rest) == 1:
            return divisor
    return whole


def _by_period(power: Apply, base: int, modulus: int, state: Remainders) -> Line:
    seen: dict[int, int] = {}
    while (remainder := pow(base, len(seen), modulus)) not in seen:
        seen[remainder] = len(seen)
        if len(seen) > _LONGEST_PERIOD:
            raise GiveUp
    ground, (a, n), start = state.ground, power.args, seen[remainder]
    period = len(seen) - start
    if rest := _fraction(n / period, state):
        return _by_modulus(rest, period, state)
    rounds = state.reduced(n / period)[0]
    if (excess := (rounds - state.whole_part(rounds)).constant) is None:
        raise GiveUp
    r = number(start + (excess * period - start) % period)
    integer = state.integer(state.reduced((n - r) / period)[0])
    same = state.shown(Relation("==", (n - r) / period, sides(integer.fact)[0]))
    in_step = ground.equals(Property((n - r) / period, "integer"), integer, *filter(None, [same]))
    values = {"a": a, "n": n, "r": r, "s": number(start), "t": number(period), "m": number(modulus)}
    line = _as_floor(ground.having(in_step).theorem("power-period", **values), state)
    state.quotients.add(sides(line.fact)[0])
    state.solve(line, power)
    return _search(state)


def _adds_congruence(state: Remainders) -> bool:
    """An equation holds for remainders too. The modulus is one that it has no solution for, or the goal's."""
    ground = state.ground
    for line, value, _ in state.equations():
        if modulus := _obstruction(value * denominator(value)):
            whole = number(denominator(value)) * (sides(line.fact)[0] - sides(line.fact)[1])
            x, form = whole / modulus, gap(line) * constant(Fraction(denominator(value), modulus))
            if state.generator(rounded := apply("floor", x)) in state.rules:
                continue
            inner = ground.having(ground.by_form(Relation("==", x, ZERO), form))
            nought = inner.theorem("floor-unique", x=x, n=ZERO)
            state.facts.append(ground.by_form(Relation("==", x, rounded), form - gap(nought)))
            return True
    return False


def _obstruction(polynomial: Ratio) -> int | None:
    """A modulus for which it is never 0."""
    content = gcd(*(int(amount) for amount, powers in polynomial.monomials() if powers))
    if polynomial.offset % content:
        return content
    for modulus in (modulus for modulus in _MODULI if modulus ** len(polynomial.generators) <= _MOST_TESTED):
        if all(value % modulus for value in polynomial.values_below(modulus)):
            return modulus
    return None


def _adds_bound(state: Remainders) -> bool:
    """An integer in a product or a power is often no larger than the constant that this is compared with."""
    ground, bounds = state.ground, state.bounds()
    for value, _ in (state.difference(line.fact) for line in state.facts):
        size, is_curved = int(abs(value.offset)), value.num.total_degree() > 1
        for generator in value.generators if size and is_curved and state.is_polynomial(value) else ():
            sides_lacking = [side for side in (1, -1) if side not in bounds.get(generator, {})]
            for end in dict.fromkeys((isqrt(size) + 1, size)) if sides_lacking else ():
                wanted = [
                    Relation(">=", number(side) * ground.atom(generator), number(-end))
                    for side in sides_lacking
                ]
                lines = [ground.prove(fact, Tier.STANDARD, work=150) for fact in wanted if end <= _MOST_CASES]
                if lines and all(lines):
                    state.facts += filter(None, lines)
                    return True
    return False
