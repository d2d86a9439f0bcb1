"""A display cut into its steps: one for each relation sign, with the side before it and the side after."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from verify.language.latex.lexer import (
    WIDE,
    Token,
    Tokens,
    argument,
    closing,
    cut_at,
    has,
    outermost,
    places_of,
    split,
)
from verify.language.latex.statements import without_layout
from verify.scan.structure.row_clauses import (
    LOGIC_WORDS,
    OPERATORS,
    QUALIFIED,
    READABLE,
    SIGNS,
    Clause,
    awaits,
    cut_row,
    has_sign,
)

_BREAK, _INTERRUPTION = "\\\\", "interruption"  # the second is the style of the break that \intertext makes
_SILENT = re.compile(
    r"""\\(?:addto|set)counter\s*\{[^{}]*\}\s*\{[^{}]*\} | \\(?:ref)?stepcounter\s*\{[^{}]*\}
      | \\(?:numberthis|IEEE(?:yes|no)\w*|qed|QED|qedsymbol|blacksquare|nonumber|footnotemark|noindent|centering
        |allowdisplaybreaks|scriptsize|tiny|large|Large)(?![A-Za-z])
      | \\MoveEqLeft(?:\[[0-9.]*\])? | \\l?eqno[^\\]*(?:\\(?:ast|star)[^\\]*)?
      | \\(?:m?kern|[hm]skip|mspace)\s*\{?\s*-?[0-9.]+\s*[a-z]{2}(?:\})?""",
    re.VERBOSE,
)
_REFERENCE = re.compile(r"\\(?:[a-zA-Z]*ref|cite[a-z]*)\s*(?:\[[^][]*\])?\{[^{}]*\}")
_ON_SIGN = re.compile(
    r"\{?\\(?:overset|stackrel|underset)\s*(?:\\[a-z]+\b|[{}\s(])*(?P<note>[?!]|(?:[dDpP]|law)\s*\})"
)
_SUBJECT_TO = re.compile(r"s\.?[\s~\\,]*t\b|subj(?:ect|\.)?[\s~\\]*to|such that", re.IGNORECASE)
_OPTIMIZES = re.compile(r"(?:arg)? ?(?:m(?:in|ax)(?:imi[sz]e)?|inf|sup)\b|find\b", re.IGNORECASE)
_TAILS = ("∈", "→", r"\longrightarrow", r"\xrightarrow", r"\downarrow", r"\uparrow")


@dataclass(frozen=True)
class Link:
    left: Tokens
    sign: Token
    right: Tokens
    chain: int  # the steps of one chain share a number


@dataclass
class Parts:
    links: list[Link] = field(default_factory=list)
    remarks: list[Tokens] = field(default_factory=list)  # the formulas of side remarks: `for all x > 0`
    words: list[str] = field(default_factory=list)
    logical: bool = False  # its relations are constraints, or joined by ⟹ or the like: none is asserted alone
    notes: list[tuple[int, int]] = field(default_factory=list)  # where words stand beside a row


def parts_of(tokens: Tokens, latex: str) -> Parts:
    parts = Parts()
    parts.words += re.findall(r"\\(?:(?:short)?intertext|tag\*?)\s*\{(?!\\theequation)([^{}]*)", latex)
    tokens = _unwrapped(_tidied(tokens, latex))
    constraints = _constraints(tokens)
    parts.logical = constraints is not None
    chains: list[list[Token]] = []
    lines = _lines(tokens if constraints is None else constraints)
    above: list[list[Token]] = []  # the chains that the row above has a part in
    is_ended = False
    for number, (line, is_interrupted) in enumerate(lines):
        row = cut_row(line, is_constraint=constraints is not None)
        parts.words += [token.text for token in row.words]
        parts.notes += row.notes
        parts.logical |= row.logical
        parts.remarks += [clause.tokens for clause in row.clauses if clause.is_remark]
        formulas = [clause for clause in row.clauses if not clause.is_remark]
        if not formulas:
            continue
        below = lines[number + 1][0] if number + 1 < len(lines) else None
        skips = _is_dots(line) and not (below and below[0].is_sign(*OPERATORS))
        first = formulas[0]
        if chains and _continues(chains[-1], first, is_ended or is_interrupted or skips):
            if first.tokens[0].is_sign(*SIGNS):
                # The sign stands under the first aligned one. InlineFormulas beside that, if not aligned, are reasons.
                aligned = next((index for index, chain in enumerate(above) if _is_aligned(chain)), len(above))
                if (beside := above[aligned + 1 :]) and not parts.logical:
                    chains[aligned - len(above) :] = [*filter(_is_aligned, beside), above[aligned]]
                    parts.remarks += [chain for chain in beside if not _is_aligned(chain)]
            chains[-1] += [replace(first.tokens[0], gap=WIDE), *first.tokens[1:]]
        else:
            chains.append(first.tokens)
        chains += [clause.tokens for clause in formulas[1:]]
        above = chains[-len(formulas) :]
        is_ended = line[-1].is_sign(",", ".", ";") or line[-1] in row.words[-1:]
    parts.logical |= bool(chains) and chains[0][0].is_sign("+", "·", "×")  # the rest of its side is elsewhere
    for number, chain in enumerate(chains):
        parts.links += _links(chain, number)
    return parts


def _links(chain: Tokens, number: int) -> list[Link]:
    cuts = places_of(chain, *SIGNS)
    if not cuts and sum(token.nesting for token in chain) > 0:  # an open bracket must hide no step
        cuts = [index for index, token in enumerate(chain) if token.is_sign(*SIGNS)][:1]
    sides = [without_layout(side) for side in cut_at(chain, cuts)]
    if not has(chain, ":", r"\mapsto", r"\colon"):
        sides[-1] = list(split(sides[-1], *_TAILS)[0]) or sides[-1]  # a = b → 0 says that a = b
    links = []
    for index, cut in enumerate(cuts):
        # A sign that ends one line and opens the next is one step.
        left = sides[index] or (sides[index - 1] if index else [])
        if sides[index + 1] or index + 1 == len(cuts):
            links.append(Link(left, chain[cut], sides[index + 1], number))
    return links


def _tidied(tokens: Tokens, latex: str) -> list[Token]:
    r"""Without what only numbers or spaces. A reference becomes words, and \intertext a break."""
    silent = {position for found in _SILENT.finditer(latex) for position in range(*found.span())}
    kept: list[Token] = []
    index = resumed = 0
    while index < len(tokens):
        token, index = tokens[index], index + 1
        if token.position in silent or token.position < resumed:
            continue
        if kept and "intertext" in latex[kept[-1].end : token.position]:
            kept.append(Token("sign", _BREAK, token.position, token.position, _INTERRUPTION))
        if token.kind == "sign" and (reference := _REFERENCE.match(latex, token.position)):
            resumed = reference.end()
            token = replace(token, kind="text", text=reference.group(), end=resumed)
        elif token.kind == "name" and token.style == "rm" and LOGIC_WORDS.fullmatch(token.text):
            token = replace(token, kind="text")
        elif token.is_sign(r"\doteq"):
            token = replace(token, text=":=")
        elif token.is_sign(*SIGNS):
            is_qualified = bool(_ON_SIGN.match(latex, token.position))
            if index < len(tokens) and tokens[index].is_sign("_"):
                subscript, index = argument(tokens, index + 1)
                is_qualified, token = True, replace(token, end=tokens[min(index, len(tokens)) - 1].end)
                if "".join(part.text for part in subscript).lower() == "def":
                    is_qualified, token = False, replace(token, text=":=")
            if is_qualified and token.text in READABLE:
                token = replace(token, text=QUALIFIED)
        kept.append(token)
    return kept


def _constraints(tokens: Tokens) -> Tokens | None:
    """What follows the objective, if this is an optimization problem."""
    optimizes = False
    for index, token in outermost(tokens):
        optimizes |= bool(_OPTIMIZES.match(token.text))
        if token.is_sign(r"\forall", r"\exists") or (token.kind == "text" and token.text.startswith("for")):
            optimizes = False  # a `such that` now speaks of the bound variable
        is_spelled = [part.text for part in tokens[index : index + 4]] == [*"s.t."]
        if optimizes and (is_spelled or (token.kind != "sign" and _SUBJECT_TO.match(token.text))):
            return tokens[index + (4 if is_spelled else 1) :]
    first, *others = split(tokens, _BREAK)
    objective = [token for token in first if not token.is_sign("&")]
    if others and objective and _OPTIMIZES.match(objective[0].text) and not has_sign(objective):
        second = without_layout(others[0])
        if has_sign(second) and not second[0].is_sign(*SIGNS, *OPERATORS) and not awaits(objective):
            return tokens[len(first) + 1 :]
    return None


def _lines(tokens: Tokens) -> list[tuple[Tokens, bool]]:
    """The rows without their alignment, each with whether words interrupt before it. An & becomes a wide space."""
    rows: list[tuple[list[Tokens], bool]] = []
    start, is_interrupted = 0, False
    for row in split(tokens, _BREAK):
        is_interrupted |= start > 0 and tokens[start - 1].style == _INTERRUPTION
        start += len(row) + 1
        if any(cells := split(row, "&")):
            rows.append((cells, is_interrupted))
            is_interrupted = False
    if _has_columns([cells for cells, _ in rows]):
        rows = [
            (cells[part], flag)
            for part in (slice(2), slice(2, None))
            for cells, flag in rows
            if any(cells[part])
        ]
    return [(_joined(cells), flag) for cells, flag in rows]


def _joined(cells: list[Tokens]) -> Tokens:
    return [
        replace(token, gap=WIDE) if column and not index else token
        for column, cell in enumerate(cells)
        for index, token in enumerate(cell)
    ]


def _has_columns(rows: list[list[Tokens]]) -> bool:
    """Whether two chains run down side by side."""
    has_left = [
        bool(cells[2]) for cells in rows if len(cells) > 3 and cells[3] and cells[3][0].is_sign(*SIGNS)
    ]
    goes_on = any(
        len(cells) > 3 and not cells[0] and has_sign(cells[1]) and has_sign(cells[3]) for cells in rows[1:]
    )
    return has_left[:1] == [True] and (goes_on or not all(has_left))


def _unwrapped(tokens: Tokens) -> Tokens:
    """Without the braces of a box or a colour, and the array or large brace, that hold whole relations."""
    dropped: set[int] = set()
    for index, token in enumerate(tokens):
        is_box = token.is_sign("{") and (index == 0 or tokens[index - 1].is_sign("&", "\\\\", "{"))
        is_array = token.kind == "begin" and token.text in ("array", "cases") and index <= 1
        end = closing(tokens, index) if is_box or is_array else index
        if end < len(tokens) and has_sign(tokens[index + 1 : end]):
            dropped |= {index, end} | ({0} if is_array and tokens[0].is_sign(r"\{") else set())
    return [token for index, token in enumerate(tokens) if index not in dropped]


def _is_dots(line: Tokens) -> bool:
    return all(token.is_sign("…", ".") for token in line)


def _is_aligned(chain: Tokens) -> bool:
    return any(token.gap == WIDE and token.is_sign(*SIGNS) for token in chain)


def _continues(chain: Tokens, clause: Clause, is_parted: bool) -> bool:
    """Whether a line goes on with the one above. If in doubt it does, so that no side is cut short."""
    first = clause.tokens[0]
    if awaits(chain) or first.is_sign(*SIGNS):
        return True
    if first.is_sign(*OPERATORS) and not (first.is_sign("-") and has_sign(clause.tokens)):
        return clause.after in ("", ",")
    if is_parted or clause.after:
        return False
    # A new relation may start with a minus, where the lines are not indented.
    return not has_sign(clause.tokens) or (first.is_sign("-") and bool(first.gap)) or not has_sign(chain)
