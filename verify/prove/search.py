"""The methods, in the order in which they are tried. To add one, write its file and list it here."""

from __future__ import annotations

from inspect import getdoc

from verify.prove.context import Method, Tier
from verify.prove.methods.algebra import algebra
from verify.prove.methods.inequalities import coefficient_signs, real_arithmetic
from verify.prove.methods.regions import entries, regions
from verify.prove.methods.words import inverse_by_product, matrix_numbers, words

METHODS = (
    Method(inverse_by_product, Tier.STANDARD, shows_existence=True),
    Method(algebra, Tier.QUICK),
    Method(coefficient_signs, Tier.QUICK),
    Method(words, Tier.QUICK),
    Method(regions, Tier.STANDARD),
    Method(entries, Tier.STANDARD),
    Method(matrix_numbers, Tier.STANDARD),
    Method(real_arithmetic, Tier.STANDARD),
)


def method_notes() -> list[tuple[str, str]]:
    """Each method's name, and the theorem that makes it sound."""
    return [(m.run.__name__.replace("_", " "), " ".join((getdoc(m.run) or "").split())) for m in METHODS]
