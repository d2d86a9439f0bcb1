"""Doing the same to both sides: factors, logarithms, exponentials, powers, sines."""

from __future__ import annotations

from collections.abc import Iterator
from math import lcm

from verify.language.tree import ONE, PI, ZERO, Fact, Relation, Term, apply
from verify.prove import probes
from verify.prove.context import Context, Tier
from verify.prove.numbers.goals import Goal, attempt, on_goals, share_of_work
from verify.prove.numbers.normal import ratios
from verify.prove.numbers.normal.atoms import is_scalar_relation
from verify.prove.numbers.normal.ratios import Ratio
from verify.prove.proof import Proof, joined

_MAX_POWER = 6


@on_goals
def factor_signs(goal: Goal) -> Proof | None:
    """A product F*G is not negative if G >= 0 where F > 0 and G <= 0 where F < 0; it is positive if these are
    strict and F is never 0."""
    context, factors = goal.context, goal.core.factors[1]
    if len(factors) < 2 and factors[0][1] == 1:
        return None
    factor = factors[0][0] ** factors[0][1]
    first, rest = goal.term(factor), goal.term(goal.core / factor)
    proofs = [attempt(context, "!=", goal.term(factors[0][0]))] if goal.op == ">" else []
    for where, never, op in ((">", "<=", goal.op), ("<", ">=", goal.op.replace(">", "<"))):
        if not all(proofs):
            return None
        condition = Relation(where, first, ZERO)
        if not (proof := attempt(context, never, first)):
            inner = attempt(context.assume(condition), op, rest)
            proof = inner and Proof(f"where {context.show(condition)}:", (inner,))
        proofs.append(proof)
    if not all(proofs):
        return None
    reason = f"the difference has the sign of the product of {context.show(first)} and {context.show(rest)}"
    return goal.step(reason, *filter(None, proofs))


def _isolations(goal: Goal, op: str) -> Iterator[tuple[int, Ratio, Ratio]]:
    """The core as larger - smaller, where one of the two holds an atom of this kind and the other does
    not."""
    for index, atom in reversed(goal.atoms.items()):
        parts = goal.core.coefficients(index)
        if atom.op == op and atom.term.names and not any(parts[1:-1]):
            with_atom = goal.core - parts[0]
            seen = probes.seen_signs(goal.context, goal.term(with_atom))
            if -1 not in seen:
                yield index, with_atom, -parts[0]
            elif 1 not in seen:
                yield index, parts[0], -with_atom


def _where_positive(context: Context, term: Term) -> Context:
    positive = Relation(">", term, ZERO)
    if attempt(context, ">", term, tier=Tier.STANDARD):
        context.learn(positive)
        return context
    return context.assume(positive)


@on_goals
def logarithms(goal: Goal) -> Proof | None:
    """If a > 0, then a >= b holds where b <= 0, and elsewhere follows from log(a) >= log(b)."""
    context = goal.context
    for big, small in sides_for_logarithms(goal):
        with share_of_work(context.search, 0.85):
            if positive := attempt(context, ">", big):
                context.learn(Relation(">", big, ZERO))
                inner = _where_positive(context, small)
                logs = inner.simplify(apply("log", big) - apply("log", small))
                if proof := attempt(inner, goal.op, logs):
                    compared = context.show(Relation(goal.op, big, small))
                    return goal.step(f"take logarithms in {compared}", positive, proof)
    return None


def sides_for_logarithms(goal: Goal) -> Iterator[tuple[Term, Term]]:
    """The core as larger - smaller, where their logarithms are simpler than they are."""
    context = goal.context
    for index, larger, smaller in _isolations(goal, "exp"):
        big, small = goal.term(larger), goal.term(smaller)
        is_power = any(context.algebra.atoms[i].op == "log" for i in goal.atoms[index].depends)
        # A logarithm of a sum of exponentials is no simpler.
        sums = [f for side in (larger, smaller) for f, _ in side.factors[1] if len(f.num) > 1]
        if any(goal.atoms[i].op == "exp" and goal.atoms[i].term.names for f in sums for i in f.generators):
            continue
        if goal.has("sin", "cos") and not is_power:
            continue
        argument = goal.atoms[index].args[0]
        if (
            len(goal.names) == 1
            and not is_power
            and argument.bottom == 1
            and argument.num.total_degree() == 1
        ):
            continue  # derivatives deal with a plain exp(x) directly
        yield big, small


@on_goals
def exponentials(goal: Goal) -> Proof | None:
    """exp is increasing, so a >= 0 follows from exp(m*a) >= 1 for any m > 0."""
    context = goal.context
    if (scaled := sum_of_logarithms(goal)) is None:
        return None
    only_logs = all(atom.op == "log" or not atom.term.names for atom in goal.atoms.values())
    raised = apply("exp", goal.term(scaled))
    tier = Tier.DEEP if only_logs and not goal.has("exp") else Tier.STANDARD
    if proof := attempt(context, goal.op, context.simplify(raised), ONE, tier):
        return goal.step(f"take the exponential of {context.show(goal.term(scaled))} {goal.op} 0", proof)
    return None


