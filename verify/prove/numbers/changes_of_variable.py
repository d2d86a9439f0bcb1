"""Changes of variable, and ways to use up an equality among the givens."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations, product

from verify.kernel.derivatives import derivative
from verify.language.fact_terms import map_sides, names_in, sides
from verify.language.shapes import linear_form
from verify.language.substitution import substitute
from verify.language.tree import ONE, ZERO, Fact, Name, Relation, Term, apply, number, total
from verify.prove import probes
from verify.prove.context import Context, Tier
from verify.prove.numbers.goals import (
    TRANSCENDENTAL,
    Goal,
    attempt,
    on_goals,
    read_goal,
    reduced_goal,
    share_of_work,
)
from verify.prove.numbers.normal import ratios
from verify.prove.numbers.normal.ratios import Ratio
from verify.prove.numbers.ranges import constant_range, zeros
from verify.prove.proof import Proof, joined

Changes = Callable[[Goal, Name], Iterator[tuple[str, Term, Term]]]
_MAX_NAMES = 4
_MAX_GIVENS = 3
_MULTIPLES = [Fraction(0), Fraction(1, 2), Fraction(1), Fraction(2)]


@on_goals
def change_of_variable(goal: Goal) -> Proof | None:
    """If x == g(t) for t = h(x), the claim follows from itself with g(t) for x, under the givens so
    rewritten."""
    for new, meaning, same, changed in changed_goals(goal, simpler_variables, read_goal):
        proof = attempt(changed.context, changed.op, changed.term(changed.difference))
        reason = f"put {new.name} = {goal.context.show(meaning)}"
        return proof and goal.step(reason, Proof("", same.parts), proof)
    return None


def changed_goals(
    goal: Goal, changes: Changes, read: Callable[[Fact, Context], Goal | None]
) -> Iterator[tuple[Name, Term, Proof, Goal]]:
    """A new variable, what it stands for, why that can be undone, and the goal in terms of it."""
    context = goal.context
    if (
        not goal.has(*TRANSCENDENTAL)
        or len(goal.names) > _MAX_NAMES
        or not probes.is_elementary(*sides(goal.fact))
    ):
        return
    new = context.fresh("t", *sides(goal.fact), *(side for fact in context.facts for side in sides(fact)))
    for name, meaning, value in changes(goal, new):
        if not (
            same := attempt(context, "==", substitute(value, {new.name: meaning}), Name(name), Tier.STANDARD)
        ):
            continue
        put = partial(substitute, values={name: value})
        signs = [op for op in (">", "<", ">=") if attempt(context, op, meaning, tier=Tier.STANDARD)][:1]
        facts = [
            map_sides(fact, put)
            for fact in context.facts
            if name not in names_in(fact)
            or (isinstance(fact, Relation) and probes.is_elementary(*sides(fact)))
        ]
        context.search.spend(5)
        inner = Context(context.search, ()).assume(
            *(Relation(op, new, ZERO) for op in signs), *facts, defined=map(put, sides(goal.fact))
        )
        changed = read(map_sides(goal.fact, put), inner)
        if changed and len(changed.names) < max(2, len(goal.names)):
            yield new, meaning, same, changed


def simpler_variables(goal: Goal, new: Name) -> Iterator[tuple[str, Term, Term]]:
    """A name, what the new variable stands for, and the name in terms of that."""
    context, algebra = goal.context, goal.context.algebra
    arguments = {
        atom.args[0]: None for atom in goal.atoms.values() if atom.op in TRANSCENDENTAL and atom.term.names
    }
    for argument in arguments if len(arguments) == 1 else ():
        if argument.bottom.generators or len(goal.term(argument).names) > 1:
            for index in argument.generators:
                name = algebra.atoms[index].term
                if isinstance(name, Name) and max(argument.degree(index), argument.bottom.degree(index)) == 1:
                    constant, slope = (argument.top - argument.bottom * algebra.ratio(new)).coefficients(
                        index
                    )
                    yield name.name, goal.term(argument), algebra.term(-constant / slope)
    for above, below in combinations(map(Name, goal.names), 2):
        if goal.has("log") and 0 not in context.sign(below):
            yield above.name, above / below, new * below


def _equalities(context: Context, fact: Fact) -> list[Relation]:
    if not (
        isinstance(fact, Relation)
        and fact.op in ("<", "<=", ">", ">=")
        and probes.is_elementary(*sides(fact))
    ):
        return []
    found = [
        f for f in probes.elementary_facts(context, names_in(fact)) if f.op == "==" and len(names_in(f)) > 1
    ]
    return found if found and probes.plausible(context, fact) else []


def _without(context: Context, equalities: list[Relation], fact: Relation) -> Context:
    """A larger set of points, on which the fact's sides are still defined."""
    context.search.spend(3)
    kept = [known for known in context.facts if known not in equalities]
    return Context(context.search, ()).assume(*kept, defined=sides(fact))


