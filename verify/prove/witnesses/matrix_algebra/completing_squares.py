"""Completing squares in letters that do not commute. It only proposes them: `square_sums` makes the proof."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement

from verify.kernel.normal_form import Matrix, Word, combined
from verify.language.shapes import dimensions, shape
from verify.language.term_parts import is_a
from verify.language.tree import ONE, ZERO, Relation, Term, apply
from verify.prove.decompositions import identity_beside, inverted
from verify.prove.effort import Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.matrix_algebra.property_routes import PD, PSD, are_equal, has, known_with
from verify.prove.witnesses.proving import Ground

_MAX_TRIES, _DETOUR = 40, 7
_MAX_WORDS = 40
_MAX_CORES = 8

Words = dict[Word, Ratio]


@dataclass(frozen=True)
class Square:
    """weight*outer^T*core*outer"""

    weight: Term
    outer: Term
    core: Term | None

    @property
    def matrix(self) -> Term:
        if is_a(self.outer, "I"):
            return self.core or self.outer
        return (self.outer.T * self.core if self.core else self.outer.T) * self.outer


Squares = tuple[list[Square], Term]  # and a constant that is left over


@dataclass(frozen=True)
class _Core:
    """A matrix that is likely to be semidefinite; without a term, the identity of any size."""

    term: Term | None
    words: Words
    inverse: Matrix | None = None


def squares_of(term: Term, ground: Ground) -> Squares | None:
    """Of a matrix, or of a number that is linear in traces and 1×1 products."""
    words = words_of(term, ground)
    if not words or len(words) > _MAX_WORDS or not (shape(term) or any(words)):
        return None
    return _Completion(ground, _cores(words, ground), dimensions(term)[0] if shape(term) else None).of(words)


def words_of(term: Term, ground: Ground) -> Words | None:
    """For a number, the coefficient of each word whose trace is in it."""
    if shape(term):
        return ground.matrix(term)[0].words
    value, speller, found = ground.number(term)[0], ground.speller, {}
    forms = {g for g in value.generators if is_a(speller.atoms[g], "scalar", "trace")}
    for generator in sorted(forms):
        if value.degree(generator) != 1 or value.bottom.degree(generator):
            return None
        value, slope = (part / value.bottom for part in value.coefficients(generator))
        if forms & {*slope.generators}:
            return None
        found[speller.inner_words[speller.atoms[generator]]] = slope
    return found | {(): value} if value else found


def _cores(words: Words, ground: Ground) -> list[_Core]:
    terms = [fact.term for fact in known_with(ground, PD, PSD)]
    for index in sorted({index for word in words for index, _ in word}):
        if inverted(letter := ground.speller.letters[index].term) and has(letter, PD, ground, Tier.QUICK):
            terms.append(letter)
    for atom in map(ground.atom, sorted({g for value in words.values() for g in value.generators})):
        if is_a(atom, "lambda_min", "lambda_max", "norm") and are_equal(atom.args[0].T, atom.args[0], ground):
            matrix, bound = atom.args[0], atom * identity_beside(atom.args[0])
            terms.append(matrix - bound if atom.op == "lambda_min" else bound - matrix)
    terms = list(dict.fromkeys(terms))[:_MAX_CORES]
    cores = []
    for term in terms:
        own = ground.matrix(term)[0].words
        is_regular = len(own) == 1 and has(term, PD, ground, Tier.QUICK)
        cores.append(_Core(term, own, ground.matrix(term**-1)[0] if is_regular else None))
    pairs = combinations_with_replacement(terms, 2)
    for both in (left * right for left, right in pairs if shape(left) == shape(right)):
        if len(own := ground.matrix(both)[0].words) > 1 and are_equal(both.T, both, ground):
            cores.append(_Core(both, own))
    return [*cores, _Core(None, {(): ground.speller.one})]


@dataclass
class _Completion:
    """A search that takes away a square for the longest word, until a constant is left."""

    ground: Ground
    cores: list[_Core]
    size: Term | None  # of the matrix; None for a number
    tries: int = _MAX_TRIES

    def of(self, rest: Words) -> Squares | None:
        if not any(rest):
            constant = rest.get((), Ratio.of(0))
            return ([], self.ground.term(constant)) if self._is_nonnegative(constant) else None
        words = sorted(filter(None, rest), key=lambda word: (len(word), word), reverse=True)
        word, squares = next(((w, found) for w in words if (found := [*self._squares(w, rest)])), ((), []))
        longer = []
        for square in squares if self.tries > 0 else ():
            if (left := self._less(rest, square)) is None or word in left:
                continue
            if any(len(other) > len(word) for other in left.keys() - rest.keys()):
                longer.append((square, left))
            elif others := self.of(left):
                return [square, *others[0]], others[1]
        for (
            square,
            left,
        ) in longer:  # these may lead on to ever longer words, so they come last and count more
            self.tries -= _DETOUR
            if others := self.of(left):
                return [square, *others[0]], others[1]
        return None

    def _less(self, rest: Words, square: Square) -> Words | None:
        self.tries -= 1
        self.ground.spend(1)
        whole = square.weight * (square.matrix if self.size else apply("trace", square.matrix))
        if (taken := words_of(whole, self.ground)) is None:
            return None
        nothing = Ratio.of(0)
        return {w: value for w in rest | taken if (value := rest.get(w, nothing) - taken.get(w, nothing))}

    def _squares(self, word: Word, rest: Words) -> Iterator[Square]:
        """Those that account for this word."""
        ground = self.ground
        for reading in self._readings(word):
            for cut in range(len(reading) // 2, -1, -1):
                start, middle, end = (
                    reading[:cut],
                    reading[cut : len(reading) - cut],
                    reading[len(reading) - cut :],
                )
                if self._mirror(end) != start:
                    continue
                size = self._rows(middle + end), self._rows(reading)
                for core in self.cores:
                    fits = middle in core.words and (not core.term or dimensions(core.term)[0] == size[0])
                    if not fits or 0 in ground.sign(core.words[middle]).signs:
                        continue
                    if self._is_nonnegative(weight := rest[word] / core.words[middle]):
                        others = {w: value / rest[word] for w, value in rest.items() if w != word}
                        for outer in self._outers(
                            start, middle, Matrix(*size, {end: Ratio.of(1)}), core, others
                        ):
                            yield Square(ground.term(weight), outer, core.term)

    def _outers(self, start: Word, middle: Word, end: Matrix, core: _Core, others: Words) -> list[Term]:
        """With the cross terms that share the core; with those that do not; and with none."""
        ground, one, size = self.ground, Ratio.of(1), (end.rows, end.columns)
        crossings = [(one, Matrix(*size, self._tails(start + middle, end.columns, others)))]
        if core.inverse:
            tails = Matrix(*size, self._tails(start, end.columns, others))
            crossings.append((core.words[middle], ground.speller.times(core.inverse, tails)))
        outers = [*(combined(*size, [(one, end), crossing]) for crossing in crossings), end]
        defined = (o for o in outers if not any(0 in ground.sign(c.bottom).signs for c in o.words.values()))
        return list(dict.fromkeys(map(ground.term, defined)))

    def _tails(self, prefix: Word, rows: Term, others: Words) -> Words:
        """What follows the prefix in the words that have it. A word that is its own pair counts half."""
        found = {}
        for word, value in others.items():
            readings = (w for w in self._readings(word) if self.size or self._rows(w) == rows)
            tail = next((w[len(prefix) :] for w in readings if w[: len(prefix)] == prefix), None)
            is_symmetric = self._mirror(word) == word
            if tail is not None and (prefix or not word or not is_symmetric):
                found[tail] = value if self.size and not is_symmetric else value / 2
        return found

    def _readings(self, word: Word) -> list[Word]:
        """Inside a trace, a word may be turned round and transposed."""
        if self.size:
            return [word]
        turns = (w[start:] + w[:start] for w in (word, self._mirror(word)) for start in range(len(word)))
        return [w for w in dict.fromkeys(turns) if self._rows(word) != ONE or self._rows(w) == ONE]

    def _mirror(self, word: Word) -> Word:
        """The transpose, in which a letter that is known to be symmetric stays as it is."""
        rules = self.ground.rewriter.word_rules

        def upright(index: int, is_turned: bool) -> tuple[int, bool]:
            rule = rules.get(((index, is_turned),))
            is_symmetric = rule and rule.equation.words.get(((index, not is_turned),)) == -1
            return index, is_turned != bool(is_symmetric)

        return tuple(upright(*letter) for letter in self.ground.speller.mirrored(word))

    def _rows(self, word: Word) -> Term:
        index, is_turned = word[0]
        return self.ground.speller.letters[index].size[is_turned]

    def _is_nonnegative(self, value: Ratio) -> bool:
        if -1 not in (signs := self.ground.sign(value, weak=True).signs) or 1 not in signs:
            return -1 not in signs
        return bool(self.ground.prove(Relation(">=", self.ground.term(value), ZERO), Tier.STANDARD))
