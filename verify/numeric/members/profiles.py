"""Continuous piecewise quadratics in one variable, of which every class can be decided exactly."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from verify.language.tree import ZERO, Term, apply, lazy
from verify.numeric.arithmetic import NOUGHT, UNIT, Arithmetic, Value
from verify.numeric.readable import term_of

Summand = tuple[fmpq, Term | None]  # a multiple of a term, or a constant


class Turn(NamedTuple):
    """On the way out from 0: after `gap`, the slope jumps by `jump` and the curvature becomes `bend`."""

    gap: fmpq
    bend: fmpq
    jump: fmpq = NOUGHT


class Piece(NamedTuple):
    """bend/2*u^2 + tilt*u + level, from `low` to `high`; an end is None where there is none."""

    low: fmpq | None
    high: fmpq | None
    bend: fmpq
    tilt: fmpq
    level: fmpq

    def slope(self, u: fmpq) -> fmpq:
        return self.bend * u + self.tilt

    def height(self, u: fmpq) -> fmpq:
        return (self.bend / 2 * u + self.tilt) * u + self.level

    @property
    def ends(self) -> list[fmpq]:
        return [end for end in (self.low, self.high) if end is not None]


@dataclass(frozen=True)
class Profile:
    """bend/2*u^2 + tilt*u + kink*abs(u) near 0, with turns further out."""

    bend: fmpq = NOUGHT
    tilt: fmpq = NOUGHT
    kink: fmpq = NOUGHT
    left: tuple[Turn, ...] = ()
    right: tuple[Turn, ...] = ()

    @lazy
    def pieces(self) -> list[Piece]:
        mirrored = reversed(_outwards(self.bend, self.kink - self.tilt, self.left))
        left = [Piece(_negated(p.high), _negated(p.low), p.bend, -p.tilt, p.level) for p in mirrored]
        return left + _outwards(self.bend, self.kink + self.tilt, self.right)

    @lazy
    def bends(self) -> list[fmpq]:
        return [piece.bend for piece in self.pieces if piece.low != piece.high]  # a point has no curvature

    @property
    def jumps(self) -> list[fmpq]:
        return [2 * self.kink, *(turn.jump for turn in (*self.left, *self.right))]

    @lazy
    def steepest(self) -> fmpq | None:
        """The least Lipschitz constant, if there is one."""
        if self.pieces[0].bend or self.pieces[-1].bend:
            return None
        return max(abs(piece.slope(end)) for piece in self.pieces for end in piece.ends)

    @lazy
    def minimisers(self) -> list[fmpq]:
        """Some global minimisers; none only if it is not bounded below."""
        first, last = self.pieces[0], self.pieces[-1]
        if (first.bend, -first.tilt) < (0, 0) or (last.bend, last.tilt) < (0, 0):
            return []
        heights: dict[fmpq, fmpq] = {}
        for piece in self.pieces:
            places = piece.ends
            if piece.bend > 0:
                places.append(clamped(-piece.tilt / piece.bend, piece.low, piece.high))
            elif len(places) == 1:
                places.append(places[0] + (1 if piece.high is None else -1))
            heights |= {u: piece.height(u) for u in places}
        least = min(heights.values())
        return [u for u, height in heights.items() if height == least]

    def _around(self, arithmetic: Arithmetic, u: Value) -> tuple[Piece, Piece]:
        """The pieces just to the left and just to the right of u."""
        if not (self.kink or self.left or self.right):  # a parabola, wherever u may be
            return self.pieces[0], self.pieces[0]
        for piece, following in zip(self.pieces, self.pieces[1:], strict=False):
            if (sign := arithmetic.order(u, piece.high)) <= 0:
                return piece, piece if sign else following
        return self.pieces[-1], self.pieces[-1]

    def height(self, arithmetic: Arithmetic, u: Value) -> Value:
        piece, _ = self._around(arithmetic, u)
        mean_slope = arithmetic.add(arithmetic.multiply(piece.bend / 2, u), piece.tilt)
        return arithmetic.add(arithmetic.multiply(mean_slope, u), piece.level)

    def slopes(self, arithmetic: Arithmetic, u: Value) -> list[Value]:
        """From the left and from the right."""
        return [arithmetic.add(arithmetic.multiply(p.bend, u), p.tilt) for p in self._around(arithmetic, u)]

    def prox(self, arithmetic: Arithmetic, step: Value, x: Value) -> Value:
        """Of a convex profile: u + step*slope(u) rises with u, and this is where it passes x."""
        for piece in self.pieces:
            top = arithmetic.subtract(x, arithmetic.multiply(step, piece.tilt))
            u = arithmetic.divide(top, arithmetic.add(UNIT, arithmetic.multiply(step, piece.bend)))
            if piece.high is None or arithmetic.order(u, piece.high) <= 0:
                break
        return u if piece.low is None else arithmetic.extreme(1, u, piece.low)

    def stretched(self, factor: fmpq) -> Profile:
        """factor^2*p(u/factor): the same curvatures, and slopes that many times as large."""
        left, right = (
            tuple(Turn(turn.gap * factor, turn.bend, turn.jump * factor) for turn in side)
            for side in (self.left, self.right)
        )
        return Profile(self.bend, self.tilt * factor, self.kink * factor, left, right)

    def summands(self, u: Term) -> list[Summand]:
        size = apply("abs", u)
        found: list[Summand] = [(self.bend / 2, u**2), (self.tilt, u), (self.kink, size)]
        sides = [(size, self.right)] if self.left == self.right else [(u, self.right), (-u, self.left)]
        for outwards, turns in sides:
            place, bend = NOUGHT, self.bend
            for turn in turns:
                place += turn.gap
                beyond = apply("max", outwards - term_of(place) if place else outwards, ZERO)
                found += [((turn.bend - bend) / 2, beyond**2), (turn.jump, beyond)]
                bend = turn.bend
        return found


def _negated(end: fmpq | None) -> fmpq | None:
    return None if end is None else -end


def _outwards(bend: fmpq, tilt: fmpq, turns: tuple[Turn, ...]) -> list[Piece]:
    pieces, place = [Piece(NOUGHT, None, bend, tilt, NOUGHT)], NOUGHT
    for turn in turns:
        place += turn.gap
        last = pieces[-1] = pieces[-1]._replace(high=place)
        piece = Piece(place, None, turn.bend, last.slope(place) + turn.jump - turn.bend * place, NOUGHT)
        pieces.append(piece._replace(level=last.height(place) - piece.height(place)))
    return pieces


def clamped(x: fmpq, low: fmpq | None, high: fmpq | None) -> fmpq:
    return low if low is not None and x < low else high if high is not None and x > high else x


def written(summands: list[Summand]) -> Term:
    """The sum, as a person would write it."""
    result = None
    for factor, term in summands:
        if not factor:
            continue
        top = term_of(abs(fmpq(factor.p)))
        part = top if term is None else term if abs(factor.p) == 1 else top * term
        if result is None:
            part = part if factor > 0 else -top * term if term and factor.p != -1 else -part
        part = part if factor.q == 1 else part / int(factor.q)
        result = part if result is None else result + part if factor > 0 else result - part
    return result or ZERO
