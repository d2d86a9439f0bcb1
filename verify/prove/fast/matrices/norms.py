"""Statements about norms, extreme eigenvalues, traces and determinants, from the trusted rules."""

from __future__ import annotations

from collections.abc import Iterator

from verify.language.fact_terms import map_sides, sides
from verify.language.shapes import dimensions, shape
from verify.language.substitution import replace
from verify.language.tree import (
    FLIPPED,
    MATRIX_MEASURES,
    ONE,
    ZERO,
    Apply,
    Fact,
    Property,
    Relation,
    Term,
    apply,
    product,
    subterms,
)
from verify.prove.decompositions import factors, transpose
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.context import Context
from verify.prove.fast.matrices.matrix_forms import same
from verify.prove.fast.matrices.rule_uses import RuleUse, Suggestion
from verify.prove.fast.matrices.triggers.by_term import PLANS, Plan
from verify.prove.fast.numbers.constraints import Constraints
from verify.prove.fast.numbers.goals import at_most
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.fast.numbers.normal.signs import SIGNS_OF
from verify.prove.fast.proof import Proof

_MAX_USES = 24
_WORK = 1_800  # in all, for a claim; a sub-goal gets less
_SOLVER_WORK = 100
_OF_THE_SPECTRUM = ("rho", "lambda_max", "lambda_min", "det")
_BY_DETERMINANT = {"!=": "invertible", ">": "positive definite", ">=": "positive semidefinite"}


def _measures(*terms: Term) -> list[Term]:
    parts = subterms(*terms, under_binders=False)
    return [part for part in parts if isinstance(part, Apply) and part.op in (*MATRIX_MEASURES, "scalar")]


def trusted_rules(fact: Fact, context: Context) -> Proof | None:
    """The rules are applied to the matrices in the statement, each with its hypotheses proved; the
    statement must then follow from their conclusions by the other methods."""
    if not is_scalar_relation(fact):
        return None
    stated = [side for known in context.facts if is_scalar_relation(known) for side in sides(known)]
    if not _measures(*sides(fact)) and (context.search.depth > 2 or not _measures(*stated)):
        return None
    assert isinstance(fact, Relation)
    with at_most(context.search, _WORK / context.search.depth):
        return next(filter(None, map(_Attempt(fact, context, stated).follow, PLANS)), None)
    return None


