"""Running text as plain words, with a marker for each formula and each reference."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from verify.language.latex.vocabulary import by_spelling
from verify.scan.structure.delimiters import EDGE, Markup
from verify.scan.structure.numbering import Targets, tag_name
from verify.scan.structure.regions import FORMULA, REFERENCE, Inline, Prose, Region, Span, named

PIECE = re.compile(
    rf"{EDGE}|\\(?P<command>[A-Za-z]+\*?)|\\.|\$\$?|\n\n|[{{}}]|[^\\${{}}\n.∎□■]+\.?|.", re.DOTALL
)
REFERRING = (
    r"(?:eq|auto|Auto|name|v|labelc|[cC]|th|sub)?ref\*?|[cC]refrange|(?:paren|text|auto)?[cC]ite[a-z]*\*?"
)
# How many arguments of a command are no part of the sentence.
_SILENT = by_spelling(
    {
        1: """label color textcolor colorbox hspace vspace index footnote footnotetext thanks caption todo
            marginpar marginnote includegraphics bibliography bibliographystyle pagestyle thispagestyle title
            author date pageref phantom hyperlink hypertarget theoremstyle keywords email address raisebox
            parbox Comment COMMENT tcp tcc algorithmiccomment paragraph subparagraph part usepackage""",
        2: "setlength addtolength rule resizebox fontsize SetKwInOut SetKwInput SetKw SetKwFunction markboth",
        3: "addcontentsline definecolor",
    }
)
_SPELLED = {"ldots": "…", "dots": "…", "ie": "i.e.", "eg": "e.g.", "wrt": "w.r.t.", "iid": "i.i.d."}
_SPELLED |= {"par": "\n\n", "S": "Section ", "quad": " ", "qquad": " ", "newline": " ", "xspace": " "}
_SPELLED |= {"ss": "ss", "o": "o", "O": "O", "l": "l", "L": "L", "i": "i", "hfill": " "}
_CHARACTERS = str.maketrans(
    {"~": " ", "\n": " ", "&": " ", "`": "'", "{": "", "}": "", REFERENCE: "Section "}
)
STOP, PAUSE, COLON = "\ue000", "\ue001", "\ue002"  # a sentence ends; an item ends; a list begins
_ABBREVIATIONS = {"ie": "that is", "st": "such that", "eg": "for example", "wrt": "with respect to"}
_ABBREVIATIONS |= {"wlog": "without loss of generality", "as": "almost surely", "wp": "with probability"}
_DOTTED = re.compile(
    r"""\b(?:i\.\ ?e|s\.\ ?t|e\.\ ?g|w\.r\.t|w\.l\.o\.g|i\.i\.d|a\.[se]|w\.p|w\.h\.p|[lr]\.h\.s|p\.s\.d|s\.p\.d|r\.v
      |eqs?|eqns?|ineq|thms?|lem|prop|cor|defn?|assump|alg|sec|ch|chap|app|figs?|cf|resp|vs|viz|et\ al|pp)\.""",
    re.VERBOSE | re.IGNORECASE,
)
_NUMBER = r"(?:[A-Z]\.?)?[0-9]+(?:\.[0-9]+)*[a-z]?\b|[A-Z]\b"
_OTHER_NOUNS = re.compile(
    r"eqn?s?|equations?|ineq|inequality|inequalities|(?:sub)?sections?|sec|chapters?|appendix|fig(?:ure)?s?"
    r"|tables?|lines?|corollaries",
    re.IGNORECASE,
)
_MARKER = re.compile(
    rf"""(?:\b(?P<noun>[A-Za-z]+)\ )?
      (?: \(\ ?§\ ?\) | § | \((?P<tag>[^()\s§]{{1,12}})\) | (?P<formula>\$)
        | (?<=[a-z]\ )(?P<numbers>(?:{_NUMBER})(?:(?:,\ |,?\ and\ |-{{1,2}}|–)(?:{_NUMBER})){{0,9}})
          (?P<foreign>(?=,?\ (?:of|in|from)\ (?:§|\[)))? )""",
    re.VERBOSE,
)


@dataclass
class Words:
    """Prose as it is gathered, before it is known where references lead."""

    markup: Markup
    start: int
    region: Region
    pieces: list[str] = field(default_factory=list)
    formulas: list[Inline] = field(default_factory=list)
    keys: list[str] = field(default_factory=list)
    last: str = ""  # the last character that shows

    def add(self, text: str) -> None:
        self.pieces.append(text)
        self.last = text.rstrip(" ")[-1:] or self.last

    def read(self, span: Span | None) -> Words:
        position = span.start if span else 0
        while span and (piece := PIECE.match(self.markup.text, position, span.end)):
            position = self.take(piece)
        return self

    def take(self, piece: re.Match[str]) -> int:
        """Take in a match of PIECE with its arguments, and return the position after them."""
        text, command, position = piece.group(), piece["command"], piece.end()
        if text in ("$", r"\(") or (piece["edge"], piece["name"]) == ("begin", "math"):
            body, position = self.markup.formula(piece)
            self.formula(body)
        elif command:
            return self._command(command, position)
        elif text == "\n\n":
            self.add(text)
        elif text == "\\\\":
            self.add(" ")
            return self.markup.option(position + self.markup.text.startswith("*", position))[1]
        elif text[0] == "\\":
            is_accent = text[1:] in "'`^\"~=-/@."
            self.add(text[1] if text[1:] in ("%", "&", "#", "_") else "" if is_accent else " ")
        elif text != "$$":
            self.add(text.translate(_CHARACTERS))
        return position

    def formula(self, body: Span | None) -> None:
        latex = self.markup[body]
        if body and re.fullmatch(rf"\(?\\(?:{REFERRING})\s*\{{[^{{}}]*\}}\)?", latex):
            self.read(body)
        elif latex in (r"\triangleright", r"\rhd", r"\bullet"):
            self.add(STOP)
        elif body and latex.strip("\\,;!~ "):
            self.formulas.append(Inline(body.start, self.markup.text[body.start : body.end]))
            self.add(FORMULA)

    def _command(self, command: str, position: int) -> int:
        markup = self.markup
        if re.fullmatch(REFERRING, command):
            found, position = markup.arguments(position, 1 + command.endswith("range"))
            keys = [key.strip() for span in found for key in markup[span].split(",")]
            self._refer([f"cite:{','.join(keys)}"] if "ite" in command else keys)
        elif command == "hyperref":
            key, position = markup.option(position)
            position = markup.argument(position)[1]
            self._refer([markup[key]])
        elif command.rstrip("*") in _SILENT:
            position += markup.text.startswith("*", position)
            return markup.arguments(position, _SILENT[command.rstrip("*")])[1]
        else:
            self.add(_SPELLED.get(command, ""))
        return position

    def _refer(self, keys: list[str]) -> None:
        self.keys += keys
        self.add(" and ".join(REFERENCE * len(keys)))

    def prose(self, targets: Targets) -> Prose:
        formulas, keys = iter(self.formulas), iter(self.keys)
        kept: list[Inline] = []
        references: list[str] = []

        def resolved(found: re.Match[str]) -> str:
            noun, whole = found["noun"] or "", found.group()
            usual = named(noun) if noun[:1].isupper() or len(noun) > 4 else None
            inside = [next(formulas) for _ in range(whole.count(FORMULA))]
            cited: list[str | None] = [None]
            if REFERENCE in whole:
                cited = [next(keys)]
            elif found["numbers"] and usual and noun[0].isupper() and usual[0] not in ("case", "proof"):
                numbers = re.findall(_NUMBER, found["numbers"])
                if len(numbers) > 1 and not noun.endswith("s"):
                    return listed(found, usual[1], numbers[:1]) + found["numbers"][len(numbers[0]) :]
                return listed(found, usual[1], numbers)
            elif found["tag"] and (len(inside) == 1 == len(found["tag"]) or not inside):
                tag = inside[0].latex if inside else found["tag"]
                # (A2) is also how authors often print their second assumption.
                names = (tag_name(tag), re.sub(r"^A(?=[0-9]+$)", "assumption ", tag))
                cited = [targets.key(names[0], self.start) or targets.key(names[1], self.start)]
            elif found["formula"] and re.fullmatch(r"\([^(),]*\)", inside[0].latex.strip()):
                cited = [targets.key(tag_name(inside[0].latex), self.start)]
            if not cited[0] and found["formula"] and re.fullmatch(r"\((?:[a-h]|[iv]+)\)", inside[0].latex):
                return whole.replace(FORMULA, inside[0].latex)  # the mark on a sign
            if not cited[0] and REFERENCE not in whole:
                kept.extend(inside)
                return whole
            references.append(cited[0] or "")
            is_its_name = usual or _OTHER_NOUNS.fullmatch(noun) or not noun
            return REFERENCE if is_its_name else f"{noun} {REFERENCE}"

        def listed(found: re.Match[str], word: str, numbers: list[str]) -> str:
            for name in (f"{word} {number}" for number in numbers):
                key = targets.key(name, self.start) if found["foreign"] is None else None
                references.append(key or f"cite:{name}")
            return " and ".join(REFERENCE * len(numbers))

        text = _MARKER.sub(resolved, _tidied("".join(self.pieces)))
        return Prose(self.start, self.region, text, tuple(kept), tuple(references))

    def title(self, targets: Targets) -> str:
        """For a reader: with its formulas as they are written, and the numbers of what it refers to."""
        formulas, keys = iter(self.formulas), iter(self.keys)

        def shown(found: re.Match[str]) -> str:
            if found.group() == FORMULA:
                return f"${next(formulas).latex}$"
            target = targets.by_key.get(key := next(keys))
            number = targets.numbers.get(target, "") if target else f"[{key.removeprefix('cite:')}]"
            return f"{found[1]}{number.rpartition(' ')[2]}" if found[1] else number

        return re.sub(r"\$|(\b[A-Z][a-z]+ )?§", shown, _tidied("".join(self.pieces))).strip(" .:\n")


def _tidied(text: str) -> str:
    text = re.sub(r"\s+", lambda blank: "\n\n" if "\n\n" in blank.group() else " ", text)
    text = _DOTTED.sub(_undotted, text)
    text = re.sub(rf"\s{{0,2}}[{STOP}{PAUSE}{COLON}][\s{STOP}{PAUSE}{COLON}]*", _punctuation, text)
    return re.sub(r" (?=[.,;:](?:\s|$))", "", text).lstrip().rstrip(" ")


def _undotted(found: re.Match[str]) -> str:
    bare = re.sub("[. ]", "", found.group())
    may_end = bare in ("as", "ae", "iid", "psd", "spd", "whp", "rhs", "lhs", "rv")
    ends = may_end and re.match(r"\n| [A-Z]|$", found.string[found.end() : found.end() + 2])
    return _ABBREVIATIONS.get(bare.lower(), bare) + ("." if ends else "")


def _punctuation(found: re.Match[str]) -> str:
    """What stands for the edge of a list, an item or a line of an algorithm. The author's own mark is kept."""
    before, marks = found.string[max(0, found.start() - 4) : found.start()], found.group()
    goes_on = STOP not in marks and before.endswith((",", ";", " and", " or"))
    if not before or before[-1] in ".:!?" or goes_on:
        return " "
    return ": " if COLON in marks else ". "
