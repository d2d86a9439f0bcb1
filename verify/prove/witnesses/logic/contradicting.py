"""Proof by contradiction, and cases on the absolute values, minima and maxima in what is known."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from typing import TypeGuard

from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, put, sizes_of
from verify.language.fact_terms import (
    as_term,
    denial,
    is_joined,
    low_and_high,
    names_in,
    operands,
    sides,
)
from verify.language.shapes import shape
from verify.language.substitution import substitute
from verify.language.term_parts import op_of
from verify.language.tree import (
    NEGATED,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Relation,
    Term,
    Unknown,
    apply,
    children,
    product,
    subterms,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.piecewise import split_of
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import UNIT, Form, gap

_MOST_UNEQUAL = 6
_HIGHEST_POWER = 3
_MOST_SPLITS = 5
_WORK = 800


def absurdity(form: Form, ground: Ground) -> Line:
    """From a form that multiplies out to 0, though its sign says that it is not."""
    return ground.by_form(ABSURD, form**2 if not form.is_strict else form if 1 in form.signs else -form)


def case_of(ground: Ground) -> Line:
    """The one assumption that opens this place. It may have been known before."""
    [case] = ground.assumed
    return ground.need(case)


def _relations(ground: Ground) -> list[Line]:
    return [line for line in ground.known if compares_numbers(line.fact)]


def quick_contradiction(ground: Ground) -> Line | None:
    """From linear arithmetic, from equations that clash, or from a product that is 0 though no factor is."""
    if line := ground.prove(ABSURD, Tier.QUICK):
        return line
    with suppress(GiveUp):
        for line in (line for line in _relations(ground) if op_of(line.fact) == "=="):
            ratio, form = ground.signed(line)
            if ratio and 0 not in (sign := ground.sign(ratio)).signs:
                return absurdity(sign - form, ground)
        unequal = [line for line in _relations(ground) if op_of(line.fact) == "!="]
        return _by_zero_product(unequal[-_MOST_UNEQUAL:], ground) if unequal else None
    return None


def _by_zero_product(unequal: list[Line], ground: Ground) -> Line | None:
    def vanishing(lines: list[Line], power: int) -> Form | None:
        gaps = (sides(line.fact)[0] - sides(line.fact)[1] for line in lines)
        ratio, zero = ground.number(product(gaps) ** power)
        return None if ratio else zero

    for power in range(1, _HIGHEST_POWER + 1):
        if vanishing(unequal, power):
            for line in unequal[:]:
                if (rest := [other for other in unequal if other is not line]) and vanishing(rest, power):
                    unequal = rest
            whole = reduce(Form.__mul__, map(gap, unequal), UNIT) ** power
            zero = vanishing(unequal, power)
            return absurdity(whole - zero, ground) if zero else None
    return None


def contradiction(ground: Ground) -> Line | None:
    if line := quick_contradiction(ground):
        return line
    with under_way(ground, contradiction):
        with suppress(GiveUp), ground.limited(work=min(_WORK, ground.quest.work / 2)):
            if line := _by_monotony(ground):
                return line
        return _by_denying(ground, Tier.QUICK) or _by_denying(ground, Tier.DEEP)


def _by_monotony(ground: Ground) -> Line | None:
    """Where a name is above or below a value, so is a logarithm or a power of it, which a given speaks of."""
    facts = [fact for line in ground.known if compares_numbers(fact := line.fact) and is_plain(fact)]
    parts = subterms(*(side for fact in facts for side in sides(fact)))
    atoms = [part for part in parts if _is_monotone(part)]
    for fact in facts:
        x, value = sorted(sides(fact), key=lambda side: not isinstance(side, Name))
        if not isinstance(x, Name) or x.name in value.names or fact.op == "==":
            continue
        if not any(x.name in atom.names for atom in atoms):
            continue
        above = Relation(">", x, value)
        if fact.op == "!=" and not any(ground.prove(case, Tier.QUICK) for case in (above, denial(above))):
            return ground.cases(above, ABSURD, lambda _, inner: _by_monotony(inner))
    found = [line for fact in facts for atom in atoms for line in _compared(atom, fact, ground)]
    if not found:
        return None
    inner = ground.having(*found)
    return quick_contradiction(inner) or _by_denying(inner, Tier.STANDARD)


def _is_monotone(term: Term) -> TypeGuard[Apply]:
    match term:
        case Apply("^", (base, exponent)):
            return bool(exponent.names) and not base.names
    return op_of(term) in ("log", "exp") and bool(term.names)


def _compared(atom: Apply, bound: Relation, ground: Ground) -> Iterator[Line]:
    x, value = sorted(sides(bound), key=lambda side: not isinstance(side, Name))
    if not (isinstance(x, Name) and x.name in atom.names - value.names) or bound.op == "==":
        return
    there = substitute(atom, {x.name: value})
    plain = ground.afresh(line for line in ground.known if op_of(line.fact) != "==")
    for op in (">", "<") if bound.op in ("!=", "<", ">") else (">=", "<="):
        if plain.prove(order := Relation(op, children(atom)[-1], children(there)[-1]), Tier.QUICK):
            low, high = low_and_high(order)
            with suppress(GiveUp):
                yield _increase(atom, low, high, "increasing" + "-strict" * ("=" not in op), plain)


def _increase(atom: Apply, low: Term, high: Term, how: str, ground: Ground) -> Line:
    if atom.op != "^":
        return ground.theorem(f"{atom.op}-{how}", x=low, y=high)
    base = atom.args[0]
    if not ground.prove(Relation(">", base, ONE), Tier.QUICK):
        low, high = high, low
    line = ground.theorem(f"exp-{how}", x=low * apply("log", base), y=high * apply("log", base))
    powers = (ground.theorem("exp-log", a=exponent, x=base) for exponent in (low, high))
    return ground.equals(Relation("<" if "strict" in how else "<=", base**low, base**high), line, *powers)


def _by_denying(ground: Ground, tier: Tier) -> Line | None:
    """The opposite of one known fact, from the others. The latest are tried first."""
    for line, opposite in _deniable(ground):
        others = ground.afresh(other for other in ground.known if other is not line)
        if shown := others.prove(opposite, tier, work=min(_WORK, ground.quest.work / 2)):
            return ground.step("tautology", ABSURD, line, shown)
    return None


def _deniable(ground: Ground) -> Iterator[tuple[Line, Fact]]:
    for line in reversed(ground.known):
        if isinstance(line.fact, Relation) and line.fact.op in NEGATED:
            yield line, denial(line.fact)
        elif is_joined(whole := as_term(line.fact)) and operands(whole)[1] == ABSURD:
            yield line, operands(whole)[0]


def is_plain(*facts: Fact) -> bool:
    parts = subterms(*(side for fact in facts for side in sides(fact)))
    return not any(shape(part) or isinstance(part, Binder | Unknown) for part in parts)


def _needs_undoing(fact: Fact) -> bool:
    return op_of(fact) in ("==", "!=") or any(map(_is_monotone, subterms(*sides(fact))))


def by_contradiction(fact: Fact, ground: Ground) -> Line | None:
    """Where a given would have to be solved first, which the other methods do not do."""
    if not (compares_numbers(fact) and fact != ABSURD and is_plain(fact)):
        return None
    stated = [line.fact for line in _relations(ground) if line.kind in ("given", "assume")]
    if not any(map(_needs_undoing, filter(is_plain, stated))):
        return None

    def in_each(goal: Fact, inner: Ground) -> Line | None:
        if goal in inner.assumed:
            return case_of(inner)
        line = contradiction(inner) if is_outermost else quick_contradiction(inner)
        return line and inner.step("absurd", goal, line)

    is_outermost = ground.quest.depth == 1
    with under_way(ground, by_contradiction):
        return ground.cases(fact, fact, in_each) if is_outermost or fact.op == "!=" else None


def by_excluded_value(fact: Fact, ground: Ground) -> Line | None:
    """A name is not 0 if a given about matrices would then be false, as norm(I - w*A) < 1 would."""
    if not compares_numbers(fact) or (fact.op, fact.right) != ("!=", ZERO) or not isinstance(fact.left, Name):
        return None
    for line in ground.known:
        known = line.fact
        if line.kind != "given" or not compares_numbers(known) or known.op not in ("<", ">", "!="):
            continue
        if fact.left.name not in names_in(known) or not sizes_of(known):
            continue
        there = put(known, {fact.left.name: ZERO})
        assert isinstance(there, Relation)
        if false := ground.prove(denial(there), work=_WORK / 4):
            inner = ground.assume(denial(fact))
            absurd = inner.step("tautology", ABSURD, inner.equals(there, line, case_of(inner)), false)
            shown = inner.step("absurd", fact, absurd)
            return ground.cases(fact, fact, lambda _, part, shown=shown: part.lookup(fact) or shown)  # type: ignore[misc]
    return None


def by_known_cases(fact: Fact, ground: Ground) -> Line | None:
    """An equation with absolute values in it says something plain in each of their cases."""
    if not (compares_numbers(fact) and is_plain(fact)):
        return None
    related = (line.fact for line in _relations(ground) if line.kind != "theorem" and is_plain(line.fact))
    near = (known for known in related if fact == ABSURD or names_in(known) & names_in(fact))
    terms = [side for known in near for side in sides(known)]
    for split in filter(None, map(split_of, subterms(*terms))):
        if not any(ground.prove(case, Tier.QUICK) for case in (split, denial(split))):
            with under_way(ground, by_known_cases, _MOST_SPLITS):
                return ground.cases(split, fact, _in_case)
    return None


def _in_case(fact: Fact, ground: Ground) -> Line | None:
    if line := quick_contradiction(ground):
        return line if fact == ABSURD else ground.step("absurd", fact, line)
    return ground.prove(fact, Tier.QUICK) or by_known_cases(fact, ground) or ground.prove(fact)
