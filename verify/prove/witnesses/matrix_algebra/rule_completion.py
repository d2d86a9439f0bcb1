"""Consequences of the known equations: a word in which two rules overlap is rewritten both ways (Bergman)."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.normal_form import Matrix, Word, combined
from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, is_spectrum, is_square, shape, tidy
from verify.language.term_parts import op_of
from verify.language.tree import (
    ONE,
    ZERO,
    Binder,
    Fact,
    MatrixName,
    Property,
    Relation,
    Term,
    subterms,
    total,
)
from verify.prove.effort import Tier
from verify.prove.witnesses.cofactors import Rewriter, is_equation
from verify.prove.witnesses.functions.law_steps import holds, under_way
from verify.prove.witnesses.matrix_algebra.property_routes import INVERTIBLE, equates_matrices
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import Form, plain

_EXTRA_LENGTH = 4
_MAX_CASES = 3  # inside one another
_WORK_OF_A_GOAL, _WORK_OF_A_SUBGOAL = 1_500, 60

Overlap = tuple[Word, Word, int]  # two heads, and how many letters they share


def by_completion(fact: Fact, ground: Ground) -> Line | None:
    if not (isinstance(fact, Relation) and fact.op == "==") or is_spectrum(fact.left):
        return None
    if not any(map(shape, subterms(*sides(fact), under_binders=False))) or not _letters_left(fact, ground):
        return None
    if not any(len(head) > 1 for head in ground.rewriter.word_rules):
        return None
    inner = ground.having()
    # A matrix that is given by a formula is more often settled by its entries.
    has_formula = any(isinstance(ground.speller.letters[k].term, Binder) for k in _letters_left(fact, ground))
    with inner.limited(
        work=_WORK_OF_A_GOAL if ground.quest.depth <= 2 and not has_formula else _WORK_OF_A_SUBGOAL
    ):
        _meet_inverses(inner)
        return _completed(fact, inner)


def _meet_inverses(ground: Ground) -> None:
    """An invertible matrix cancels from the front of an equation, once the laws of its inverse are there."""
    for head in [head for head in ground.rewriter.word_rules if len(head) > 1]:
        for factor in (ground.speller.letters[index].term for index, _ in head[:-1]):
            is_square_name = isinstance(factor, MatrixName) and is_square(factor)
            if not (is_square_name and ground.prove(Property(factor, INVERTIBLE), Tier.QUICK)):
                break
            ground.matrix(factor**-1)


def _words_left(fact: Relation, ground: Ground) -> list[Word]:
    """Those of the difference of the sides, and those inside its numbers."""
    speller, value = ground.speller, ground.matrix(fact.left - fact.right)[0]
    atoms = (speller.atoms[g] for factor in value.words.values() for g in factor.generators)
    return [*value.words, *(speller.inner_words[atom] for atom in atoms if atom in speller.inner_words)]


def _letters_left(fact: Relation, ground: Ground) -> set[int]:
    return {index for word in _words_left(fact, ground) for index, _ in word}


def _completed(fact: Relation, ground: Ground) -> Line | None:
    rewriter = ground.rewriter
    longest = max(map(len, _words_left(fact, ground)), default=0) + _EXTRA_LENGTH
    wanted = _letters_left(fact, ground)
    done: set[Overlap] = set()

    def remoteness(overlap: Overlap) -> tuple[int, Overlap]:
        word = overlap[0] + overlap[1][overlap[2] :]
        return len(word) + 2 * len({index for index, _ in word} - wanted), overlap

    def is_due(overlap: Overlap) -> bool:
        """A row is met again as a column, and a number is of use only to numbers."""
        rows, columns = (
            ground.speller.width(ground.speller.mirrored(overlap[0])[-1]),
            ground.speller.width(overlap[1][-1]),
        )
        return overlap not in done and (rows != ONE or (columns == ONE and not shape(fact.left)))

    while waiting := list(filter(is_due, _overlaps(list(rewriter.word_rules), longest))):
        waiting.sort(key=remoteness)
        ground.spend(len(rewriter.word_rules) ** 2 / 500)
        before = set(rewriter.word_rules), set(rewriter.number_rules)
        for first, second, shared in waiting:
            done.add((first, second, shared))
            if first in rewriter.word_rules and second in rewriter.word_rules:
                mirrored = ground.speller.mirrored
                if mirrored(first) in rewriter.word_rules and mirrored(second) in rewriter.word_rules:
                    done.add((mirrored(second), mirrored(first), shared))
                difference, zero = _difference(first, second, shared, rewriter)
                equation, taken = rewriter.matrix(difference)
                if not equation.words:
                    continue
                rewriter.add_matrix(equation, zero - taken)
                if before != (set(rewriter.word_rules), set(rewriter.number_rules)):
                    break
                if line := _as_multiple(fact, equation, zero - taken, ground):
                    return line
        rewriter.forget_atoms()
        if line := ground.same(fact.left, fact.right):
            return line
        wanted |= _letters_left(fact, ground)
    return None


def _as_multiple(fact: Relation, equation: Matrix, zero: Form, ground: Ground) -> Line | None:
    """An equation whose leading coefficient may be 0 makes no rule, but the goal may be a multiple of it."""
    value, taken = ground.matrix(fact.left - fact.right)
    if value.words.keys() != equation.words.keys() or value.rows != equation.rows:
        return None
    [factor, *others] = {value.words[word] / equation.words[word] for word in value.words}
    if others or factor.bottom.constant is None:
        return None
    return ground.by_form(fact, plain(factor) * zero + taken)


def by_coefficient_cases(fact: Fact, ground: Ground) -> Line | None:
    """A known equation such as c*A*x == c*A*y makes a rule where c != 0, and says less where c == 0."""
    if not equates_matrices(fact) or (coefficient := next(_open_coefficients(ground), None)) is None:
        return None

    def read_again(goal: Fact, inner: Ground) -> Line | None:
        *earlier, case = inner.known
        return inner.afresh([case, *earlier]).prove(goal)

    with under_way(ground, by_coefficient_cases, _MAX_CASES), ground.limited(work=_WORK_OF_A_GOAL):
        return ground.cases(Relation("==", coefficient, ZERO), fact, read_again)


def _open_coefficients(ground: Ground) -> Iterator[Term]:
    """The factors that may be 0, in the known equations that have made no rule."""
    for left, right in [sides(line.fact) for line in ground.known if equates_matrices(line.fact)]:
        for coefficient in ground.matrix(left - right)[0].words.values():
            for factor in (ground.term(factor) for factor, _ in coefficient.top.factors[1]):
                if not (holds(ground, factor, "!=") or holds(ground, factor, "==")):
                    yield factor


def _overlaps(heads: list[Word], longest: int) -> Iterator[Overlap]:
    for first in heads:
        for second in heads:
            for shared in range(1, min(len(first), len(second))):
                if first[-shared:] == second[:shared] and len(first) + len(second) - shared <= longest:
                    yield first, second, shared


def _difference(first: Word, second: Word, shared: int, rewriter: Rewriter) -> tuple[Matrix, Form]:
    """(first equation)*end - start*(second equation), in which the word of the overlap cancels."""
    speller, rules = rewriter.speller, rewriter.word_rules
    one, other = rules[first], rules[second]
    start, end = first[:-shared], second[shared:]
    rows, columns = one.equation.rows, other.equation.columns
    left = speller.times(one.equation, speller.word_of(end, one.equation.columns, columns))
    right = speller.times(speller.word_of(start, rows, other.equation.rows), other.equation)
    zero = one.zero * plain(speller.word_term(end, ONE)) - plain(speller.word_term(start, ONE)) * other.zero
    return combined(rows, columns, [(speller.one, left), (-speller.one, right)]), zero


def by_splitting_ones(fact: Fact, ground: Ground) -> Line | None:
    """Where blocks meet a vector of ones, it is cut into the same blocks."""
    if not equates_matrices(fact):
        return None
    words = ground.speller.matrix(fact.left - fact.right).words
    letters = [ground.speller.letters[index] for word in words for index, _ in word]
    parts = subterms(*(letter.term for letter in letters))
    lengths = {dimensions(part)[0] for part in parts if op_of(part) == "ones"}
    for sizes in dict.fromkeys(letter.part[0] for letter in letters if letter.part):
        if len(sizes) == 2 and tidy(total(sizes)) in lengths:
            inner = Ground(ground.quest, ground)
            # A known equation may put the blocks together again.
            inner.known = [line for line in ground.known if not is_equation(line)]
            inner.rewriter.add(inner.theorem("ones-in-blocks", n=sizes[0], m=sizes[1]), directed=True)
            inner.rewriter.met.clear()
            return inner.same(fact.left, fact.right)
    return None
