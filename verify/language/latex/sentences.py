r"""Givens in words, and declarations of unknowns: `$f$ is $L$-smooth`, `f : \mathbb{R}^n \to \mathbb{R}`."""

from __future__ import annotations

import re
from dataclasses import dataclass

from verify.language.fact_terms import holds
from verify.language.latex.cursor import Cursor
from verify.language.latex.lexer import Token, Tokens, closing, outermost, split, texts, tokenize, word_at
from verify.language.latex.notation import written_at
from verify.language.latex.unknown_terms import name_in
from verify.language.tree import Given, Name, Term, UnknownDeclaration

_WRAPPING = re.compile(
    r"\\(?:text(?:rm|it|normal)?|mbox)\s*\{([^{}]*)\}|\$|\\[()\[\] ,;]|\\q?quad\b|~|\.\s*$"
)
_VERB = re.compile(r"(?<=\s)(?:is|are|be|(?=minimi[sz]es\s))(?:\s+|(?=m))")
_LET = re.compile(r"\s*(?:(?:[Ll]et|[Aa]ssume|[Ss]uppose)\s+(?:that\s+)?)?")
_FILLER = re.compile(r"(?:\s|,|\b(?:and|an?(?=\s+[^\s-])|is)\b)*")
_SPACE = r"(?:\s+(?:in|on|of)\s+(?P<part>\\(?:mathbb|R)(?:\s*\^\s*\{[^}]*\}|\S| R)*))?"
_PARAMETER = r"(?P<part>(?:(?!\band\b|,).)+?)\s*-\s*"
# What can be said, in the order in which it is tried. A `part` is mathematics.
_PHRASES = {
    "convex": "convex",
    "differentiable": "differentiable",
    "closed": "closed",
    "": "non-?empty|mutually|set",
    "independent": "independent",
    "function": f"functions?{_SPACE}",
    "subset": f"subsets?{_SPACE}",
    "random sequence": rf"(?:random\s+sequences?|sequences?\s+of\s+random\s+(?:variables|vectors)){_SPACE}",
    "sequence": rf"(?:real\s+)?sequences?{_SPACE}",
    "random": rf"random(?:\s+(?:variable|vector)s?)?{_SPACE}",
    "minimizes": r"(?:minimi[sz]es|(?:global\s+)?minimi[sz]ers?\s+of)\s+(?P<part>\S+)",
    "smooth": f"{_PARAMETER}smooth",
    "strongly convex": rf"{_PARAMETER}strongly[\s-]+convex",
    "lipschitz": rf"{_PARAMETER}Lipschitz(?:\s+continuous)?",
}
_DECLARING = ("function", "subset", "random sequence", "sequence", "random")
_SUBSET = (r"\subset", r"\subseteq", "⊂", "⊆")


@dataclass(frozen=True)
class Sentence:
    subject: Tokens
    phrases: tuple[tuple[str, Tokens], ...]

    @property
    def tokens(self) -> list[Token]:
        """Its mathematics, without the words."""
        return [*self.subject, *(token for _, part in self.phrases for token in part)]


def sentence_in(text: str) -> Sentence | None:
    """None for a formula, and for words that are not known here."""
    bare = _WRAPPING.sub(_unwrapped, text).rstrip()

    def tokens(start: int, end: int) -> Tokens:
        return tokenize(" " * start + bare[start:end]) if start >= 0 else ()

    def after(pattern: re.Pattern[str], place: int) -> int:
        return found.end() if (found := pattern.match(bare, place)) else place

    start = after(_LET, 0)
    if not (verb := _VERB.search(bare, start)):
        is_declaration = re.search(r"(:|\\colon).*(\\to|\\rightarrow|→)|\\subset|[⊂⊆]", bare)
        subject = tokens(start, len(bare)) if is_declaration else ()
        return Sentence(subject, ()) if len(split(subject, ":", *_SUBSET)) == 2 else None
    phrases, place = [], verb.end()
    while (place := after(_FILLER, place)) < len(bare):
        for name, words in _PHRASES.items():
            if found := re.compile(f"(?:{words})(?![A-Za-z])").match(bare, place):
                part = tokens(*found.span("part")) if found.groupdict() else ()
                if words.startswith(_PARAMETER) and not _is_parameter(bare, part):
                    return None
                phrases.append((name, part))
                place = found.end()
                break
        else:
            return None
    subject = tokenize(" " * start + re.sub(r"\band\b", ",  ", bare[start : verb.start()]))
    return Sentence(subject, tuple(phrases)) if phrases and subject else None


