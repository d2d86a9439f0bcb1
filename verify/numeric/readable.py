"""Points as exact text in the language, and values as a reader wants them."""

from __future__ import annotations

import re
from decimal import Context, Decimal, Inexact
from fractions import Fraction

from flint import arb, arb_mat, fmpq, fmpq_mat, fmpz

from verify.language.printer import show
from verify.language.tree import Term, block, number
from verify.numeric.arithmetic import Value, is_matrix, rows_of
from verify.numeric.evaluate import Member, Point, Spectrum
from verify.numeric.evidence import PointText
from verify.numeric.facts import CAREFUL
from verify.numeric.process_state import precision
from verify.numeric.spectra import eigenvalues

_SHOWN_SIZE = 6
_SHORT_BITS = 10
_LONGEST_LITERAL = 1_000  # digits
NEGLIGIBLE = arb(10) ** -9999  # far out on the way to a limit, the exponent alone has hundreds of digits


def term_of(value: Value) -> Term:
    """The value of a variable as a term."""
    if isinstance(value, Term):
        return value
    if type(value) is fmpq:
        return number(Fraction(int(value.p), int(value.q)))
    return block([map(term_of, row) for row in rows_of(value)])


def exact_text(value: Value) -> str:
    if isinstance(value, Member):
        return value.text()
    if type(value) is arb:  # an enclosure of a point that has no exact form
        return f"about {decimal(value, 12)}"
    if type(value) is arb_mat:
        return f"about {value_text(value, 6, fractions=True)}"
    if type(value) is not fmpq:
        return show(term_of(value))
    if value.height_bits() <= 3 * _LONGEST_LITERAL:
        return str(value)
    top, bottom = (_long_integer(str(abs(part))) for part in (value.p, value.q))
    if value > 0 and value.q == 1:
        return top
    return "-" * (value < 0) + f"({top})" + f"/({bottom})" * (value.q != 1)


def _long_integer(digits: str) -> str:
    """In pieces that the parser accepts, with long runs of zeros as powers of ten."""
    runs = re.finditer(rf"[1-9](?:(?!0{{20}})[0-9]){{0,{_LONGEST_LITERAL}}}", digits)
    pieces = [run[0] + f"*10^{len(digits) - run.end()}" * (run.end() < len(digits)) for run in runs]
    return " + ".join(piece.removeprefix("1*") for piece in pieces)


def point_text(point: Point) -> PointText:
    return {
        name: [list(map(exact_text, row)) for row in rows_of(value)]
        if type(value) in (fmpq_mat, arb_mat)
        else exact_text(value)
        for name, value in point.items()
    }


def brief(value: fmpq) -> str:
    """A rational, with the far ends of a range written as people write them: 1e-6, 1 - 1e-12."""
    if value.height_bits() <= (30 if value.q == 1 else 10):
        return str(value)
    whole = fmpq(value.round())
    if 0 < abs(whole) < 1000 and abs(value - whole) < fmpq(1, 1000):
        return f"{whole} {'-' if value < whole else '+'} {brief(abs(value - whole))}"
    context = Context(prec=6)
    near = context.divide(Decimal(int(value.p)), Decimal(int(value.q))).normalize(context)
    text = format(near, "f" if 1e-3 <= abs(near) < 1e6 else "e").replace("+", "")
    return f"about {text}" if context.flags[Inexact] else text


def decimal(ball: arb, digits: int) -> str:
    """At most that many digits, each right to within one unit of the last."""
    if ball.is_zero():
        return "0"
    if ball.contains(0):
        if abs(ball) < NEGLIGIBLE:
            return "0 ± 1e-9999"
        return f"0 ± {ball.abs_upper().str(1, radius=False)}"
    mantissa, mark, exponent = ball.str(digits, radius=False).partition("e")
    if ball.is_exact() and "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return mantissa + mark + exponent


def value_text(value: Value, digits: int, *, fractions: bool) -> str:
    """With `fractions`, a short rational is shown as one. Large matrices are shown by their corner."""

    def text(x: Value) -> str:
        if type(x) is not fmpq:
            return decimal(CAREFUL.lift(x), digits)
        if x.height_bits() <= (max(3 * digits, 50) if x.q == 1 else _SHORT_BITS * fractions):
            return str(x)
        full = decimal(arb(x), digits)
        whole, _, places = full.partition(".")
        ends = places.isdigit() and fmpq(fmpz(whole + places), fmpz(10) ** len(places)) == x
        return full.rstrip("0").rstrip(".") if ends else full

    with precision(4 * digits + CAREFUL.bits):
        if isinstance(value, float):
            return "oo" if value > 0 else "-oo"
        if isinstance(value, Spectrum):
            if type(value.matrix) is not fmpq_mat:
                coefficients = CAREFUL.characteristic(value.matrix)[::-1]
                return f"the roots of the polynomial with coefficients {', '.join(map(text, coefficients))}"
            roots = sorted(eigenvalues(CAREFUL, value.matrix), key=lambda root: float(CAREFUL.lift(root[0])))
            texts = [
                text(real) + ("" if CAREFUL.sign(imaginary) == 0 else f" + {text(imaginary)}i")
                for real, imaginary, count in roots
                for _ in range(count)
            ]
            return "{" + ", ".join(texts).replace("+ -", "- ") + "}"
        if not is_matrix(value):
            return text(value)
        rows = rows_of(value)
        lines = [_listed([text(x) for x in row[:_SHOWN_SIZE]], len(row)) for row in rows[:_SHOWN_SIZE]]
        return _listed(lines, len(rows))


def _listed(shown: list[str], count: int) -> str:
    return "[" + ", ".join(shown + ["…"] * (count > len(shown))) + "]"


def side_texts(values: tuple[Value, ...]) -> tuple[str, str]:
    """Both sides of a failed link, with enough digits to tell them apart."""
    if not values:
        return "false", ""
    if len(values) == 1:
        return value_text(values[0], 8, fractions=True), ""
    left, right = values
    if is_matrix(left) and max(left.nrows(), left.ncols()) > _SHOWN_SIZE:
        with precision(CAREFUL.bits):
            for place, pair in enumerate(zip(left.entries(), right.entries(), strict=True)):
                if CAREFUL.compare(*pair):
                    where = "entry [{}, {}] is ".format(*(index + 1 for index in divmod(place, left.ncols())))
                    first, second = side_texts(pair)
                    return where + first, where + second
    shown = [
        tuple(value_text(side, digits, fractions=True) for side in values) for digits in (8, 20, 50, 200)
    ]
    first, second = next((pair for pair in shown if pair[0] != pair[1]), shown[0])
    return first, second
