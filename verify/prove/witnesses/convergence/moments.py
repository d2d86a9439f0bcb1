"""The laws of a mean: it is a combination of moments of monomials, which conditioning may break up further."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile

from verify.kernel.expectation_steps import (
    independent_terms,
    is_function_of,
    linear_places,
    mean,
    parts_of_mean,
    separates,
)
from verify.kernel.normal_form import Matrix
from verify.kernel.premises import Line
from verify.kernel.settled_terms import settle
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, shape
from verify.language.tree import (
    ONE,
    OUTCOME,
    ZERO,
    Apply,
    Binder,
    Relation,
    Term,
    apply,
    children,
    number,
    product,
    subterms,
)
from verify.language.unknowns import TERMS, drawn_by
from verify.prove.effort import Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.cofactors import is_equation
from verify.prove.witnesses.normalising import is_recurrence
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spelling import signed_sum

Conditions = Sequence[Term]


def means_in(*terms: Term) -> list[Term]:
    """Those that stand under no binder."""
    return [part for part in subterms(*terms, under_binders=False) if parts_of_mean(part)]


def values_in(*terms: Term) -> set[Term]:
    """The random variables, and the terms of sequences."""
    return {part for part in subterms(*terms) if isinstance(part, Apply) and part.op == "value"}


def indices_drawn(ground: Ground) -> set[Term]:
    """Those whose distribution is known."""
    return {drawn for line in ground.known if (drawn := drawn_by(sides(line.fact)[0]))}


def conditions_witness(conditions: Conditions) -> dict[str, dict[str, Term]]:
    return {"conditions": {str(k): term for k, term in enumerate(conditions, 1)}} if conditions else {}


def in_the_mean(line: Line, left: Term, right: Term, conditions: Conditions, ground: Ground) -> Line:
    """The relation between these means of the line's sides."""
    assert isinstance(line.fact, Relation)
    fact, witness = Relation(line.fact.op, left, right), conditions_witness(conditions)
    return ground.step("expectation", fact, by=lambda *_: line, formula=line.fact, **witness)


def averaged(line: Line, conditions: Conditions, ground: Ground) -> Line:
    left, right = (t if is_function_of(t, conditions) else mean(t, conditions) for t in sides(line.fact))
    return in_the_mean(line, left, right, conditions, ground)


def pushed(body: Term, conditions: Conditions) -> Term:
    """Its mean, taken as far inside as linearity allows."""
    if is_function_of(body, conditions):
        return body
    if not (places := linear_places(body, conditions)):
        return mean(body, conditions)
    parts = [pushed(part, conditions) if k in places else part for k, part in enumerate(children(body))]
    if isinstance(body, Binder):
        return Binder(body.op, body.bound, parts[0], body.args)
    assert isinstance(body, Apply)
    return apply(body.op, *parts)


def matrix_factors(term: Term) -> list[Term]:
    is_product = isinstance(term, Apply) and term.op == "*" and all(map(shape, term.args))
    return [factor for arg in children(term) for factor in matrix_factors(arg)] if is_product else [term]


def _regrouped(word: Term, conditions: Conditions) -> Term:
    """A product of matrices, with brackets around what stands between its fixed ends."""
    if isinstance(word, Apply) and word.op in ("scalar", "trace", "entry"):
        return apply(word.op, _regrouped(word.args[0], conditions), *word.args[1:])
    if is_function_of(word, conditions):
        return word
    factors = matrix_factors(word)
    start, end = (
        len([*takewhile(lambda factor: is_function_of(factor, conditions), run)])
        for run in (factors, factors[::-1])
    )
    end = len(factors) - end
    return product([*factors[:start], product(factors[start:end]), *factors[end:]])


def by_monomials(ratio: Ratio, varies: Callable[[Term], bool], ground: Ground) -> dict[Term, Ratio]:
    """The fixed coefficient of each monomial in the atoms that vary."""
    random = {g for g in ratio.generators if varies(ground.atom(g))}
    below = Ratio.of(1)
    for factor, power in ratio.bottom.factors[1] if ratio.bottom.constant is None else ():
        if not random.isdisjoint(factor.generators):
            below *= factor**power
    found: dict[Term, Ratio] = {}
    for value, powers in ratio.top.monomials():
        coefficient, monomial = Ratio.of(value) * below / ratio.bottom, Ratio.of(1) / below
        for generator, power in powers.items():
            if generator in random:
                monomial *= Ratio.generator(generator) ** power
            else:
                coefficient *= Ratio.generator(generator) ** power
        term = ground.term(monomial)
        found[term] = coefficient + found.get(term, 0)
    return found


