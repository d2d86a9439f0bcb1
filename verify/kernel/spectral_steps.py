"""The spectral theorem: what a fact about functions of one symmetric matrix says of its eigenvalues."""

from __future__ import annotations

from verify.kernel.premises import Step
from verify.kernel.refusals import Rejected, insist
from verify.language.definedness import conditions
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.tree import ONE, ZERO, Apply, Fact, Name, Property, Relation, Term, apply

SIGN_OF_EIGENVALUES = {"positive definite": ">", "positive semidefinite": ">=", "invertible": "!="}
_BOUNDED = {"lambda_min": (">", ">="), "lambda_max": ("<", "<="), "norm": ("<", "<="), "rho": ("<", "<=")}


def spectral(step: Step) -> None:
    """If A is symmetric, so is f(A) for f of ratios and roots, with the eigenvalue f(s) for each one s of A.

    So the fact holds if it does at every s at which the facts that it uses do.
    """
    base = step.term("matrix")
    insist(shape(base), "the witness needs a matrix")
    step.require(Property(base, "symmetric"))
    [name] = step.fresh_names(1, base, *(side for used in step.uses for side in sides(used.fact)))
    if not (each := at_eigenvalue(step.fact, base, Name(name), step)):
        raise Rejected("it does not speak of each eigenvalue of a function of that matrix")
    assumed = (at_eigenvalue(used.fact, base, Name(name), step) for used in step.uses)
    step.require_under([name], [fact for fact in assumed if fact], each)


def at_eigenvalue(fact: Fact, base: Term, s: Term, step: Step | None = None) -> Fact | None:
    """What holds at every eigenvalue s of `base` exactly if the fact does."""
    match fact:
        case Property(matrix, name) if name in SIGN_OF_EIGENVALUES and (f := image(matrix, base, s, step)):
            return Relation(SIGN_OF_EIGENVALUES[name], f, ZERO)
        case Relation(op, Apply(name, (matrix,)), bound) if op in _BOUNDED.get(name, ()):
            if f := image(matrix, base, s, step):
                return Relation(op, f if name.startswith("lambda") else apply("abs", f), bound)
        case Relation("==", left, right) if shape(left):
            f, g = image(left, base, s, step), image(right, base, s, step)
            return Relation("==", f, g) if f and g else None
    return None


def image(term: Term, base: Term, s: Term, step: Step | None = None) -> Term | None:
    """f(s) for the matrix f(base). A number stands for itself. The step must show that its parts exist."""
    match term:
        case _ if term == base or not shape(term):
            return s if term == base else term
        case Apply("I" | "zeros" as op) if shape(term) == shape(base):
            return ONE if op == "I" else ZERO
        case Apply("+" | "-" | "neg" | "*" | "/" | "^" | "T" | "root" as op, args):
            images = [f for arg in args if (f := image(arg, base, s, step))]
            if len(images) == len(args):
                if step:
                    step.setting.meter.spend(1)
                    step.require_any(conditions(term))
                return images[0] if op == "T" else apply(op, *images)
    return None
