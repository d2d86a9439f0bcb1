"""Telling an equation that fails only because a decimal in it is rounded, as 1/3 == 0.333 does."""

from __future__ import annotations

import re
from fractions import Fraction

from verify.language.fact_terms import last_place, sides
from verify.language.problem import Problem
from verify.language.recursion import deep_recursion
from verify.language.tree import Number, Relation, subterms, unsigned
from verify.numeric.evidence import Counterexample

_DECIMAL = re.compile(r"(?<![\w.])\d*\.\d+(?:[eE][-+]?\d{1,4}\b)?")
_VALUE = re.compile(r"-?\d{1,999}(/\d{1,999}|(\.\d{1,999})?(e[-+]?\d{1,4})?)")
_LEAST_DIGITS = 3  # of a decimal inside a formula: 0.5 and 0.25 are meant exactly


@deep_recursion
def rounding_note(problem: Problem, typed: str, found: Counterexample) -> str:
    """`typed` is the statement's text, which alone tells 0.330 from 0.33. Empty if rounding is not the cause."""
    link = problem.links[found.link]
    if not (isinstance(link, Relation) and link.op == "=="):
        return ""
    if not (_VALUE.fullmatch(found.left) and _VALUE.fullmatch(found.right)):
        return ""
    left, right = Fraction(found.left), Fraction(found.right)
    units = {Fraction(text): last_place(text) for text in sorted(_DECIMAL.findall(typed), key=len)}
    decimals = [p.value for p in subterms(*sides(link)) if isinstance(p, Number) and p.value in units]
    whole = [value for value in decimals if Number(value) in map(unsigned, sides(link))]
    if len(decimals) == len(whole) == 1 and not (link.left.names or link.right.names):
        printed, other = (left, right) if unsigned(link.left) == Number(whole[0]) else (right, left)
        unit = units[whole[0]]
        agree = abs(other - printed) <= unit / 2 or 0 < (other - printed) * (-1 if printed < 0 else 1) < unit
    else:
        long = [value for value in decimals if value >= units[value] * 10 ** (_LEAST_DIGITS - 1)]
        slack = sum(units[value] / value / 2 for value in long)
        agree = bool(long) and abs(left - right) <= slack * max(abs(left), abs(right))
    if not agree:
        return ""
    if found.point:
        return "where it fails, the sides agree to the digits printed: the cause may be rounding alone"
    return "the sides agree to the digits printed: it fails by rounding alone, as a decimal is exact"
