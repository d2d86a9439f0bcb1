"""A display cut into its steps: one for each relation sign, with the side before it and the side after."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from verify.language.latex.lexer import WIDE, Token, Tokens, closing, outermost
from verify.language.latex.statements import without_layout
from verify.language.latex.vocabulary import MATRIX_ORDERS, RELATIONS

READABLE = frozenset({*RELATIONS, *MATRIX_ORDERS, ":=", "=:"})
_OTHER_RELATIONS = r"""\approx \sim \simeq \cong \equiv \propto \lesssim \gtrsim \lessapprox \gtrapprox
    \ll \gg \asymp \subset \subseteq \supset \supseteq \perp \leftarrow \gets \doteq \nleq \ngeq ≈"""
_SIGNS = READABLE | {*_OTHER_RELATIONS.split()}
_OPERATORS = ("+", "-", "·", "×", "*", "/", r"\pm", r"\mp", r"\circ", r"\cup", r"\cap", r"\otimes")
_LOGIC = r"""\implies \Rightarrow \Longrightarrow \iff \Leftrightarrow \Longleftrightarrow \Leftarrow
    \impliedby \land \lor \exists \therefore"""
_LINKS = (
    "and|or|for|if|iff|where|with|when|whenever|by|since|because|as|so|then|thus|hence|such|subject|using"
)
_LOGICAL = frozenset(_LOGIC.split())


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
    logical: bool = False  # its relations are joined by ⟹ or the like, so none is asserted by itself
    notes: list[tuple[int, int]] = field(default_factory=list)  # where words stand beside a row

    @property
    def opens_with_sign(self) -> bool:
        """Its first link has no left side, which the display before it may hold."""
        return bool(self.links) and not self.links[0].left


def parts_of(tokens: Tokens, latex: str) -> Parts:
    parts = Parts()
    parts.words += re.findall(r"\\(?:(?:short)?intertext|tag\*?)\s*\{([^{}]*)", latex)
    chains: list[list[Token]] = []
    for row in _rows(tokens):
        for number, (clause, is_remark) in enumerate(_clauses(row, parts)):
            if is_remark or _is_membership(clause):
                parts.remarks.append(clause)
            elif chains and number == 0 and _continues(chains[-1], clause):
                chains[-1] += [replace(clause[0], gap=WIDE), *clause[1:]]
            else:
                chains.append(list(clause))
    for number, chain in enumerate(chains):
        cuts = [index for index, token in outermost(chain) if token.is_sign(*_SIGNS)]
        if not cuts and sum(token.nesting for token in chain) > 0:  # an open bracket must hide no step
            cuts = [index for index, token in enumerate(chain) if token.is_sign(*_SIGNS)][:1]
        bounds = [-1, *cuts, len(chain)]
        sides = [
            without_layout(chain[start + 1 : end]) for start, end in zip(bounds, bounds[1:], strict=False)
        ]
        for index, cut in enumerate(cuts):
            # A sign that ends one line and opens the next is one step.
            left = sides[index] or (sides[index - 1] if index else [])
            if sides[index + 1] or index + 1 == len(cuts):
                parts.links.append(Link(left, chain[cut], sides[index + 1], number))
    return parts


def _rows(tokens: Tokens) -> list[Tokens]:
    """The lines, without their alignment. An & that starts another column becomes a wide space."""
    tokens = _unwrapped(tokens)
    rows: list[list[Token]] = [[]]
    layout = {index for index, token in outermost(tokens) if token.is_sign("&", "\\\\")}
    broken = False
    for index, token in enumerate(tokens):
        if index in layout and token.text != "&":
            rows.append([])
        elif index in layout:
            broken = True
        else:
            rows[-1].append(replace(token, gap=WIDE) if broken else token)
            broken = False
    return [row for row in rows if row]


def _unwrapped(tokens: Tokens) -> Tokens:
    """Without the braces of a box or a colour, and the array or large brace, that hold whole relations."""
    dropped: set[int] = set()
    for index, token in enumerate(tokens):
        is_box = token.is_sign("{") and (index == 0 or tokens[index - 1].is_sign("&", "\\\\", "{"))
        is_array = token.kind == "begin" and token.text in ("array", "cases") and index <= 1
        end = closing(tokens, index) if is_box or is_array else index
        if end < len(tokens) and _has_sign(tokens[index + 1 : end]):
            dropped |= {index, end} | ({0} if is_array and tokens[0].is_sign(r"\{") else set())
    return [token for index, token in enumerate(tokens) if index not in dropped]


def _clauses(row: Tokens, parts: Parts) -> list[tuple[Tokens, bool]]:
    """The formulas in a line, each with whether it is a side remark."""
    clauses: list[tuple[Tokens, bool]] = []
    current: list[Token] = []
    is_remark, index = False, 0

    def close() -> None:
        nonlocal current
        if stripped := without_layout(current):
            clauses.append((stripped, is_remark))
        current = []

    while index < len(row):
        token = row[index]
        end = min(closing(row, index) + 1, len(row)) if token.nesting > 0 else index + 1
        awaited = bool(current) and current[-1].is_sign(*_SIGNS, *_OPERATORS, "∈", "_", "^")
        inner = row[index + 1 : end - 1]
        worded = any(part.kind == "text" or part.is_sign(*_SIGNS, r"\forall") for _, part in outermost(inner))
        if (
            token.is_sign("(", "[")
            and not awaited
            and worded
            and (token.gap or not current)
            and row[end - 1].nesting < 0
        ):
            close()
            parts.words += [part.text for part in inner if part.kind == "text"]
            clauses.append(([part for part in inner if part.kind != "text"], True))
        elif (token.kind == "text" and not awaited and _stands_apart(token, current)) or token.is_sign(
            r"\forall", *_LOGICAL
        ):
            close()
            parts.words.append(token.text)
            parts.logical |= token.is_sign(*_LOGICAL)
            joins = (
                token.text.strip(" ,.") in ("and", "or", "so", "then", "thus", "hence")
                or token.text in _LOGICAL
            )
            is_remark = is_remark if joins else any(not remark for _, remark in clauses) or not _has_sign(row)
        elif token.is_sign(",", ";") and not is_remark and not _inside_number(row, index):
            close()
        else:
            if token.gap == WIDE and not awaited and not token.is_sign(*_SIGNS, *_OPERATORS, "∈"):
                rest = _until_break(row, index)
                if _has_sign(rest) or (current and current[-1].is_sign(".")):
                    close()
            current += row[index:end]
        index = end
    close()
    return clauses


def _stands_apart(words: Token, before: Tokens) -> bool:
    """Other words may be part of the formula, which is then unread rather than cut short."""
    linking = re.match(rf"[(\[,.;]|({_LINKS})\b|s\. ?t\.|i\.e\.", words.text, re.IGNORECASE)
    return bool(linking) or (words.gap == WIDE if before else words.text.endswith(":") or words.gap == WIDE)


def _until_break(row: Tokens, start: int) -> Tokens:
    stops = (i for i, token in outermost(row[start:]) if token.kind == "text" or token.is_sign(",", ";"))
    return row[start : start + next(stops, len(row))]


def _inside_number(row: Tokens, index: int) -> bool:
    around = row[max(0, index - 1) : index + 2]
    return [token.kind for token in around] == ["digit", "sign", "digit"] and around[1].end == around[
        2
    ].position


def _has_sign(tokens: Tokens) -> bool:
    return any(token.is_sign(*_SIGNS, "∈") for _, token in outermost(tokens))


def _is_membership(clause: Tokens) -> bool:
    return {token.text for _, token in outermost(clause) if token.is_sign(*_SIGNS, "∈")} == {"∈"}


def _continues(chain: Tokens, clause: Tokens) -> bool:
    """Whether a line goes on with the one above. If in doubt it does, so that no side is cut short."""
    if chain[-1].is_sign(*_SIGNS, *_OPERATORS) or clause[0].is_sign(*_SIGNS) or not _has_sign(clause):
        return True
    if clause[0].is_sign("-"):  # a new relation may start with a minus, where the lines are not indented
        return bool(clause[0].gap) or not _has_sign(chain)
    return clause[0].is_sign(*_OPERATORS) or not _has_sign(chain)
