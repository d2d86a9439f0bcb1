"""Whether a refuted step is very likely a slip: one edit mends it, and the text offers no excuse."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

from verify.errors import InputError
from verify.judging.results import Result
from verify.language.edits import single_edits
from verify.language.fact_terms import terms_of
from verify.language.latex.together import names_of
from verify.language.printer import show
from verify.language.problem import Problem, build_problem
from verify.language.shapes import shape
from verify.language.substitution import fresh
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Binder,
    Chain,
    Definition,
    Given,
    MatrixDeclaration,
    Name,
    Number,
    Property,
    Relation,
    Statement,
    Term,
    apply,
    children,
    subterms,
)
from verify.numeric.attack import attack
from verify.numeric.sampling import Draw
from verify.numeric.trials import Trials
from verify.scan.asking import ask
from verify.scan.questions import Question

_MAX_EDITS = 400
_MAX_EXCUSES = 40
_SMALLEST_SLIP = 10  # nodes; a shorter equation, such as AB = BA or x = -x, is a statement about its letters
_LEAST_POINTS = 10
_GLANCE = [Draw("simple", reach, plan) for plan, reach in enumerate((1, 2, 1, 0, 2, 1))]
_GLANCE_WORK = 20_000


def likely_edit(question: Question, problem: Problem) -> tuple[str, Result] | None:
    """The likeliest edit after which the step is true, and the verdict on the edited step."""
    for description, edited in islice(_edits(question, problem), _MAX_EDITS):
        try:
            candidate = build_problem(edited, problem.givens)
        except InputError:
            continue
        trivial = any(isinstance(link, Relation) and link.left == link.right for link in candidate.links)
        if trivial or candidate.links == problem.links or not _survives(candidate):
            continue
        result = ask(edited, problem.givens)
        confirmed = result.verdict == "checked" and _withstands(candidate)
        if result.verdict in ("proved", "conditional") or confirmed:
            return description, result
    return None


def _withstands(problem: Problem) -> bool:
    found = attack(problem, thorough=True)
    return not (found.counterexample or found.doubt or found.false_near)


def _survives(problem: Problem) -> bool:
    trials = Trials(problem)
    if any((trial := trials.attempt(how, _GLANCE_WORK)) and trial.refutes for how in _GLANCE):
        return False  # as nearly every edit is, at a small part of an attack's cost
    found = attack(problem, thorough=False)
    return not found.counterexample and found.points >= (_LEAST_POINTS if problem.variables else 1)


def _edits(question: Question, problem: Problem) -> Iterator[tuple[str, Statement]]:
    """An inequality may rest on any hypothesis, so only its direction is doubted, unless all are given."""
    statement = question.statement
    if not isinstance(statement, Chain) or statement.ops == ("!=",):
        return
    left, right = statement.terms
    has_names = bool(left.names or right.names)
    has_matrices = any(variable.shape for variable in problem.variables)
    if statement.ops == ("==",):
        is_assignment = (
            isinstance(left, Name) or isinstance(right, Name) or (has_names and ZERO in (left, right))
        )
        if is_assignment or (has_names and left.weight + right.weight < _SMALLEST_SLIP):
            return
        if any(isinstance(part, Number) and part.value.denominator != 1 for part in (left, right)):
            return  # a rounded value
        kinds = ["sign", "factor of 2", "off by one", *["transpose", "order of factors"] * has_matrices]
    elif question.authored or not has_names:
        kinds = ["direction", "sign", "factor of 2", "off by one"]
    elif left.names and right.names and left.weight + right.weight >= _SMALLEST_SLIP:
        kinds = ["direction"]
    else:
        return
    for description, edited in single_edits(statement):
        loosened = isinstance(edited, Chain) and edited.ops == (f"{statement.ops[0]}=",)
        if description.startswith(tuple(kinds)) and not loosened:
            yield description, edited
    if statement.ops == ("==",):
        shared = sorted(left.names & right.names)
        for old, new, changed in _misprints(right, shared):
            yield f"misprint: {show(old)} becomes {show(new)}", Chain((left, changed), statement.ops)
        for old, new, changed in _misprints(left, shared):
            yield f"misprint: {show(old)} becomes {show(new)}", Chain((changed, right), statement.ops)


def _misprints(term: Term, names: Sequence[str]) -> Iterator[tuple[Term, Term, Term]]:
    """One of these letters for another, or a lost square or inverse: old, new, and the whole term."""
    if isinstance(term, Name) and term.name in names:
        yield from ((term, Name(name), Name(name)) for name in names if name != term.name)
    if isinstance(term, Name) or (isinstance(term, Apply) and term.op == "norm"):
        yield from ((term, term**power, term**power) for power in (2, -1))
    parts = children(term)
    for index, part in enumerate(parts):
        for old, new, changed in _misprints(part, names):
            edited = (*parts[:index], changed, *parts[index + 1 :])
            if isinstance(term, Binder):
                yield old, new, Binder(term.op, term.bound, edited[0], edited[1:])
            elif isinstance(term, Apply):
                yield old, new, Apply(term.op, edited)


def excuse(question: Question, givens: Sequence[Given]) -> str | None:
    """Something that the text says or hints at, under which the step is no longer refuted."""
    own = names_of([question.statement, *givens])
    for hypotheses in islice(_hypotheses(question, givens), _MAX_EXCUSES):
        try:
            alone = ask(hypotheses[0], givens, prove=False) if isinstance(hypotheses[0], Chain) else None
            if alone and alone.points and not alone.refutation:
                continue  # what is true anyway excuses nothing
            excused = ask(question.statement, [*givens, *hypotheses], prove=False).verdict != "refuted"
        except InputError:
            excused = names_of(hypotheses) <= own
        if excused:
            return ", ".join(map(show, hypotheses))
    return None


def _hypotheses(question: Question, givens: Sequence[Given]) -> Iterator[Sequence[Given]]:
    yield from _structures(question, givens)
    defined = {given.name for given in givens if isinstance(given, Definition)}
    substitutions: dict[str, Definition] = {}
    for equation in reversed(question.equations):
        left, right = equation.terms
        if isinstance(left, Name) and left.name not in defined | right.names:
            if Definition(left.name, right) not in givens:
                yield [Definition(left.name, right)]
            if not right.names & substitutions.keys():
                substitutions.setdefault(left.name, Definition(left.name, right))
        elif equation != question.statement:
            yield [equation]
    if len(substitutions) > 1:
        yield list(substitutions.values())


def _structures(question: Question, givens: Sequence[Given]) -> Iterator[Sequence[Given]]:
    """The special kinds of matrix and vector that the text has mentioned, which any letter might be."""
    defined = {given.name for given in givens if isinstance(given, Definition)}
    declared = [g for g in givens if isinstance(g, MatrixDeclaration) and g.name not in defined]
    squares = [given for given in declared if given.rows == given.columns]
    vectors = [given for given in declared if given.columns == ONE]

    taken = names_of([question.statement, *givens], bound=True)

    def mentioned(*words: str) -> bool:
        return not question.structures.isdisjoint(words)

    def each(name: str, among: Sequence[MatrixDeclaration] = squares) -> list[Given]:
        return [Property(Name(matrix.name), name) for matrix in among]

    if guessed := [matrix for matrix in squares if matrix.name in question.guessed]:
        yield [
            Definition(m.name, Name(fresh(f"{m.name}_number", taken)) * apply("I", m.rows)) for m in guessed
        ]
    if squares and mentioned("symmetr", "definite", "laplacian", "hessian", "covariance"):
        yield each("symmetric")
    if squares and mentioned("commut"):
        yield each("diagonal")
    if mentioned("diagonal"):
        yield from ([given] for given in each("diagonal"))
    if mentioned("skew"):
        yield from ([given] for given in each("skew-symmetric"))
    if mentioned("orthogonal", "orthonormal", "unitary", "perpendicular", "permutation", "rotation"):
        yield from ([given] for given in each("orthogonal"))
    if mentioned("orthogonal", "orthonormal", "perpendicular"):
        products = (
            p for p in subterms(*terms_of(question.statement)) if isinstance(p, Apply) and p.op == "*"
        )
        crossed = [Name(u.name).T * Name(v.name) for u, v in combinations(vectors, 2) if u.rows == v.rows]
        crossed += [p for p in products if _is_inner_product(p, givens) and p not in crossed]
        yield from ([Chain((product, ZERO), ("==",))] for product in crossed)
    if mentioned("project", "idempotent"):
        for matrix in squares:
            line = Name(fresh("line", taken))
            onto = Definition(matrix.name, line * line.T / (line.T * line))
            yield [MatrixDeclaration(line.name, matrix.rows, ONE), onto]
    if mentioned("unit ", "normali", "orthonormal"):
        yield from ([Chain((apply("norm", Name(vector.name)), ONE), ("==",))] for vector in vectors)


def _is_inner_product(term: Apply, givens: Sequence[Given]) -> bool:
    left, right = term.args
    if not (isinstance(left, Apply) and left.op == "T") or left.args[0] == right:
        return False
    try:
        (link,) = build_problem(Chain((term, ZERO), ("==",)), givens).links
    except InputError:
        return False
    return isinstance(link, Relation) and shape(link.left) is None
