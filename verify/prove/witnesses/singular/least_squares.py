"""Quadratic forms with pseudoinverses and roots: squares are completed in one unknown after another.

With M semidefinite, x^T*M*x + 2*x^T*w begins the square of x + pinv(M)*w, which needs no inverse.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.evident import SIGNS
from verify.kernel.normal_form import Matrix, Word
from verify.kernel.premises import Line
from verify.kernel.settled_terms import as_matrix, compares_numbers
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions
from verify.language.tree import ONE, Fact, MatrixName, Relation, Term, apply
from verify.prove.effort import GiveUp
from verify.prove.ratios import Ratio
from verify.prove.witnesses.cofactors import is_equation
from verify.prove.witnesses.matrix_algebra.completing_squares import Words, words_of
from verify.prove.witnesses.matrix_algebra.property_routes import functions_in
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import Form, gap
from verify.prove.witnesses.spectra.citing import once

_MAX_SQUARES = 3


def by_least_squares(fact: Fact, ground: Ground) -> Line | None:
    if not (compares_numbers(fact) and fact.op in ("<=", ">=")):
        return None
    if functions_in(fact).isdisjoint(("pinv", "root")):
        return None
    difference = fact.left - fact.right if fact.op == ">=" else fact.right - fact.left
    with once(by_least_squares, ground):
        for inner in _readings(ground):
            if form := _completed(difference, inner, _MAX_SQUARES):
                return inner.by_form(fact, form if fact.op == ">=" else -form)
    return None


def _readings(ground: Ground) -> Iterator[Ground]:
    """A given such as A*x == b may have to be read from right to left."""
    yield ground
    for line in list(filter(is_equation, ground.known)):
        for name, value in (sides(line.fact), sides(line.fact)[::-1]):
            if isinstance(name, MatrixName) and name.name not in value.names:
                inner = Ground(ground.quest, ground)
                inner.known.remove(line)
                inner.rewriter.add(ground.equals(Relation("==", name, value), line), directed=True)
                yield inner


def _completed(difference: Term, ground: Ground, most: int) -> Form | None:
    """A form of it that is not negative."""
    value, zero = ground.number(difference)
    if (form := ground.sign(value, weak=True)).signs <= SIGNS[">="]:
        return form + zero
    words = words_of(difference, ground) or {}
    for index in sorted({index for word in words for index, _ in word}, reverse=True) if most else ():
        with suppress(GiveUp):
            square = _square(words, index, ground)
            if rest := _completed(difference - sides(square.fact)[0], ground, most - 1):
                return gap(square) + rest
    return None


def _square(words: Words, index: int, ground: Ground) -> Line:
    """The square that takes up all the terms in which this letter stands."""
    unknown = ground.speller.letters[index].term
    cores: dict[Word, Ratio] = {}
    crossed: dict[Word, Ratio] = {}
    for whole, weight in words.items() if isinstance(unknown, MatrixName) else ():
        if all(other != index for other, _ in whole):
            continue
        word = _after(index, whole, ground)
        if word[-1:] == ((index, False),):
            cores[word[:-1]] = weight
        else:
            crossed[word] = weight / 2
    if not cores or any(other == index for word in (*cores, *crossed) for other, _ in word):
        raise GiveUp
    rows, columns = dimensions(unknown)
    core = ground.term(Matrix(rows, rows, cores))
    core = ground.term(ground.matrix((core + core.T) / 2)[0])
    shift = apply("pinv", as_matrix(core)) * ground.term(Matrix(rows, columns, crossed))
    outer = unknown + ground.term(ground.matrix(shift)[0]) if crossed else unknown
    return ground.theorem("semidefinite-form", A=core, X=outer)


def _after(index: int, word: Word, ground: Ground) -> Word:
    """W, where the word has the trace of X^T*W for that letter X; if it can be, one that ends in X."""
    count = 1 if ground.speller.width(word[-1]) == ONE else len(word)
    turns = (way[k:] + way[:k] for way in (word, ground.speller.mirrored(word)) for k in range(count))
    if not (found := [turn[1:] for turn in turns if turn[0] == (index, True)]):
        raise GiveUp
    return max(found, key=lambda rest: rest[-1:] == ((index, False),))
