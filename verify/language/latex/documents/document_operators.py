"""A document's limits, integrals, derivatives and expectations, and how far each reaches."""

from __future__ import annotations

from verify.language.latex import calculus_terms, operators
from verify.language.latex.cursor import BRACKETS
from verify.language.latex.documents.document_cursor import DocumentCursor
from verify.language.latex.documents.document_sums import reach, reaching
from verify.language.latex.documents.document_terms import HEADED, MOMENTS
from verify.language.latex.documents.document_tokens import is_lone, mentions, variables
from verify.language.latex.lexer import Tokens, argument, has, is_wrapped, places_of, split, texts
from verify.language.latex.notation import is_symbol, is_transpose, signature, written_at
from verify.language.term_parts import applications
from verify.language.tree import INFINITY, Binder, Term, subterms


def _is_explicit(term: Term) -> bool:
    return not applications([term], *HEADED, *MOMENTS)


def _is_finite(integral: Term) -> bool:
    """Over a bounded range, and with a variable that shows in the integrand: then it can be split."""
    if not isinstance(integral, Binder) or INFINITY in subterms(*integral.args):
        return False
    return integral.bound[0] in integral.body.names


def limit(reader: DocumentCursor) -> Term:
    start, written = reader.index, written_at(reader.tokens, reader.index)
    term = reader.attempt(lambda: operators.binder(reader))
    end, reader.index = reader.index, written.end
    is_varying = isinstance(term, Binder) and term.bound[0] in term.body.names
    if term and is_varying and _is_explicit(term) and end == reach(reader, variables(written.lower)):
        reader.index = end
        return term
    return reaching(reader, start, written.lower, "opaque")


def integral(reader: DocumentCursor) -> Term:
    start, token = reader.index, reader.next
    term = reader.attempt(lambda: calculus_terms.integral(reader))
    if term and (_is_explicit(term) or _is_finite(term)) and not is_lone(reader.bracket_ahead()):
        return term
    reader.index = written_at(reader.tokens, start).end
    integrand, variable = calculus_terms.integrand(reader, token)
    if not integrand and reader.factor_follows():
        raise reader.fail("it is not clear how far this integral reaches", token)
    if reader.next.is_sign("("):  # as in d\mu(x)
        return reader.through_bracket(start)
    is_an_end = mentions(written_at(reader.tokens, start).upper, [variable])
    return reader.since(start, bound=[] if is_an_end else [variable])


def is_derivative(reader: DocumentCursor) -> bool:
    """Whether the fraction that comes next is one."""
    top, after = argument(reader.tokens, reader.index + 1)
    bottom = argument(reader.tokens, after)[0]
    signs = (*calculus_terms.PARTIAL, "d")
    starts_as_one = bool(top) and len(bottom) > 1 and top[0].text in signs and bottom[0].text in signs
    return starts_as_one and (bottom[1].kind == "name" or bottom[0].kind == "sign")


def quotient_derivative(reader: DocumentCursor) -> Term:
    start, token = reader.index, reader.next
    reader.index += 1
    top, bottom = reader.argument(), reader.argument()
    after = reader.index
    term = reader.attempt(lambda: calculus_terms.derivative(reader, token, top, bottom))
    if term and _is_explicit(term):
        return term
    reader.index = after
    if written_at(top, 0).end == len(top):
        reader.index = reader.product_end()
    elif reader.next.is_sign("("):
        reader.doubt("the bracket after a derivative is read as its point, and may be a factor")
        reader.bracketed()
    return _taken_somewhere(reader, start)


def _taken_somewhere(reader: DocumentCursor, start: int) -> Term:
    """The derivative that has been passed over, with the bar that may say where it is taken."""
    if reader.point_follows() and reader.bar != "|":
        reader.index = written_at(reader.tokens, reader.index).end
    return reader.since(start)


def gradient(reader: DocumentCursor) -> Term:
    r"""\nabla or \partial, with or without an accent."""
    start = reader.index
    reader.index += not reader.next.is_sign("∇", *calculus_terms.PARTIAL)
    operator = written_at(reader.tokens, reader.index)
    function = written_at(reader.tokens, operator.end)
    is_named = function.head.kind == "name" and function.head.style != "bb"
    if is_named and reader.tokens[function.end].is_sign("("):
        reader.index = function.end
        inner = reader.bracketed()
        is_by_point = signature(operator.lower) == signature(inner[:1]) and is_lone(inner)
        is_whole = not operator.lower or is_by_point
        op = {(): "grad_at", ("2",): "hessian_at"}.get(texts([*operator.marks, *operator.upper]))
        named = reader.named(reader.tokens[operator.end : function.end])
        is_plain = reader.tokens[start].is_sign("∇") and is_whole and not has(inner, ",", ";")
        if is_plain and op and named and (point := reader.attempt(lambda: reader.read(inner, operator.head))):
            return reader.node(operator.head, op, named, point)
        return _taken_somewhere(reader, start)
    if reader.tokens[start] is operator.head and operator.lower:
        term = reader.attempt(lambda: calculus_terms.subscripted_derivative(reader))
        if term and _is_explicit(term):
            return term
    reader.index = operator.end
    if is_named:
        reader.index = function.end
        if is_transpose(function.upper) and reader.tokens[function.end - 2].is_sign("^"):
            reader.index -= 2
        elif reader.next.kind == "name":
            reader.doubt("a derivative is read as that of the next letter alone")
    elif reader.factor_follows():
        reader.index = reader.product_end()
    return _taken_somewhere(reader, start)


