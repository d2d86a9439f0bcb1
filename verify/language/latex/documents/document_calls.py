"""Whether a bracket after a letter holds a factor or an argument."""

from __future__ import annotations

from verify.language.latex.documents.document_cursor import DocumentCursor
from verify.language.latex.documents.document_tokens import SAYING, SET_SIGNS, is_capital, is_lone
from verify.language.latex.lexer import closing, has, places_of, texts
from verify.language.latex.notation import Written, is_transpose, values_in

_USUAL_STEPS = ("alpha", "beta", "gamma", "eta", "tau")


def is_call(reader: DocumentCursor, written: Written) -> bool:
    """A call that is read as a product may make a wrong step hold, so in doubt it is a call."""
    if not (inner := reader.bracket_ahead()):
        return False
    notation, head, letter = reader.notation, written.head, reader.letter(written).name
    is_odd = len(places_of(inner, "|")) % 2
    if letter in notation.functions or is_odd or has(inner, ",", ";", r"\mid", *SAYING, *SET_SIGNS):
        return True
    is_time_step = (head.text, head.accents) == ("t", ("Delta",))
    is_number = letter in notation.numbers or letter in reader.bound or is_time_step
    is_value = is_number or _stands_alone(reader, written)
    is_vector = letter in notation.vectors or ("bold" in head.style and not is_capital(head))
    is_array = is_vector or reader.is_matrix(written)
    is_index = all(t.kind == "digit" or t.text in (*"ijklnt+-", *reader.bound) for t in inner)
    upper = reader.counter(reader.marked(written), letter)[1]
    is_powered = reader.tokens[closing(reader.tokens, reader.index) + 1 :][:1]
    is_needed = has(inner, "+", "-", "/") or texts(is_powered) in (("^",), ("!",))
    if is_transpose(upper) and not (is_index and is_lone(inner)):
        return False
    if is_needed and not is_vector and written.signature in values_in(inner):
        return False  # no function stands in its own argument
    if is_number and is_needed and not (is_index and is_vector) and letter not in reader.bound:
        return False
    if is_lone(inner) or (is_index and is_vector):
        is_sure = not is_number and not reader.next.gap
    elif not is_array and written.signature in reader.called:  # T(n) shows what T(n - 1) is
        is_sure = not is_number
    elif reader.is_function(written):
        is_sure = not is_value or head.text == "f"
    elif reader.is_matrix(written):
        if not is_index:
            return False
        is_sure = False
    elif is_vector:
        if {"T", "⊤", "⟨", "‖"} & {*texts(inner)} or reader.letters(inner) <= notation.numbers:
            return False
        is_sure = False
    elif is_number or upper or reader.next.gap or (is_value and is_needed):
        return False
    elif head.text in _USUAL_STEPS and is_needed and not is_index:
        reader.doubt(f"{reader.source(head)}(…) is read as a product, and may be a function's value")
        return False
    else:
        is_sure = head.style == "rm" or not (is_value or is_needed)
    if not is_sure:
        reader.doubt(f"{reader.source(head)}(…) is read as a function's value, and may be a product")
    return True


def _stands_alone(reader: DocumentCursor, written: Written) -> bool:
    """Whether it, or another member of its family, stands somewhere with no bracket after it."""
    head, lower, marks = written.signature
    is_family = bool(lower) and not reader.is_word(written.lower)
    members = (value[0] == head and value[1] and value[2] == marks for value in reader.notation.values)
    return written.signature in reader.notation.values or (is_family and any(members))