class _Attempt:
    def __init__(self, fact: Relation, context: Context, stated: list[Term]) -> None:
        self.fact, self.context, self.stated = fact, context, stated
        self.justified: dict[Suggestion, RuleUse | None] = {}
        self.asked: set[frozenset[Fact]] = {frozenset()}

    def follow(self, plan: Plan) -> Proof | None:
        fact, context = self.fact, self.context
        uses: list[RuleUse] = []
        for triggers in plan:
            found = (side for use in uses for known in use.conclusions for side in sides(known))
            seen = list(dict.fromkeys([*_measures(*sides(fact), *self.stated, *found), *sides(fact)]))
            new = []
            for trigger in triggers:
                for term in seen:
                    try:
                        new += [self._justify(idea) for idea in trigger(term, seen, context)]
                    except GiveUp:
                        continue
            uses = list(dict.fromkeys([*uses, *filter(None, new)]))[:_MAX_USES]
            if proof := self._by_values(uses):
                return proof
            # The first plan evaluates step by step; there z3 has its turn at the end.
            if plan is not PLANS[0] and (proof := self._by_solver(uses)):
                return proof
        return self._by_solver(uses)

    def _justify(self, idea: Suggestion) -> RuleUse | None:
        if idea not in self.justified:
            self.context.search.spend(1)
            self.justified[idea] = idea.justify(self.context, Tier.STANDARD)
        return self.justified[idea]

    def _by_values(self, uses: list[RuleUse]) -> Proof | None:
        """When the rules give a value to each norm, eigenvalue and determinant in the goal."""
        values: dict[Term, tuple[Term, list[RuleUse]]] = {}
        equations = list(_equations(uses))
        for _ in range(len(uses)):
            for term, value, use in equations:
                inner = _unknowns(value)
                if term not in values and all(part in values for part in inner):
                    needed = [use, *(other for part in inner for other in values[part][1])]
                    values[term] = replace(value, {part: values[part][0] for part in inner}), needed
        wanted = _unknowns(*sides(self.fact))
        if not wanted or not all(term in values for term in wanted):
            return None
        goal = map_sides(self.fact, lambda side: replace(side, {term: values[term][0] for term in wanted}))
        self.context.vouch(*sides(goal))
        proof = self.context.prove(goal, work=_WORK / 2)
        needed = list(dict.fromkeys(use for term in wanted for use in values[term][1]))
        return proof and self.context.step(self.fact, "as follows", *(use.proof for use in needed), proof)

    def _by_solver(self, uses: list[RuleUse]) -> Proof | None:
        fact, conclusions = self.fact, [known for use in uses for known in use.conclusions]
        if (key := frozenset(conclusions)) in self.asked:
            return None
        self.asked.add(key)
        # A context of its own keeps the conclusions' atoms out of later attempts.
        scratch = self.context.assume(
            defined=[side for known in (fact, *conclusions) for side in sides(known)]
        )
        try:
            difference = scratch.ratio(fact.left) - scratch.ratio(fact.right)
            literals = {
                use: [
                    (scratch.ratio(known.left) - scratch.ratio(known.right), SIGNS_OF[known.op])
                    for known in use.conclusions
                    if isinstance(known, Relation) and is_scalar_relation(known)
                ]
                for use in uses
            }

            def follows(chosen: list[RuleUse], work: int) -> bool:
                also = [literal for use in chosen for literal in literals[use]]
                return Constraints(scratch, difference, SIGNS_OF[fact.op], also).impossible_to_fail(work)

            self.context.search.spend(3 * len(conclusions))
            if not follows(uses, _SOLVER_WORK):
                return None
            for use in reversed(uses):  # a reader should meet only what the proof needs
                fewer = [other for other in uses if other is not use]
                if self.context.search.work > _SOLVER_WORK and follows(fewer, _SOLVER_WORK // 5):
                    uses = fewer
        except GiveUp:
            return None
        reason = "from the following, in real arithmetic (z3)"
        return self.context.step(fact, reason, *(use.proof for use in uses))


def _unknowns(*terms: Term) -> list[Term]:
    """What only a rule can evaluate."""
    return [
        part
        for part in _measures(*terms)
        if isinstance(part, Apply)
        and part.op not in ("scalar", "trace", "frobenius")
        and not (part.op == "norm" and ONE in dimensions(part.args[0]))
    ]


def _equations(uses: list[RuleUse]) -> Iterator[tuple[Term, Term, RuleUse]]:
    for use in uses:
        for known in use.conclusions:
            if isinstance(known, Relation) and known.op == "==":
                for term, value in (sides(known), sides(known)[::-1]):
                    if term in _unknowns(term):
                        yield term, value, use


def signs_of_measures(fact: Fact, context: Context) -> Proof | None:
    """The determinant is not 0 for an invertible matrix, positive for a definite one, and not negative for a
    semidefinite one. If A is positive definite and x is not 0, then x^T*x and x^T*A*x are positive."""
    if not (isinstance(fact, Relation) and ZERO in sides(fact)):
        return None
    term, op = (fact.left, fact.op) if fact.right == ZERO else (fact.right, FLIPPED[fact.op])
    routes: list[list[Fact]] = []
    match term:
        case Apply("det", (matrix,)) if op in _BY_DETERMINANT:
            routes = [[Property(matrix, _BY_DETERMINANT[op])]]
        case Apply("norm" | "frobenius", (matrix,)) if op in (">", "!="):
            routes = [[_is_not_zero(matrix)]]
        case Apply("scalar" | "trace", (matrix,)) if op in (">", "!="):
            scale, matrices = factors(matrix)
            if scale == ONE and len(matrices) > 1 and same(transpose(matrices[0]), matrices[-1], context):
                core = [Property(product(matrices[1:-1]), "positive definite")] if matrices[1:-1] else []
                routes = [[*core, _is_not_zero(matrices[-1])]]
    proof = next(filter(None, map(context.prove_all, routes)), None)
    return proof and context.step(fact, f"since {' and '.join(map(context.show, routes[0]))}", proof)


def _is_not_zero(matrix: Term) -> Fact:
    return Relation("!=", matrix, apply("zeros", *dimensions(matrix)))


def equal_arguments(fact: Fact, context: Context) -> Proof | None:
    """A function of a matrix has equal values at equal matrices; a function of its eigenvalues, at equal
    spectra."""
    match fact:
        case Relation("==", Apply(op, (left,)), Apply(other, (right,))) if (
            op == other and op in MATRIX_MEASURES
        ):
            if shape(left) == shape(right) and (proof := context.prove(Relation("==", left, right))):
                return context.step(fact, "the matrices are equal", proof)
            spectra = Relation("==", apply("eig", left), apply("eig", right))
            if op in _OF_THE_SPECTRUM and shape(left) == shape(right) and (proof := context.prove(spectra)):
                return context.step(fact, "the eigenvalues are the same", proof)
    return None
