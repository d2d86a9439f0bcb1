"""Rewriting by the known equations, with a record of the multiple of each that was taken away."""

from __future__ import annotations

from bisect import insort
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from verify.kernel.normal_form import Matrix, Word, combined
from verify.kernel.premises import Line
from verify.language.shapes import dimensions, is_spectrum, shape
from verify.language.tree import ONE, PI, Apply, Binder, MatrixName, Relation, Term, subterms
from verify.prove.ratios import Ratio
from verify.prove.witnesses.signed_forms import NOTHING, UNIT, Form, added, gap, plain
from verify.prove.witnesses.spelling import Speller


@dataclass(frozen=True)
class _NumberRule:
    """generator^degree becomes `value`, because `zero`, which multiplies out to `equation`, is 0."""

    degree: int
    value: Ratio
    equation: Ratio
    zero: Form


@dataclass(frozen=True)
class _WordRule:
    """`zero` multiplies out to `equation`, in which the word to be replaced has the coefficient 1."""

    equation: Matrix
    zero: Form


def is_equation(line: Line) -> bool:
    return isinstance(line.fact, Relation) and line.fact.op == "==" and not is_spectrum(line.fact.left)


class Rewriter:
    """Each result comes with a form that is 0: the input is the result plus that form.

    `laws` gives the equations of an atom or letter, the first time that it is met. They are used from left to right.
    """

    def __init__(
        self,
        speller: Speller,
        laws: Callable[[Term], Iterable[Line]],
        is_nonzero: Callable[[Ratio], bool],
        spend: Callable[[float], None],
        outdate: Callable[[int, int], None],  # told of each generator and degree that gets a rule
    ) -> None:
        self.outdate = outdate
        self.speller, self.laws, self.is_nonzero, self.spend = speller, laws, is_nonzero, spend
        self.number_rules: dict[int, _NumberRule] = {}
        self.word_rules: dict[Word, _WordRule] = {}
        self.met: set[Term] = set()
        self._rank = cache(self._rank_of)

    def adopt(self, other: Rewriter) -> None:
        self.number_rules, self.word_rules = dict(other.number_rules), dict(other.word_rules)

    def number(self, ratio: Ratio) -> tuple[Ratio, Form]:
        cofactors: dict[Form, Ratio] = {}
        while found := next(self._number_redexes(ratio), None):
            self.spend(0.1)
            generator, rule = found
            before, ratio = ratio, ratio.rewritten(generator, rule.degree, rule.value)
            cofactors[rule.zero] = (before - ratio) / rule.equation + cofactors.get(rule.zero, 0)
        return ratio, added(plain(factor) * zero for zero, factor in cofactors.items())

    def _number_redexes(self, ratio: Ratio) -> Iterator[tuple[int, _NumberRule]]:
        for generator in reversed(ratio.generators):
            if not self._is_replaced(generator):
                self._meet_atom(generator)
        for generator in reversed(ratio.generators):
            rule = self.number_rules.get(generator)
            if rule and max(ratio.degree(generator), ratio.bottom.degree(generator)) >= rule.degree:
                yield generator, rule

    def matrix(self, matrix: Matrix) -> tuple[Matrix, Form]:
        size, zeros = (matrix.rows, matrix.columns), []
        waiting, words = dict(matrix.words), dict[Word, Ratio]()
        queue = sorted(waiting, key=self._rank)
        while queue:
            self.spend(0.02)
            if not (factor := waiting.pop(word := queue.pop())):
                continue
            if not (found := self._in_word(word, *size)):
                words[word] = factor + words.get(word, 0)
                continue
            self.spend(0.2)
            equation, zero = found
            zeros.append(plain(factor) * zero)
            parts = [(factor, self.speller.word_of(word, *size)), (-factor, equation)]
            for lower, part in combined(*size, parts).words.items():
                if lower not in waiting:
                    insort(queue, lower, key=self._rank)
                waiting[lower] = waiting[lower] + part if lower in waiting else part
        for word, factor in list(words.items()):
            words[word], zero = self.number(factor)
            if zero is not NOTHING:
                zeros.append(zero * plain(self.speller.word_term(word, matrix.rows)))
        return Matrix(*size, {word: factor for word, factor in words.items() if factor}), added(zeros)

    def _in_word(self, word: Word, rows: Term, columns: Term) -> tuple[Matrix, Form] | None:
        """u*(an equation)*v, multiplied out and as a form, where the word is u*(what a rule replaces)*v."""
        for index, _ in word:
            self._meet_letter(index)
        speller = self.speller
        for length in range(1, len(word) + 1):
            for start in range(len(word) - length + 1):
                if rule := self.word_rules.get(word[start : start + length]):
                    before, after, inner = word[:start], word[start + length :], rule.equation
                    left = speller.word_of(before, rows, inner.rows)
                    right = speller.word_of(after, inner.columns, columns)
                    zero = self._letters(before) * rule.zero * self._letters(after)
                    return speller.times(speller.times(left, inner), right), zero
        return self._in_word(word, rows, columns) if self._meet_neighbours(word) else None

    def _meet_neighbours(self, word: Word) -> bool:
        """Whether two letters side by side have a new law, as Kronecker products have."""
        letters = self.speller.letters
        for pair in pairwise(word):
            if all(getattr(letters[index].term, "op", "") in ("kron", "vec") for index, _ in pair):
                term = self.speller.word_term(pair, ONE)
                if term not in self.met and shape(term) != (ONE, ONE):
                    self.met.add(term)
                    for line in self.laws(term):
                        self.add(line, directed=True)
                        return True
        return False

    def _letters(self, word: Word) -> Form:
        return plain(self.speller.word_term(word, ONE)) if word else UNIT

    def _meet_atom(self, generator: int) -> None:
        atom = self.speller.atoms[generator]
        if atom in self.met or not isinstance(atom, Apply | Binder):
            return
        self.met.add(atom)
        word = self.speller.inner_words.get(atom, ())
        if word and (found := self._in_atom(atom, word)):
            self.add_number(*found, generator)
        if not self._is_replaced(generator):
            for line in self.laws(atom):
                self.add(line, directed=True)
                if self._is_replaced(generator):
                    break
        # The number is also that of the transposed word, which other rules may reach.
        is_open = word and atom.op != "entry" and generator not in self.number_rules
        if is_open and (found := self._in_atom(atom, self.speller.mirrored(word))):
            self.add_number(*found)

    def _is_replaced(self, generator: int) -> bool:
        return generator in self.number_rules and self.number_rules[generator].degree == 1

    def standing_atoms(self) -> list[Term]:
        """Those that have been met, and that no rule replaces."""
        atoms = enumerate(self.speller.atoms)
        met = ((g, atom) for g, atom in atoms if atom in self.met or g in self.number_rules)
        return [atom for generator, atom in met if not self._is_replaced(generator)]

    def forget_atoms(self) -> None:
        """New rules may reach inside the numbers that have been met."""
        self.met = {term for term in self.met if shape(term) and term not in self.speller.inner_words}

    def _in_atom(self, atom: Apply | Binder, word: Word) -> tuple[Ratio, Form] | None:
        """The matrix inside is rewritten to the end first, as each word on the way would be another atom."""
        speller = self.speller
        if atom.op == "trace":
            for turn in (word[k:] + word[:k] for k in range(len(word))):
                if found := self._all_of_word(turn, speller.width(turn[-1]), speller.width(turn[-1])):
                    return speller.trace(found[0]), found[1].inside("trace")
        elif atom.op == "entry":
            if found := self._all_of_word(word, *dimensions(atom.args[0])):
                return speller.entry(found[0], [*atom.args[1:]]), found[1].inside("entry", *atom.args[1:])
        elif found := self._in_scalar(word):
            return found[0].words.get((), Ratio.of(0)), found[1]
        return None

    def _all_of_word(self, word: Word, rows: Term, columns: Term) -> tuple[Matrix, Form] | None:
        """The word less its normal form, where they differ."""
        speller, whole = self.speller, self.speller.word_of(word, rows, columns)
        normal, zero = self.matrix(whole)
        difference = combined(rows, columns, [(speller.one, whole), (-speller.one, normal)])
        return (difference, zero) if word in difference.words else None

    def _in_scalar(self, word: Word) -> tuple[Matrix, Form] | None:
        speller = self.speller
        if len(word) > 2:
            inner = speller.width(word[-2])
            if found := self._all_of_word(word[:-1], ONE, inner):
                last = speller.word_of(word[-1:], inner, ONE)
                return speller.times(found[0], last), found[1] * self._letters(word[-1:])
            inner = speller.width(word[0])
            if found := self._all_of_word(word[1:], inner, ONE):
                first = speller.word_of(word[:1], ONE, inner)
                return speller.times(first, found[0]), self._letters(word[:1]) * found[1]
        return self._in_word(word, ONE, ONE)

    def _meet_letter(self, index: int) -> None:
        letter = self.speller.letters[index]
        if letter.term in self.met or letter.part or ((index, False),) in self.word_rules:
            return
        self.met.add(letter.term)
        term, head = letter.term, ((index, False),)
        for line in self.laws(term):
            self.add(line, directed=True)
            if head in self.word_rules:
                return
        if isinstance(term, Apply) and (word := self.speller.inner_words.get(term)):
            for turned in (word, self.speller.mirrored(word))[: 1 + letter.symmetric]:
                if found := self._in_word(turned, *dimensions(term)):
                    # What the transposed word becomes may lead back to this letter.
                    equation, zero = self.speller.masked(term.op, found[0]), found[1].inside(term.op)
                    return self.add_matrix(equation, zero, head if turned == word else None)

    def add(self, line: Line, *, directed: bool = False) -> None:
        """Take an equation as a rule; if `directed`, one that replaces its left side where that can be done."""
        fact = line.fact
        assert isinstance(fact, Relation)
        if shape(fact.left):
            left = list(self.speller.matrix(fact.left).words)
            head = left[0] if directed and len(left) == 1 and left[0] else None
            self.add_matrix(self.speller.matrix(fact.left - fact.right), gap(line), head)
        else:
            atoms = self.speller.number(fact.left).generators
            chosen = atoms[0] if directed and len(atoms) == 1 else None
            equation, zero = self.speller.number(fact.left - fact.right), gap(line)
            if chosen is None:  # cleared first, or its cofactors would divide by what it is to replace
                equation, zero = equation.top, plain(equation.bottom) * zero
            self.add_number(equation, zero, chosen)

    def add_number(self, equation: Ratio, zero: Form, generator: int | None = None) -> None:
        old = None if generator is None else self.number_rules.get(generator)
        if generator is not None and old and equation.degree(generator) < old.degree:
            del self.number_rules[generator]
            self.add_number(equation, zero, generator)
            return self.add_number(old.equation, old.zero)
        if generator is None or old or self._leads_back(equation, generator):
            equation, taken = self.number(equation)
            zero, generator = zero - taken, None
        top = equation.top
        choices = top.generators if generator is None else [generator] * (generator in top.generators)
        for chosen in sorted(choices, key=lambda g: self._number_rank(top, g)):
            degree, lead = top.degree(chosen), top.coefficients(chosen)[-1]
            if not self._is_inside_another(chosen, top) and (lead.constant or self.is_nonzero(lead)):
                value = Ratio.generator(chosen) ** degree - top / lead
                old = self.number_rules.get(chosen)
                self.number_rules[chosen] = _NumberRule(degree, value, equation, zero)
                if old and old.degree > degree:  # as norm(u) == 1 leaves u^T*u == 1
                    self.add_number(old.equation, old.zero)
                self.outdate(chosen, degree)
                return self._break_cycles(chosen) if degree == 1 else None

    def _break_cycles(self, replaced: int) -> None:
        """With sin(x) == 1 - cos(x), the rule for cos(x)^2 would bring that square in again."""
        for generator in self.number_rules[replaced].value.generators:
            rule = self.number_rules.get(generator)
            if rule and rule.value.degree(replaced) >= rule.degree > 1:
                del self.number_rules[generator]
                self.add_number(rule.equation, rule.zero)

    def _leads_back(self, equation: Ratio, generator: int) -> bool:
        """Whether the rules would bring the generator in again, were it replaced."""
        reached = [other for other in equation.generators if other != generator]
        for other in reached:
            if rule := self.number_rules.get(other):
                reached += [g for g in rule.value.generators if g not in reached]
        return generator in reached

    def _number_rank(self, polynomial: Ratio, generator: int) -> tuple[object, ...]:
        """Best first: a low power, a constant coefficient, a large atom."""
        varies = polynomial.coefficients(generator)[-1].constant is None
        weight = self.speller.atoms[generator].weight
        return (
            generator in self.number_rules,
            self.speller.atoms[generator] == PI,
            polynomial.degree(generator),
            varies and weight == 1,
            -weight,
            -generator,
        )

    def _is_inside_another(self, generator: int, polynomial: Ratio) -> bool:
        atom = self.speller.atoms[generator]
        others = (self.speller.atoms[g] for g in polynomial.generators if g != generator)
        return any(atom in _arguments(other) for other in others)

    def add_matrix(self, equation: Matrix, zero: Form, head: Word | None = None) -> None:
        if (equation.rows, equation.columns) == (ONE, ONE):
            return self.add_number(equation.words.get((), Ratio.of(0)), zero)
        if head is None or head not in equation.words or self._is_reducible(head):
            equation, taken = self.matrix(equation)
            zero, head = zero - taken if taken is not NOTHING else zero, None
        if head is None and (blocks := list(self._blocks(equation, zero))):
            for part in blocks:
                self.add_matrix(*part)
            return
        free = [w for w in equation.words if w and not any(_holds(other, w) for other in equation.words)]
        for word in [head] if head else sorted(free, key=self._rank, reverse=True):
            lead = equation.words[word]
            if lead.constant or self.is_nonzero(lead):
                scale = self.speller.one / lead
                return self._install(
                    word, combined(equation.rows, equation.columns, [(scale, equation)]), plain(scale) * zero
                )

    def _is_reducible(self, word: Word) -> bool:
        return word in self.word_rules or any(_holds(word, head) for head in self.word_rules)

    def _install(self, head: Word, equation: Matrix, zero: Form) -> None:
        self.spend(0.3)
        outdated = [self.word_rules.pop(word) for word in list(self.word_rules) if _holds(word, head)]
        self.word_rules[head] = _WordRule(equation, zero)
        mirrored = self.speller.mirrored(head)
        is_apart = mirrored not in equation.words
        self.add_matrix(self.speller.transposed(equation), zero.inside("T"), mirrored if is_apart else None)
        for rule in outdated:
            self.add_matrix(rule.equation, rule.zero)

    def _blocks(self, equation: Matrix, zero: Form) -> Iterator[tuple[Matrix, Form]]:
        """An equation whose leading word is placed as a block says something of each block row or column."""
        speller = self.speller
        if not (word := max(equation.words, key=self._rank, default=())):
            return
        for (index, turned), on_left in ((word[0], True), (word[-1], False)):
            if (part := speller.letters[index].part) and turned != on_left:
                for place in range(len(part[0])):
                    column = speller.embedding(part[0], place)
                    if on_left:
                        row = speller.transposed(column)
                        yield speller.times(row, equation), plain(speller.term(row)) * zero
                    else:
                        yield speller.times(equation, column), zero * plain(speller.term(column))
                return

    def _rank_of(self, word: Word) -> tuple[object, ...]:
        """Rules replace the word of highest rank. One with a vector in its middle is not found again in numbers."""
        letters = [self.speller.letters[index] for index, _ in word]
        proper = [letter.term for letter in letters if not letter.part]
        is_whole = all(self.speller.width(letter) != ONE for letter in word[:-1])
        return sum(map(_heaviness, proper)), is_whole, len(proper), len(word), word


def _heaviness(letter: Term) -> int:
    is_plain = isinstance(letter, MatrixName) or (isinstance(letter, Apply) and letter.op == "ones")
    # A rule that replaces a symmetric letter overlaps with its own transpose, so a diagonal counts for less.
    return 0 if is_plain else 2 * letter.weight - (getattr(letter, "op", "") == "diagonal")


def _arguments(atom: Term) -> set[Term]:
    """What rewriting reaches inside an atom."""
    return set(subterms(atom, under_binders=False)) if isinstance(atom, Apply | Binder) else set()


def _holds(word: Word, part: Word) -> bool:
    places = range(len(word) - len(part) + 1)
    return word != part and any(word[start : start + len(part)] == part for start in places)
