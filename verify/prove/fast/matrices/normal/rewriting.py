"""Polynomials in letters that do not commute, and their reduction by known equations (Bergman, Mora).

Every rule is a consequence of the equations, so a polynomial that reduces to 0 is 0. The completion may stop
early, which can only lose a proof.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable

from verify.prove.effort import GiveUp
from verify.prove.fast.numbers.normal.atoms import Atoms
from verify.prove.fast.numbers.normal.signs import NIL
from verify.prove.ratios import ONE, ZERO, Ratio

Word = tuple[int, ...]
Sum = dict[Word, Ratio]  # the empty word is the identity matrix
IDENTITY: Sum = {(): ONE}

_MAX_TERMS = 2_000
_MAX_RULE_TERMS = 60
_MAX_RULES = 250
_STEP_COST = 0.04
_MAX_STEPS = 20_000  # in one reduction


def order(word: Word) -> tuple[int, Word]:
    return len(word), word


def added(*parts: Sum) -> Sum:
    result: Sum = {}
    for part in parts:
        for word, coefficient in part.items():
            result[word] = result[word] + coefficient if word in result else coefficient
    return {word: coefficient for word, coefficient in result.items() if coefficient}


def scaled(value: Sum, factor: Ratio | int) -> Sum:
    return {word: coefficient * factor for word, coefficient in value.items()} if factor else {}


def minus(left: Sum, right: Sum) -> Sum:
    return added(left, scaled(right, -1))


def multiplied(*factors: Sum) -> Sum:
    result = IDENTITY
    for factor in factors:
        if len(result) * len(factor) > _MAX_TERMS:
            raise GiveUp
        result = added(*({u + v: a * b for v, b in factor.items()} for u, a in result.items()))
    return result


def _between(before: Word, value: Sum, after: Word) -> Sum:
    return {before + word + after: coefficient for word, coefficient in value.items()}


def _contains(word: Word, part: Word) -> bool:
    return any(word[start : start + len(part)] == part for start in range(len(word) - len(part) + 1))


class Rewriting:
    def __init__(self, algebra: Atoms) -> None:
        self.algebra = algebra
        self.rules: dict[Word, Sum] = {}
        self.lengths: list[int] = []
        self.overlaps: list[tuple[int, Word, Word, Word]] = []  # a heap of (length, word, its start, its end)
        self.doubts: list[Ratio] = []  # leading coefficients that may be 0, whose equations went unused
        self.steps = 0

    def reduce(self, value: Sum) -> Sum:
        pending, result, last = dict(value), {}, self.steps + _MAX_STEPS
        while pending:
            self.steps += 1
            self.algebra.spend(_STEP_COST)
            if self.steps > last or len(pending) > _MAX_TERMS:
                raise GiveUp
            word = max(pending, key=order)
            if not (coefficient := pending.pop(word)):
                continue
            if (rewritten := self._rewrite(word)) is not None:
                for smaller, factor in rewritten.items():
                    pending[smaller] = pending.get(smaller, ZERO) + coefficient * factor
            elif coefficient := self.algebra.reduced(coefficient):
                result[word] = coefficient
        return result

    def _rewrite(self, word: Word) -> Sum | None:
        for length in self.lengths:
            for start in range(len(word) - length + 1):
                if (rule := self.rules.get(word[start : start + length])) is not None:
                    return _between(word[:start], rule, word[start + length :])
        return None

    def add(self, zeros: Iterable[Sum]) -> None:
        """Take it as true that these are 0."""
        pending = list(zeros)
        while pending and len(self.rules) < _MAX_RULES:
            zero = self.reduce(pending.pop())
            if not zero or len(zero) > _MAX_RULE_TERMS:
                continue
            lead = max(zero, key=order)
            coefficient = zero.pop(lead)
            if not lead:
                self.algebra.assume(coefficient, NIL)
            elif 0 in self.algebra.sign(coefficient):
                self.doubts.append(coefficient)
            else:
                for old in [old for old in self.rules if _contains(old, lead)]:
                    pending.append(minus({old: ONE}, self.rules.pop(old)))
                self.rules[lead] = scaled(zero, -ONE / coefficient)
                self.lengths = sorted(set(map(len, self.rules)))
                for other in self.rules:
                    self._note_overlaps(lead, other)
                    if other != lead:
                        self._note_overlaps(other, lead)

    def _note_overlaps(self, first: Word, second: Word) -> None:
        for shared in range(1, min(len(first), len(second))):
            if first[-shared:] == second[:shared]:
                word = first + second[shared:]
                heapq.heappush(self.overlaps, (len(word), word, first, second))

    def advance(self, longest: int) -> bool:
        """Rewrite one word in its two ways and learn that the results agree; False if no such word is left."""
        while self.overlaps and self.overlaps[0][0] <= longest and len(self.rules) < _MAX_RULES:
            _, word, first, second = heapq.heappop(self.overlaps)
            if first in self.rules and second in self.rules:
                one = _between((), self.rules[first], word[len(first) :])
                other = _between(word[: -len(second)], self.rules[second], ())
                self.add([minus(one, other)])
                return True
        return False