def _is_parameter(text: str, part: Tokens) -> bool:
    """Unlike what stands before the hyphen in `non-smooth`, `locally L-smooth` and `C^1-smooth`."""
    has_word = any(len(word_at(text, token.position)) > 2 for _, token in outermost(part))
    return not has_word and texts(part[:2]) != ("C", "^")


def _unwrapped(found: re.Match[str]) -> str:
    """Every character keeps its place, so that a message can point into the text."""
    if found[1] is None:
        return " " * len(found[0])
    return f"{found[1].replace('$', ' ')} ".rjust(len(found[0]))


def said_by(reader: Cursor, sentence: Sentence) -> list[Given]:
    first, phrases = sentence.subject[0], dict(sentence.phrases)
    listed, *spaces = split(sentence.subject, ":", "∈", *_SUBSET)
    subjects = [part for part in split(listed, ",") if part]
    if not subjects or len(spaces) > 1:
        raise reader.fail("the subject of this sentence cannot be read", first)
    kind = next((word for word in _DECLARING if word in phrases), "")
    space = phrases.get(kind, ())
    if spaces:
        sign, space = sentence.subject[len(listed)], spaces[0]
        if not space:
            raise reader.fail(r"expected \mathbb{R} or \mathbb{R}^n after this", sign)
        if sign.text == ":":
            kind, space = "function", _domain(reader, space, sign)
        elif sign.text != "∈":
            kind = kind or ("sequence" if first.is_sign("(", r"\{") else "subset")
        elif "random" not in kind:
            raise reader.fail("give what this is a member of as a given of its own", sign)
    elif kind == "function" and not space:
        kind = ""  # `f is a convex function` leaves its domain to another given
    if kind == "subset":
        if not {"closed", "convex"} <= phrases.keys():
            raise reader.fail("a set can only be declared as closed and convex", first)
        kind = "set"
        del phrases["convex"]
    elif "closed" in phrases and not spaces and kind != "function":
        raise reader.fail(r"a set is declared as '$C \subseteq \mathbb{R}^n$ is closed and convex'", first)
    if kind == "random" and not space and "vector" in reader.text:
        raise reader.fail(r"give its length, as in 'a random vector in $\mathbb{R}^n$'", first)
    size = _size(reader, space) if space else None
    givens: list[Given] = [UnknownDeclaration(_name(reader, s, kind), kind, size) for s in subjects if kind]
    if "independent" in phrases:
        if len(subjects) < 2 or kind.endswith("sequence"):
            raise reader.fail("independence is said of several terms", first)
        givens.append(holds("independent", *reader.read_each(subjects, first)))
    for subject in subjects:
        for word, part in sentence.phrases:
            if word == "minimizes":
                givens.append(holds(word, reader.read(subject, first), _function(reader, part)))
            elif word in phrases and word not in (*_DECLARING, "closed", "independent", ""):
                parameters = [reader.read(part, first)] if part else []
                givens.append(holds(word, _function(reader, subject), *parameters))
    if not givens:
        raise reader.fail(r"a function is declared as f : \mathbb{R}^n \to \mathbb{R}", first)
    return givens


def _function(reader: Cursor, tokens: Tokens) -> Name:
    return Name(_name(reader, tokens, "function"), position=tokens[0].position)


def _name(reader: Cursor, tokens: Tokens, kind: str) -> str:
    r"""A sequence is written x, x_k, (x_k) or \{x^k\}_{k \ge 0}."""
    first = tokens[0]
    if kind.endswith("sequence"):
        tokens = tokens[1 : closing(tokens, 0)] if first.is_sign("(", r"\{") else tokens
        if tokens and written_at(tokens, 0).end == len(tokens) and not written_at(tokens, 0).marks:
            tokens = tokens[:1]
    if not (name := name_in(reader, tokens)):
        raise reader.fail("this can only be said of a name", first)
    return name


def _domain(reader: Cursor, tokens: Tokens, sign: Token) -> Tokens:
    domain, *values = split(tokens, "→")
    if not domain or [texts(part) for part in values] not in ([("R",)], [(r"\R",)]):
        raise reader.fail(r"a function is declared as f : \mathbb{R}^n \to \mathbb{R}", sign)
    return domain


def _size(reader: Cursor, space: Tokens) -> Term | None:
    written = written_at(space, 0)
    is_whole = written.end == len(space) and not (written.lower or written.marks)
    if space[0].text not in ("R", r"\R") or not is_whole or "×" in texts(written.upper):
        raise reader.fail(r"expected \mathbb{R} or \mathbb{R}^n", space[0])
    return reader.read(written.upper, space[0]) if written.upper else None