def moment_ahead(reader: DocumentCursor) -> str:
    """`mean` or `variance`, if one of them comes next."""
    head, notation = reader.next, reader.notation
    if head.text in ("Var", "var") or (head.text, head.style) == ("V", "bb"):
        return "variance" if head.kind == "name" and not head.accents else ""
    if head.text not in ("E", r"\E") or head.accents or head.kind == "text":
        return ""
    if head.style in ("bb", "rm", "boldbb") or head.kind == "sign":
        return "mean"
    written = written_at(reader.tokens, reader.index)
    following, letter = reader.tokens[written.end], reader.letter(written).name
    if written.upper or written.marks or head.style not in ("", "bold"):
        return ""
    is_own = any(letter in kind for kind in (notation.matrices, notation.numbers, notation.functions))
    if following.is_sign("["):
        return "mean" * (head.style == "bold" or not is_own)
    is_applied = following.kind == "name" or following.is_sign("(", r"\{", "⟨", r"\sum")
    is_applied |= following.is_sign("‖", "|") and following.text != reader.bar and following.style != "close"
    return "mean" * (head.style == "bold" and is_applied and not is_own and letter not in notation.known)


def moment(reader: DocumentCursor, op: str) -> Term:
    start = reader.index
    head, lower, upper = reader.scripted()
    if upper and (texts(upper) != ("2",) or not reader.next.is_sign(*BRACKETS)):
        raise reader.fail("this superscript of an expectation cannot be read", head)
    conditions = [_averaged(reader, lower)] if lower else []
    if _is_delimited(reader, op):
        inner = reader.bracketed()
        cut = _conditioning_bar(inner)
        conditions += _conditions(reader, inner[cut + 1 :]) if cut < len(inner) else []
        inner = inner[: cut - (cut < len(inner) and inner[cut - 1].is_sign(r"\middle"))]
        if has(inner, ",", ";"):
            return reader.since(start)
        if reader.next.is_sign("^") and has(inner, "+", "-") and op == "mean":
            reader.doubt("the power after an expectation is read as that of the expectation")
        body = reader.read(inner, head)
    else:
        body = reader.signed()
        while reader.factor_follows() and not moment_ahead(reader):
            reader.check_juxtaposition()
            body = reader.node(reader.next, "*", body, reader.signed())
        if reader.next.is_sign(*"/·×*") and reader.after_next.kind != "digit":
            reader.doubt(f"an expectation is read as ending before the {reader.next.text}")
    return reader.raised(reader.node(head, op, body, *conditions), upper)


def _is_delimited(reader: DocumentCursor, op: str) -> bool:
    """In E(Y - c)^2 and E(X - a)(Y - b) the bracket is only a factor."""
    if not reader.next.is_sign("(") or op == "variance":
        return reader.next.is_sign(*BRACKETS)
    start = reader.index
    inner = reader.bracketed()
    is_factor = reader.next.is_sign("^", "(") and _conditioning_bar(inner) == len(inner)
    is_unclear = reader.factor_follows() and not moment_ahead(reader)
    reader.index = start
    if is_factor and not has(inner, "+", "-") and is_lone(inner):
        raise reader.fail("it is not clear how far this expectation reaches: write square brackets")
    if (is_factor and not has(inner, "+", "-")) or (is_unclear and not is_factor):
        reader.doubt("it is not clear how far an expectation reaches")
    return not is_factor


def _conditioning_bar(tokens: Tokens) -> int:
    """Its index, or the length. A plain bar conditions where it pairs with no other."""
    bars = places_of(tokens, "|")
    places = [*places_of(tokens, r"\mid", "∣"), *bars[-1:] * (len(bars) % 2)]
    return next((place for place in places if place), len(tokens))


def _conditions(reader: DocumentCursor, tokens: Tokens) -> list[Term]:
    parts = split(tokens, ",")
    if not all(parts):
        raise reader.fail("a condition is missing")
    if has(tokens, "…"):
        return [reader.piece(tokens)]
    return [_past(reader, part) or reader.named(part) or reader.piece(part) for part in parts]


def _past(reader: DocumentCursor, tokens: Tokens) -> Term | None:
    head, written = tokens[0], written_at(tokens, 0)
    if not (is_symbol(tokens) and head.text == "F" and head.style in ("cal", "scr")) or head.accents:
        return None
    if written.marks or bool(written.lower) == bool(written.upper):
        return None
    return reader.node(head, "past", reader.read(written.lower or written.upper, head))


def _averaged(reader: DocumentCursor, lower: Tokens) -> Term:
    """The condition that the subscript of an expectation stands for."""
    first = lower[0]
    if all(t.kind == "digit" or (t.text in "ktKTn+-" and not t.style) for t in lower):
        return reader.node(first, "past", reader.read(lower, first))
    drawn, *law = split(lower, r"\sim", "∈")
    drawn = drawn[1:-1] if is_wrapped(drawn, "(") else drawn
    named = [term for part in split(drawn, ",") if (term := reader.named(part))]
    if len(named) < len(split(drawn, ",")) or len(law) > 1:
        named = [reader.piece(lower)]
    elif law:
        reader.keep_apart(("law", *named), signature(law[0]), first)
    return _past(reader, lower) or reader.node(first, "besides", *named)