def _spread(value: Matrix, conditions: Conditions, ground: Ground) -> Term:
    """As a sum of monomials, each with its fixed factors outermost."""
    parts = []
    for word, ratio in value.words.items():
        letters = [_regrouped(ground.speller.word_term(word, value.rows), conditions)]
        monomials = by_monomials(ratio, lambda atom: not is_function_of(atom, conditions), ground)
        for monomial, coefficient in monomials.items():
            factors = [ground.term(coefficient), _regrouped(monomial, conditions)]
            factors += letters * ((value.rows, value.columns) != (ONE, ONE))
            fixed = [factor for factor in factors if is_function_of(factor, conditions)]
            random = [product(f for f in factors if f not in fixed)]
            parts.append(product(factor for factor in fixed + random if factor != ONE))
    return settle(signed_sum(parts)) if parts else ground.term(value)


def _for_working_out(ground: Ground) -> Ground:
    """A mean over an index has divisors. To read the bounds on means for their signs would ask for it again."""
    inner = ground.aside()
    if inner is not ground and indices_drawn(ground):
        inner.known = [line for line in inner.known if is_equation(line) or not means_in(*sides(line.fact))]
    return inner


def of_mean(atom: Term, ground: Ground) -> Iterator[Line]:
    if not (parts := parts_of_mean(atom)):
        return
    (body, *conditions), ground = parts, _for_working_out(ground)
    for part in subterms(body, under_binders=False):
        if isinstance(part, Apply) and part.op == "exp":  # it is split only into factors that have been met
            for amount, piece in ground.speller.number(part.args[0]).summands():
                ground.number(apply("exp", ground.term(piece * abs(amount))))
    value, zero = ground.matrix(body)
    spread = _spread(value, conditions, ground)
    expanded = settle(pushed(spread, conditions))
    if not ground.expands_to_zero(expanded - atom):
        sure = ground.by_form(Relation("==", body, spread), zero)
        yield in_the_mean(sure, atom, expanded, conditions, ground)
        return
    for line in ground.known if conditions else ():
        if separates(independent_terms(line.fact), body, conditions):
            yield ground.step("independence", Relation("==", atom, mean(body)), line)
            return
    yield from _without_inner_mean(atom, ground)
    yield from _by_conditioning(atom, ground)


def _through(atom: Term, equation: Line, ground: Ground) -> Line:
    """E[T] == E[S], from E[T | Z] == S."""
    inner, value = sides(equation.fact)
    conditions = parts_of_mean(atom)[1:]
    twice, result = mean(inner, conditions), mean(value, conditions)
    tower = ground.step("tower", Relation("==", twice, atom))
    return ground.equals(
        Relation("==", atom, result), tower, in_the_mean(equation, twice, result, conditions, ground)
    )


def _without_inner_mean(atom: Term, ground: Ground) -> Iterator[Line]:
    """E[X*E[Y | X]] is E[X*Y]."""
    body, *conditions = parts_of_mean(atom)
    for inner in means_in(body):
        finer = parts_of_mean(inner)[1:]
        if finer and all(is_function_of(term, finer) for term in (body, *conditions)):
            plain = _opened_once(body, inner)
            if plain and ground.expands_to_zero(settle(pushed(plain, finer)) - body):
                same = ground.step("evident", Relation("==", plain, plain))
                taken_out = in_the_mean(same, mean(plain, finer), pushed(plain, finer), finer, ground)
                line = _through(mean(plain, conditions), taken_out, ground)
                yield ground.equals(Relation("==", *sides(line.fact)[::-1]), line)