def _by_degree(value: Ratio, context: Context) -> dict[Fraction, Ratio] | None:
    """The homogeneous parts of a polynomial in names and their roots."""
    degrees, parts = {}, defaultdict[Fraction, Ratio](lambda: ratios.ZERO)
    for index in value.generators:
        atom = context.algebra.atoms[index]
        if atom.op == "name" or not atom.term.names:
            degrees[index] = Fraction(atom.op == "name")
        elif (
            atom.op == "root"
            and atom.args[0].bottom == 1
            and len(inner := _by_degree(atom.args[0], context) or {}) == 1
        ):
            degrees[index] = min(inner) * (atom.args[1].constant or 0)
        else:
            return None
    for amount, piece in value.top.summands():
        ((_, powers),) = piece.monomials()
        parts[sum((degrees[index] * power for index, power in powers.items()), Fraction())] += piece * amount
    return parts


def homogenising(fact: Fact, context: Context) -> Proof | None:
    """Where h == 1, multiplying terms by powers of h changes nothing; done so that all have one degree, it
    gives a claim that may hold without that equality."""
    if len(equalities := _equalities(context, fact)) != 1 or not isinstance(fact, Relation):
        return None
    (equality,) = equalities
    free = _without(context, equalities, fact)
    if not free.is_defined(*sides(equality)) or not (goal := reduced_goal(fact, free)):
        return None
    given = _by_degree(free.ratio(equality.left - equality.right), free)
    parts = _by_degree(goal.core, free)
    if not given or not parts or len(given) != 2 or len(parts) < 2:
        return None
    low, high = sorted(given)
    unit = free.algebra.term(-given[high] / given[low])
    powers = {degree: number((max(parts) - degree) / (high - low)) for degree in parts}
    even = total(
        goal.term(part) * unit ** powers[d] if d != max(parts) else goal.term(part)
        for d, part in parts.items()
    )
    if (is_one := context.prove(Relation("==", unit, ONE), Tier.STANDARD)) and (
        proof := attempt(free, goal.op, even)
    ):
        return context.step(fact, f"make it homogeneous by powers of {context.show(unit)}", is_one, proof)
    return None


