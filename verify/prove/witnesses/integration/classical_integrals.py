"""Bodies that the table's integrals take care of: Gauss's, Euler's, and that of a gradient along a line."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from verify.kernel.premises import Line
from verify.kernel.settled_terms import INFINITIES, defined, settle
from verify.kernel.theorem_steps import concluded_by
from verify.kernel.theorems import RULES
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.substitution import replace, substitute
from verify.language.term_parts import is_a, op_of, times
from verify.language.tree import INFINITY, ONE, ZERO, Apply, Name, Term, apply, children, subterms, total
from verify.prove.effort import GiveUp
from verify.prove.witnesses.integration.primitives import curve_in, primitive
from verify.prove.witnesses.proving import Ground

Part = tuple[Term, Term, list[Line]]  # an antiderivative, the integrals that make up the rest, their values


def classical_part(body: Term, x: Name, ends: tuple[Term, ...], ground: Ground) -> Part | None:
    ops = {part.op for part in subterms(body) if isinstance(part, Apply) and x.name in part.names}
    with suppress(GiveUp):
        if "grad" in ops and not shape(body):
            return _along_a_line(body, x, ends, ground)
        if "exp" in ops and ends == INFINITIES[::-1]:
            return _by_gauss(body, x, ground)
        if "exp" in ops and ends == (ZERO, INFINITY):
            return _by_euler(body, x, ground)
    return None


def _cited(name: str, ground: Ground, **values: Term) -> Line:
    """Its last conclusion is that the integral is defined."""
    line = ground.theorem(name, **values)
    is_defined = ground.theorem(name, len(concluded_by(RULES[name].problem.links)) - 1, **values)
    assert is_defined.fact == defined(sides(line.fact)[0])
    return line


def _times(factor: Term, line: Line) -> Term:
    return times(factor, sides(line.fact)[0])


def _exponential(body: Any, x: Any) -> tuple[Any, Any]:
    """The exponent of a product's exponential, and the other factors."""
    import sympy as sp

    factors = sp.Mul.make_args(body)
    powers = [factor for factor in factors if isinstance(factor, sp.exp)]
    return sp.expand(sp.Add(*(power.args[0] for power in powers))), body / sp.Mul(*powers)


def _by_gauss(body: Term, x: Name, ground: Ground) -> Part:
    """A polynomial factor is brought down to a constant by parts."""
    from verify.prove.witnesses.integration.sympy_guesses import bounded, sp

    curve = curve_in(x)
    expression = curve.expression(body)
    with bounded():
        exponent, factor = _exponential(expression, curve.x)
        quadratic, left, lowered = sp.Poly(exponent, curve.x), sp.Poly(factor, curve.x, field=True), sp.S.Zero
        if quadratic.degree() != 2:
            raise GiveUp
        a, b, c = quadratic.all_coeffs()
        while left.degree() > 0:
            lead = left.LC() / (2 * a) * curve.x ** (left.degree() - 1)
            lowered += lead
            left = sp.Poly(left.as_expr() - lead.diff(curve.x) - lead * (2 * a * curve.x + b), curve.x)
        function, weight = lowered * sp.exp(exponent), sp.factor(left.as_expr()) * sp.exp(c)
    line = _cited("gauss-integral", ground, a=curve.term(-a), b=curve.term(b))
    return curve.term(function), settle(_times(curve.term(weight), line)), [line]


def _by_euler(body: Term, x: Name, ground: Ground) -> Part:
    """Each summand is c*x^k*exp(-a*x^p). Where p is 1 and k is natural, an antiderivative is plainer."""
    from verify.prove.witnesses.integration.sympy_guesses import bounded, sp

    curve, found = curve_in(x), []
    expression = curve.expression(body)
    with bounded():
        t = sp.Dummy(positive=True)
        for summand in sp.Add.make_args(sp.expand_mul(expression.subs(curve.x, t), deep=False)):
            exponent, factor = _exponential(summand, t)
            a, p = sp.powsimp(-exponent).as_coeff_exponent(t)
            c, k = sp.powsimp(sp.expand_power_base(factor)).as_coeff_exponent(t)
            if not p or a.has(t) or c.has(t):
                raise GiveUp
            found.append((c, a, p, sp.cancel((k + 1) / p)))
    if all(s.is_Integer for *_, s in found):
        raise GiveUp
    parts, lines = [], []
    for c, a, p, s in (map(curve.term, each) for each in found):
        lines.append(_cited("euler-integral", ground, a=a, p=p, s=s))
        parts.append(_times(c, lines[-1]))
    return ZERO, settle(total(parts)), lines


def _along_a_line(body: Term, x: Name, ends: tuple[Term, ...], ground: Ground) -> Part:
    """The body is a multiple of the slope of f along start + x*way, plus something free of f's gradient there."""
    slope = next(p for p in subterms(body) if op_of(p) == "grad" and x.name in p.names)
    f, point = children(slope)
    start = ground.simplified(substitute(point, {x.name: ZERO}))[0]
    way = ground.simplified(substitute(point, {x.name: ONE}) - start)[0]
    classes = (sides(line.fact)[0] for line in ground.known)
    if not (smooth := [c for c in classes if is_a(c, "smooth") and f in c.args]):
        raise GiveUp
    line = _cited("gradient-integral", ground, f=f, x=start, y=way, a=ends[0], b=ends[1], L=smooth[0].args[1])
    others = replace(body, {slope: 0 * way})
    share = ground.number(body - others)[0] / ground.number(settle(apply("T", slope) * way))[0]
    return primitive(others, x, ground, ground), settle(_times(ground.term(share), line)), [line]
