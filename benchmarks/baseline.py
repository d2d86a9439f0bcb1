"""What a short script over plain SymPy and z3 makes of a claim, for scale. It takes their answers on trust."""

from __future__ import annotations

from functools import reduce
from operator import add, eq, ge, gt, le, lt, mul, ne
from typing import Any

import sympy
import z3

from verify import InputError, to_sympy
from verify.language.printer import show
from verify.language.problem import read_problem
from verify.scripts.claims import Claim

_RELATIONS = {"==": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
_Z3_MILLISECONDS = 5_000


def _z3(term: Any) -> Any:
    if term.is_Symbol:
        return z3.ToReal(z3.Int(term.name)) if term.is_integer else z3.Real(term.name)
    if term.is_Rational:
        return z3.Q(term.p, term.q)
    args = [_z3(arg) for arg in term.args]
    if term.is_Relational:
        return _RELATIONS[term.rel_op](*args)
    if isinstance(term, sympy.And):
        return z3.And(*args)
    if term.is_Add or term.is_Mul:
        return reduce(add if term.is_Add else mul, args)
    if term.is_Pow and term.exp.is_Rational:
        return args[0] ** args[1]
    if isinstance(term, sympy.Abs):
        return z3.Abs(args[0])
    raise NotImplementedError


def verdict(claim: Claim) -> str:
    try:
        relation = to_sympy(claim.statement, claim.given)
        if relation.is_Equality:
            gap = sympy.simplify((relation.lhs - relation.rhs).doit().expand())
            if gap == 0 or getattr(gap, "is_ZeroMatrix", False):
                return "proved"
        solver = z3.Solver()
        solver.set("timeout", _Z3_MILLISECONDS)
        solver.add(z3.Not(_z3(relation.func(*(side.doit() for side in relation.args), evaluate=False))))
        for fact in map(show, read_problem(claim.statement, claim.given).assumptions):
            if not fact.endswith("integer"):
                solver.add(_z3(to_sympy(fact, claim.given)))
    except (InputError, NotImplementedError, TypeError, ValueError, AttributeError):
        return "undecided"
    return {"unsat": "proved", "sat": "refuted"}.get(str(solver.check()), "undecided")
