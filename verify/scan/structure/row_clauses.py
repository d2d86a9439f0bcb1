"""One row of a display cut into its formulas, its side remarks and its words."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from verify.language.latex.lexer import WIDE, Token, Tokens, closing, has, outermost, places_of, split
from verify.language.latex.statements import without_layout
from verify.language.latex.vocabulary import MATRIX_ORDERS, RELATIONS

READABLE = frozenset({*RELATIONS, *MATRIX_ORDERS, ":=", "=:"})
ASSIGNMENTS = (r"\gets", r"\leftarrow", "←")
QUALIFIED = "with a qualifier"  # the text of a sign such as ≤_st, or = in distribution
_OTHER_RELATIONS = r"""\approx \sim \simeq \cong \equiv \propto \lesssim \gtrsim \lessapprox \gtrapprox
    \ll \gg \asymp \subset \subseteq \supset \supseteq \subsetneq \perp \nleq \ngeq ≈"""
SIGNS = READABLE | {*ASSIGNMENTS, QUALIFIED, *_OTHER_RELATIONS.split()}
OPERATORS = ("+", "-", "·", "×", "*", "/", "⊗", "⊙", "∘", r"\pm", r"\mp", r"\cup", r"\cap")
_LOGIC = r"""\implies \Rightarrow \Longrightarrow \iff \Leftrightarrow \Longleftrightarrow \Leftarrow
    \Longleftarrow \impliedby \land \lor \exists \therefore ⇒ ⇔ ⟹ ⟺ ∃"""
_LOGICAL = frozenset(_LOGIC.split())
_FOR_ALL = (r"\forall", "∀")
LOGIC_WORDS = re.compile(
    r"(?:which |this )?(?:implies|iff|if and only if|only if|(?:is )?equivalent"
    r"|or\b(?! equivalently)|there (?:is|exists?))"
)
_JOINS = re.compile(
    r"(?:and )?(?:so(?: that)?|then|thus|hence|therefore|we have|it holds(?: that)?|i\.e|that is)"
)
_LINKS = re.compile(
    r"""[(\[,.;]|s\.\ ?t\.|i\.e\.|a\.[se]\.|(?:and|or|for|if|where|with|when|whenever|by|since|because|as|so|then
      |thus|hence|therefore|such|subject|using|from|provided|almost|we\ have|it\ holds|due\ to)\b""",
    re.VERBOSE | re.IGNORECASE,
)
_CONDITIONS = re.compile(r"\\forall|∀|(?:for|if|when|whenever|given)\b", re.IGNORECASE)


@dataclass
class Clause:
    tokens: list[Token]
    is_remark: bool = False
    after: str = ""  # the words or the mark that part it from what is before it


@dataclass
class Row:
    clauses: list[Clause] = field(default_factory=list)
    words: list[Token] = field(default_factory=list)
    notes: list[tuple[int, int]] = field(default_factory=list)
    logical: bool = False


def has_sign(tokens: Tokens) -> bool:
    return has(tokens, *SIGNS, "∈")


def awaits(tokens: Tokens) -> bool:
    """Whether more must follow. The star of x^* is no operator."""
    is_raised = len(tokens) > 1 and tokens[-2].is_sign("^", "_")
    return bool(tokens) and tokens[-1].is_sign(*SIGNS, *OPERATORS, "∈", "_", "^") and not is_raised


def cut_row(tokens: Tokens, is_constraint: bool = False) -> Row:
    cutter = _Cutter(tokens)
    index = 0
    while index < len(tokens):
        index = cutter.take(index)
    cutter.close()
    cutter.end_note(tokens[-1].end)
    row = cutter.row
    row.clauses = _with_lists(row.clauses)
    earlier: set[str] = set()
    for clause in row.clauses:
        signs = {token.text for _, token in outermost(clause.tokens) if token.is_sign(*SIGNS, "∈")}
        names = {token.text for token in clause.tokens if token.kind == "name"}
        is_range = _is_bound(clause.tokens) and bool(names & earlier) and clause.after in ("", ",", ";")
        is_comment = not signs and bool(earlier) and any(token.kind == "text" for token in clause.tokens)
        clause.is_remark |= signs == {"∈"} or is_comment or (is_range and not is_constraint)
        if signs and not clause.is_remark and not _is_bound(clause.tokens):
            earlier |= names
    return row


class _Cutter:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens, self.row = tokens, Row()
        self.current: list[Token] = []
        self.after = ""
        # `before` and `after` are a remark before or after the formula; `more` may go on with one before it.
        self.mode = "formula"
        self.note: int | None = None
        self.has_formula = False
        self.last_sign = max(places_of(tokens, *SIGNS), default=-1)
        self.index = 0
        # For each place, whether a relation comes before the next comma or words.
        self.sign_ahead = [False] * (len(tokens) + 1)
        outer = dict(outermost(tokens))
        for index in reversed(range(len(tokens))):
            token = outer.get(index)
            if not token or not (token.kind == "text" or token.is_sign(",", ";")):
                self.sign_ahead[index] = self.sign_ahead[index + 1] or bool(token and has_sign([token]))

    def close(self, after: str = "") -> None:
        tokens, self.current = without_layout(self.current), []
        if tokens:
            is_early = self.index <= self.last_sign  # a relation is still to come
            if self.mode == "more" and not (is_early and _is_condition(tokens)):
                self.mode = "more" if _is_condition(tokens) and tokens[-1].is_sign(":") else "formula"
            self.row.clauses.append(Clause(tokens, self.mode != "formula", self.after))
            if self.mode == "formula":
                self.has_formula = True
                self.end_note(tokens[0].position)
            self.mode = "more" if self.mode == "before" else self.mode
        if tokens or after:
            self.after = after

    def end_note(self, end: int) -> None:
        if self.note is not None and self.note < end:
            self.row.notes.append((self.note, end))
        self.note = None

    def take(self, index: int) -> int:
        tokens, token, self.index = self.tokens, self.tokens[index], index
        end = min(closing(tokens, index) + 1, len(tokens)) if token.nesting > 0 else index + 1
        following = tokens[end] if end < len(tokens) else None
        is_free = not awaits(self.current)
        is_term = bool(following and following.is_sign(*SIGNS, *OPERATORS, "^", "_"))
        is_prefix = self.mode in ("before", "more")
        if is_free and token.is_sign("(", "[") and self.is_aside(index, end, is_term):
            self.close()
            inner = tokens[index + 1 : end - 1]
            self.row.words += [part for part in inner if _is_words(part)]
            if has_sign(inner) or any(part.is_sign(*_FOR_ALL) for part in inner):
                kept = [part for part in inner if part.kind != "text" and not part.is_sign(*_FOR_ALL)]
                self.row.clauses.append(Clause(kept, True))
            if self.note is None:
                self.row.notes.append((token.position, tokens[end - 1].end))
        elif token.is_sign(*_FOR_ALL, *_LOGICAL) or (is_free and self.stands_apart(token, following)):
            self.words(token)
        elif token.is_sign(":") and (is_prefix or not self.current):
            self.close(":")
            self.mode = "formula" if is_prefix else self.mode
        elif token.is_sign(",", ";") and self.mode != "after" and not _inside_number(tokens, index):
            self.close(token.text)
        else:
            is_spaced = token.gap == WIDE or (token.gap and is_prefix and _is_condition(self.current))
            is_new = self.sign_ahead[index] or (self.current and self.current[-1].is_sign("."))
            if is_spaced and is_free and is_new and not token.is_sign(*SIGNS, *OPERATORS, "∈"):
                self.close()
            self.current += tokens[index:end]
        return end

    def is_aside(self, start: int, end: int, is_term: bool) -> bool:
        """Whether this bracket holds a reason, a condition or a number, and no factor or event."""
        opening, inner = self.tokens[start], self.tokens[start + 1 : end - 1]
        if not inner or self.tokens[end - 1].nesting >= 0:
            return False
        if inner[0].kind == "text" and _LINKS.match(inner[0].text):
            return not is_term or bool(self.current)
        is_last = all(token.is_sign(".", ",") for token in self.tokens[end : end + 2])
        if opening.gap == WIDE and is_last and has_sign(self.current):
            is_number = all(part.kind == "digit" or part.is_sign(".", "*", r"\star") for part in inner)
            if is_number or _is_words(inner[0]) or len(inner) == 1:
                return True
        worded = any(
            part.kind == "text" or part.is_sign(*SIGNS, "∈", *_FOR_ALL) for _, part in outermost(inner)
        )
        before = [token for _, token in outermost(self.current[-8:]) if token.kind == "name"][-1:]
        is_event = opening.gap != WIDE and any(token.text in ("Pr", "P", "E") for token in before)
        return worded and bool(opening.gap or not self.current) and not is_term and not is_event

    def stands_apart(self, words: Token, following: Token | None) -> bool:
        """Other words may be part of the formula, which is then unread rather than cut short."""
        if words.kind != "text":
            is_last = not following or following.is_sign(".", ",")
            return _is_words(words) and words.gap == WIDE and is_last and has_sign(self.current)
        if _LINKS.match(words.text) or LOGIC_WORDS.match(words.text):
            return True
        if following and following.is_sign(*SIGNS) and not self.current:
            return False
        return words.gap == WIDE or (not self.current and words.text.endswith(":"))

    def words(self, token: Token) -> None:
        text = token.text.strip(" ,.:~").lower() if token.kind == "text" else token.text
        opens = not self.has_formula or (self.after == "and" and not self.current)
        opens &= not self.current or self.mode != "formula"
        self.close(text)
        self.row.words.append(token)
        is_logic = text in _LOGICAL or bool(LOGIC_WORDS.match(text))
        self.row.logical |= is_logic and not (self.mode != "formula" and text in ("or", r"\lor", r"\land"))
        if text in ("and", "or", r"\land", r"\lor"):
            self.mode = "before" if self.mode == "more" else self.mode
        elif is_logic or _JOINS.fullmatch(text):
            self.mode = "formula"
            self.end_note(token.position)
        else:
            if opens and self.mode != "after" and self.index < self.last_sign:
                is_condition = _CONDITIONS.match(text) or self.mode == "more"
                self.mode = "before" if is_condition and self.has_body() else "formula"
                self.mode = "after" if is_condition and self.mode == "formula" else self.mode
            else:
                self.mode = "after"
            self.note = token.position if self.note is None else self.note

    def has_body(self) -> bool:
        """Whether a formula follows the condition that starts here."""
        rest = self.tokens[self.index + 2 : self.last_sign]
        return any(token.gap or token.kind == "text" or token.is_sign(",", ":", ";") for token in rest)


def _is_words(token: Token) -> bool:
    r"""Words, or one that the lexer takes for a name, as it does \text{convexity}."""
    return token.kind == "text" or (token.kind == "name" and token.style == "rm" and len(token.text) > 4)


def _inside_number(row: Tokens, index: int) -> bool:
    """As the comma of 1,000 is."""
    digits = [token.kind == "digit" for token in row[index + 1 : index + 4]]
    follows_digit = index > 0 and row[index - 1].kind == "digit"
    return follows_digit and digits == [True] * 3 and row[index].end == row[index + 1].position


def _is_item(tokens: Tokens) -> bool:
    """A name with its indices, a number, or dots."""
    outer = [token for _, token in outermost(tokens)]
    if all(token.kind == "digit" or token.is_sign("…", ".", "∞") for token in tokens):
        return bool(tokens)
    marks = sum(token.is_sign("_", "^") for token in outer)
    has_brackets = any(token.nesting and not token.is_sign("{", "}") for token in tokens)
    return tokens[0].kind == "name" and len(outer) <= 1 + 2 * marks and not has_brackets


def _sides(tokens: Tokens) -> list[Tokens]:
    return split(tokens, *SIGNS, "∈")


def _is_condition(tokens: Tokens) -> bool:
    return any(map(_is_item, _sides(tokens)[:2]))


def _is_bound(tokens: Tokens) -> bool:
    """Such as `x > 0` or `1 <= i <= n`: plain letters and at least one number, with no equals sign."""
    sides = _sides(tokens)
    numbers = [
        side for side in sides if all(token.kind == "digit" or token.is_sign("-", ".") for token in side)
    ]
    is_order = all(
        token.text in ("<", "<=", ">", ">=", "!=") for token in tokens if token.is_sign(*SIGNS, "∈")
    )
    letters = [side for side in sides if len(side) == 1 and side[0].kind == "name"]
    return bool(is_order and all(sides) and numbers and letters) and len(numbers) + len(letters) == len(sides)


def _with_lists(clauses: list[Clause]) -> list[Clause]:
    """Join again what commas have parted in `a, b >= 0` and `i = 1, …, n`, and make remarks of them."""
    joined: list[Clause] = []
    in_list = False
    for clause in clauses:
        last = joined[-1] if joined and clause.after == "," else None
        tokens = clause.tokens
        if last and not has_sign(tokens):
            is_run = len(sides := _sides(last.tokens[:50])) == 2 and all(map(_is_item, sides))
            in_list = in_list or (is_run and _is_item(tokens)) or (_is_item(last.tokens) and _is_item(tokens))
        elif last:
            subject = _sides(tokens)[0]
            is_open = not has_sign(last.tokens) and (in_list or _is_item(last.tokens))
            in_list = is_open and _is_item(subject) and (clause.is_remark or not last.is_remark)
        if last and in_list:
            comma = Token("sign", ",", last.tokens[-1].end, tokens[0].position)
            last.tokens += [comma, *tokens]
            last.is_remark = True
        else:
            joined.append(clause)
            in_list = False
    return joined