def sum_of_logarithms(goal: Goal) -> Ratio | None:
    """A positive multiple of the core in which each logarithm has a whole coefficient."""
    logs = [index for index, atom in goal.atoms.items() if atom.op == "log"]
    weights = [goal.core.coefficients(index)[1:] for index in logs]
    amounts = [weight[0].constant for weight in weights if len(weight) == 1 and weight[0].constant]
    if not goal.has("log") or len(amounts) < len(logs) or not logs:
        return None
    scaled = goal.core / min(map(abs, amounts))
    return scaled * lcm(*((amount / min(map(abs, amounts))).denominator for amount in amounts))


@on_goals
def powers_of_sides(goal: Goal) -> Proof | None:
    """If a >= 0, then a >= b follows from a^k >= b^k, for a whole k >= 1; and likewise with >."""
    context, algebra = goal.context, goal.context.algebra
    roots = {
        i: algebra.relations[i][0] for i, a in goal.atoms.items() if a.op == "root" and i in algebra.relations
    }
    if not goal.has("root") or not roots:
        return None
    if any(atom.op in ("log", "asin", "atan") and atom.term.names for atom in goal.atoms.values()):
        return None  # a derivative removes these, but not their squares
    splits = [(roots[index], a, b) for index, a, b in _isolations(goal, "root") if index in roots]
    pieces = [piece * amount for amount, piece in goal.core.summands()]
    above = sum((piece for piece in pieces if piece.lead > 0), ratios.ZERO)
    splits.append((lcm(*roots.values()), above, above - goal.core))

    def roots_in(value: Ratio) -> int:
        monomials = [powers for _, powers in value.monomials()]
        kinds = {tuple(i for i in powers if algebra.atoms[i].op == "root") for powers in monomials}
        return len(kinds - {()})

    raised = [(k, a, b, algebra.reduced(a**k - b**k)) for k, a, b in splits if k <= _MAX_POWER]
    for power, larger, smaller, rest in sorted(raised, key=lambda split: roots_in(split[3]))[:2]:
        if roots_in(rest) > roots_in(goal.core):
            continue
        big, small = goal.term(larger), goal.term(smaller)
        with share_of_work(context.search, 0.7):
            inner = context
            if not probes.plausible(context, Relation(goal.op, goal.term(rest), ZERO)):
                inner = context.assume(Relation(">=", small, ZERO))  # elsewhere a >= 0 > b
            if (sign := attempt(context, ">=", big)) and (proof := attempt(inner, goal.op, goal.term(rest))):
                compared = context.show(Relation(goal.op, big, small))
                where = "" if inner is context else ", where its right side is not negative"
                return goal.step(f"raise {compared} to the power {power}{where}", sign, proof)
    return None


def equal_angles(fact: Fact, context: Context) -> Proof | None:
    """If sin(d) == 0 and -pi < d < pi, then d == 0."""
    if not (isinstance(fact, Relation) and fact.op == "==" and is_scalar_relation(fact)):
        return None
    gap = fact.left - fact.right
    atoms = [context.algebra.atoms[index] for index in context.ratio(gap).generators]
    if not any(atom.op in ("asin", "atan") for atom in atoms) or not probes.plausible(context, fact):
        return None
    scale = lcm(*(amount.denominator for amount, _ in context.ratio(gap).summands()))
    angle = context.simplify(gap * scale)
    facts = [Relation("==", apply("sin", angle), ZERO), Relation("<", angle, PI), Relation(">", angle, -PI)]
    proof = context.prove_all(facts, Tier.STANDARD)
    return proof and context.step(
        fact, f"{context.show(angle)} is between -pi and pi, and its sine is 0", proof
    )


def by_inequalities(fact: Fact, context: Context) -> Proof | None:
    """a == b follows from a <= b and a >= b; a != b follows from a < b, and from a > b."""
    if not (isinstance(fact, Relation) and fact.op in ("==", "!=") and is_scalar_relation(fact)):
        return None
    if not probes.is_elementary(fact.left, fact.right) or not probes.plausible(context, fact):
        return None
    with share_of_work(context.search, 0.4):
        if fact.op == "!=":
            proof = attempt(context, ">", fact.left, fact.right) or attempt(
                context, "<", fact.left, fact.right
            )
        else:
            below = attempt(context, "<=", fact.left, fact.right)
            proof = (
                below and (above := attempt(context, ">=", fact.left, fact.right)) and joined(below, above)
            )
        return proof and context.step(fact, "by comparing the sides", proof)
    return None