def multiples_of_givens(fact: Fact, context: Context) -> Proof | None:
    """If each g >= 0, then f >= 0 follows from f - sum(m*g) >= 0 with every m >= 0; where g == 0, any m
    will do."""
    goal = read_goal(fact, context) if probes.is_elementary(*sides(fact)) else None
    if not goal or goal.has(*TRANSCENDENTAL):
        return None
    givens = [
        f for f in probes.elementary_facts(context, names_in(fact)) if f.op != "!=" and len(names_in(f)) > 1
    ]
    givens = [f for f in givens if not all(part.weight == 1 for part in linear_form(f.left - f.right))]
    if not 1 <= len(givens) <= _MAX_GIVENS:
        return None
    free = _without(context, givens, goal.fact)
    terms = [f.right - f.left if "<" in f.op else f.left - f.right for f in (goal.fact, *givens)]
    columns = [
        [float(point(term)) for term in terms] for point in probes.points(free, names_in(fact, *givens))
    ]
    options = [[*_MULTIPLES, *(-m for m in _MULTIPLES if m and f.op == "==")] for f in givens]
    for multiples in product(*options):
        context.search.spend(0.02)
        margins = (row[0] - sum(m * g for m, g in zip(multiples, row[1:], strict=True)) for row in columns)
        if any(multiples) and columns and all(margin > -1e-9 for margin in margins):
            rest = terms[0] - total(number(m) * g for m, g in zip(multiples, terms[1:], strict=True) if m)
            with share_of_work(context.search, 0.2):
                proof = free.is_defined(rest) and attempt(free, goal.op, free.simplify(rest))
                return proof and goal.step(
                    f"by the givens, the difference is at least {context.show(rest)}", proof
                )
            return None
    return None


def _separated(term: Term) -> dict[str, Term] | None:
    """As a sum of functions of one name each; the constant is under the empty name."""
    parts = defaultdict(list)
    for part, amount in linear_form(term).items():
        if len(part.names) > 1:
            return None
        parts[min(part.names, default="")].append(part if amount == 1 else number(amount) * part)
    return {name: total(parts[name]) for name in sorted(parts)}


def tangent_lines(fact: Fact, context: Context) -> Proof | None:
    """If the sum of g(x) over the variables is fixed, a sum of f(x) is bounded by adding up inequalities
    f(x) - f(c) >= m*(g(x) - g(c)) in one variable; c is the point where all the variables are equal."""
    if len(equalities := _equalities(context, fact)) != 1 or not isinstance(fact, Relation):
        return None
    (equality,) = equalities
    difference = fact.left - fact.right if ">" in fact.op else fact.right - fact.left
    names, logs = sorted(names_in(equality)), apply("log", equality.left) - apply("log", equality.right)
    free = _without(context, equalities, fact)
    fixed = _separated(equality.left - equality.right)
    if not fixed and probes.seems_defined(context, logs) and free.is_defined(logs):
        fixed = _separated(free.simplify(logs))
    if (
        not (varied := _separated(difference))
        or not fixed
        or not {*varied} - {""} == {*fixed} - {""} == {*names}
    ):
        return None
    first = Name(names[0])
    diagonal = substitute(equality.left - equality.right, dict.fromkeys(names, first))
    if not free.is_defined(diagonal):
        return None
    for centre in zeros(free, free.ratio(diagonal), first.name)[::-1][:2]:
        slopes = [derivative(parts[first.name], first.name) for parts in (varied, fixed)]
        if slopes[0] is None or slopes[1] is None:
            return None
        multiplier = substitute(slopes[0] / slopes[1], {first.name: centre})
        if not context.is_defined(multiplier):
            continue
        multiplier, proofs, floors = context.simplify(multiplier), [], []
        for name in names:
            function = varied[name] - multiplier * fixed[name]
            floors.append(substitute(function, {name: centre}))
            ends = zip((">=", "<="), constant_range(context, name), strict=True)
            own = [f for f in free.facts if names_in(f) == {name} and isinstance(f, Relation)]
            alone = Context(context.search, ()).assume(
                *own, *(Relation(op, Name(name), e) for op, e in ends if e)
            )
            defined = alone.is_defined(function, floors[-1])
            if not (proof := defined and attempt(alone, ">=", alone.simplify(function - floors[-1]))):
                break
            proofs.append(proof)
        else:
            # The difference is this, plus the sum of function - floor, plus a multiple of the equality.
            rest = total(floors) + varied.get("", ZERO) - multiplier * fixed.get("", ZERO)
            if last := context.is_defined(rest) and attempt(
                context, ">=" if "=" in fact.op else ">", context.simplify(rest)
            ):
                reason = (
                    f"add up the tangent bounds at {context.show(centre)}, using {context.show(equality)}"
                )
                return context.step(fact, reason, joined(*proofs), last)
    return None
