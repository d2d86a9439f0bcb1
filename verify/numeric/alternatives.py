"""The ways in which a fact with connectives can hold, so that a plan for sampling can aim at one of them."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice, product

from verify.language.fact_terms import as_term, denial, is_joined, operands
from verify.language.problem import Problem
from verify.language.tree import Fact, Property, Relation

MOST_WAYS = 24


def has_connectives(problem: Problem) -> bool:
    return any(map(is_compound, (*problem.assumptions, *problem.links)))


def is_compound(fact: Fact) -> bool:
    return isinstance(fact, Property) and is_joined(as_term(fact))


def ways(fact: Fact, holds: bool = True) -> list[list[Fact]]:
    """Each is some facts with no connective. That a property fails is left to chance."""
    if not is_joined(whole := as_term(fact)):
        return [[fact] if holds else [denial(fact)] if isinstance(fact, Relation) else []]
    first, second = operands(whole)
    lefts, rights = ways(first, holds != (whole.op == "=>")), ways(second, holds)
    if (whole.op == "and") != holds:
        return lefts + rights
    return [left + right for left, right in islice(product(lefts, rights), MOST_WAYS)]


def narrowed(problem: Problem, number: int) -> Problem:
    """With one way of meeting each given. In every other round, also with what chance would never bring about
    of a way in which the claim fails: the equation before a `=>`, say."""
    wished: list[Fact] = []
    for choices in map(ways, filter(is_compound, problem.assumptions)):
        number, place = divmod(number, len(choices))
        wished += choices[place]
    failures = [way for link in filter(is_compound, problem.links) for way in ways(link, holds=False)]
    if failures and number % 2:
        way = failures[number // 2 % len(failures)]
        wished += [fact for fact in way if isinstance(fact, Property) or fact.op == "=="]
    return replace(problem, assumptions=(*wished, *problem.assumptions))
