"""Taking terms apart: what kind of node one is, the parts of a kind in it, its factors and its summands."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeGuard

from verify.language.tree import INFINITY, ONE, Apply, Binder, Term, subterms

INFINITIES = (INFINITY, -INFINITY)


def op_of(term: object) -> str:
    """Of an application or a binder; empty for anything else."""
    return getattr(term, "op", "")


def is_a(term: object, *ops: str) -> TypeGuard[Apply]:
    return isinstance(term, Apply) and term.op in ops


def is_binder(term: object, *ops: str) -> TypeGuard[Binder]:
    return isinstance(term, Binder) and term.op in ops


def applications(terms: Iterable[Term], *ops: str, under_binders: bool = True) -> list[Apply]:
    """The parts of these terms that apply one of `ops`, each once, children first."""
    return [part for part in subterms(*terms, under_binders=under_binders) if is_a(part, *ops)]


def binders(terms: Iterable[Term], *ops: str, under_binders: bool = True) -> list[Binder]:
    return [part for part in subterms(*terms, under_binders=under_binders) if is_binder(part, *ops)]


def without(op: str, term: Term) -> Term:
    """The argument of `op`, if that is what stands outermost: A of A^T. Otherwise the term itself."""
    return term.args[0] if is_a(term, op) else term


def factors_in(term: Term) -> list[Term]:
    """In their order, however the product is bracketed."""
    return [factor for arg in term.args for factor in factors_in(arg)] if is_a(term, "*") else [term]


def summands(term: Term) -> list[Term]:
    """Without their signs."""
    return [part for arg in term.args for part in summands(arg)] if is_a(term, "+", "-", "neg") else [term]


def times(left: Term, right: Term) -> Term:
    """The product, without a factor 1."""
    return right if left == ONE else left if right == ONE else left * right