def _opened_once(term: Term, inner: Term) -> Term | None:
    """The product, with the body of this mean for one factor that is the mean."""
    match term:
        case _ if term == inner:
            return parts_of_mean(inner)[0]
        case Apply("^", (base, exponent)) if base == inner and exponent == number(2):
            return parts_of_mean(inner)[0] * base
        case Apply("*" | "T" | "scalar" | "trace" | "/" as op, args):
            for place, arg in enumerate(args[:1] if op == "/" else args):
                if opened := _opened_once(arg, inner):
                    return apply(op, *args[:place], opened, *args[place + 1 :])
    return None


def _by_conditioning(atom: Term, ground: Ground) -> Iterator[Line]:
    """By the tower rule, where a finer mean is known outright."""
    body, *conditions = parts_of_mean(atom)
    if any(is_recurrence(line.fact) for line in ground.known):
        # The value of f after a random step is bounded at each outcome. As a sum it would be of no use.
        calls = [part for part in subterms(body) if getattr(part, "op", "") in TERMS]
        if values_in(*calls) & indices_drawn(ground):
            return
    for finer in _finer_conditions(body, conditions, ground):
        if all(is_function_of(term, finer) for term in conditions) and not is_function_of(body, finer):
            value, equation = ground.simplified(mean(body, finer))
            if not any(parts_of_mean(inner)[1:] for inner in means_in(value)):
                yield _through(atom, equation, ground)


def _finer_conditions(body: Term, conditions: Conditions, ground: Ground) -> list[tuple[Term, ...]]:
    found, parts = [], {*subterms(body)}
    for line in ground.known:
        members = [member for member in independent_terms(line.fact) if member in parts]
        for member in members if len(members) > 1 else ():
            found.append(tuple(dict.fromkeys([*conditions, *(m for m in members if m != member)])))
        if getattr(line.fact, "op", "") == "==":
            for inner, *finer in map(parts_of_mean, means_in(*sides(line.fact))):
                if any(part in parts and not is_function_of(part, finer) for part in values_in(inner)):
                    found.append(tuple(finer))
    return [finer for finer in dict.fromkeys(found) if not all(is_function_of(t, conditions) for t in finer)]


def squared(term: Term) -> Term | None:
    """The number or column of which it is the square, or the squared length."""
    match term:
        case Apply("^", (Apply("norm", (column,)), exponent)) if exponent == number(2):
            return settle(column) if dimensions(column)[1] == ONE else None
        case Apply("^", (base, exponent)) if exponent == number(2) and not shape(base):
            return base
        case Apply("scalar", (Apply("*", (row, column)),)) if row == column.T:
            return column
    return None


def is_of_first_order(term: Term) -> bool:
    """Whether it is a mean, or the size of one, whose square may be compared with second moments."""
    bodies = [parts_of_mean(part)[0] for part in means_in(term)]
    if not bodies or any(getattr(part, "op", "") == "call" for part in subterms(term)):
        return False
    return getattr(term, "op", "") in ("sqrt", "abs", "norm") or not any(map(squared, bodies))


def variance(root: Term, conditions: Conditions, ground: Ground) -> Line:
    """That the mean square of a number or a column about its mean is not negative."""
    return averaged(square_sign(root - mean(root, conditions), ground), conditions, ground)


def square_sign(root: Term, ground: Ground) -> Line:
    return ground.step("evident", Relation(">=", (apply("norm", root) if shape(root) else root) ** 2, ZERO))


def _without_means(ground: Ground) -> Ground:
    """One place for all who know the same, so that what has failed there is not tried again."""
    lines = tuple(line for line in ground.known if not any(map(parts_of_mean, subterms(*sides(line.fact)))))
    if lines not in ground.quest.side_grounds:
        ground.quest.side_grounds[lines] = ground.afresh(lines)
    return ground.quest.side_grounds[lines]


def sign_of_mean(atom: Term, ground: Ground) -> Iterator[Line]:
    """A mean has the sign that its body surely has, and a mean square is at least the square of the mean."""
    if (parts := parts_of_mean(atom)) and not shape(atom) and OUTCOME.name in parts[0].names:
        if root := squared(parts[0]):
            yield variance(root, parts[1:], ground)
        sure = _without_means(ground)
        for op in (">", ">=", "<", "<="):
            if line := sure.prove(Relation(op, parts[0], ZERO), Tier.QUICK):
                yield averaged(line, parts[1:], ground)
                return
