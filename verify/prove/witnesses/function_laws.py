"""What is known of roots, powers, logarithms and the trigonometric functions."""

from __future__ import annotations

from verify.kernel.premises import Line
from verify.language.tree import PI, Term
from verify.prove.witnesses.proving import Ground


def bounds_of_pi(atom: Term, ground: Ground) -> list[Line]:
    return ground.theorems("pi-digits") if atom == PI else []
