"""The numbers and labels of a display's rows, and the words that stand among them."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field

from verify.errors import InputError
from verify.language.latex.lexer import tokenize
from verify.scan.inputs.packages import ROWS
from verify.scan.structure.delimiters import Markup
from verify.scan.structure.numbering import DECLARATIONS, Numbering, Targets, tag_name
from verify.scan.structure.plain_words import PIECE, REFERRING, STOP, Words
from verify.scan.structure.regions import Inline, Region, Span
from verify.scan.structure.steps import Parts, parts_of

_TEXTS = r"text(?:rm|normal|it|up|bf|sf)?|emph|[mh]box"
_WORDED = re.compile(
    r"(?<![_^])(?<![_^]\{)"  # words in an index are part of the formula
    rf"\\(?:(?P<text>{_TEXTS})|{REFERRING}|(?P<every>forall)|(?P<silent>label|tag\*?))(?![A-Za-z])"
)
_TYPED_NUMBER = re.compile(r"\\(?:q?quad|l?eqno)\s*\(([0-9.*]+)\)[\s.,]*$")
_NAMING = re.compile(r"\s*[_^]\s*\{\s*(?:=\s*:|:\s*=|\\(?:eqq?colon|coloneqq?|triangleq)(?![a-zA-Z]))")
_MOST_DEFINITIONS = 8
_PADDING = r"(?:[\s&~,.;:]|\\[ ,;:!]|\\(?:q?quad|nonumber|notag|qedhere|\w*size|small|tiny)(?![A-Za-z]))"


@dataclass
class _Row:
    start: int
    end: int = 0
    labels: list[str] = field(default_factory=list)
    tag: str = ""
    is_counted: bool = True


class Rows:
    def __init__(self, markup: Markup, body: Span, region: Region) -> None:
        self.markup, self.body, self.region = markup, body, region
        latex = markup.text[body.start : body.end]
        try:
            self.parts = parts_of(tokenize(latex), latex)
        except InputError:  # it is reported where the display is read
            self.parts = Parts()
        self.links = sorted(self.parts.links, key=lambda link: link.sign.position)
        self.signs = [body.start + link.sign.position for link in self.links]
        self.notes: list[tuple[int, Words]] = []
        self.interruptions: list[Words] = []
        self.definitions: list[Inline] = []

    def read(self, environment: str, numbering: Numbering, targets: Targets) -> list[Words]:
        """Count the rows and enter their labels. Returns the asides."""
        rows = self._rows(bool(re.fullmatch(rf"(?:{ROWS})\*?", environment)), numbering)
        is_counted = bool(re.fullmatch(f"equation|multline|dmath|{ROWS}", environment))
        chain_starts: dict[int, int] = {}
        for link in self.parts.links:
            chain_starts.setdefault(link.chain, self.body.start + (link.left or [link.sign])[0].position)
        starts = [row.start for row in rows]
        labels: list[str] = []
        for row in rows:
            typed = _TYPED_NUMBER.search(self.markup.text, max(row.start, row.end - 40), row.end)
            is_next = is_counted and row.is_counted
            number = row.tag or (typed[1] if typed else numbering.step("equation") if is_next else "")
            labels += row.labels  # that of a row with no number goes to the next number
            if not number and row is not rows[-1] and is_counted:
                continue
            # The row is part of the link whose sign is the last before it, unless a new chain opens in it.
            first = bisect_left(self.signs, row.start)
            has_sign = first < len(self.signs) and self.signs[first] < row.end
            start = row.start
            if self.signs and (has_sign or first):
                opening = chain_starts[self.links[first - (not has_sign)].chain]
                start = min(start, starts[bisect_right(starts, opening) - 1])
            span = Span(start, row.end)
            targets.by_key |= dict.fromkeys(labels, span)
            labels = []
            if number:
                targets.add(tag_name(number), span, row.start)
                targets.numbers[span] = tag_name(number)
        return self._asides()

    def _rows(self, has_rows: bool, numbering: Numbering) -> list[_Row]:
        markup, position = self.markup, self.body.start
        rows, inner_end = [_Row(position)], 0
        while piece := PIECE.match(markup.text, position, self.body.end):
            command, position, row = piece["command"] or "", piece.end(), rows[-1]
            if piece.group() == "\\\\":
                if piece.start() >= inner_end and has_rows:
                    row.end = piece.start()
                    rows.append(_Row(position))
            elif (piece["edge"] == "begin" or piece.group() == "{") and piece.start() > self.body.start:
                inner_end = max(inner_end, markup.ends.get(piece.start(), 0))
            elif command in ("nonumber", "notag", "IEEEnonumber"):
                row.is_counted = False
            elif command in DECLARATIONS:
                position = numbering.obey(command, position)
            elif command == "label":
                (label,), position = markup.arguments(position, 1)
                row.labels.append(markup[label])
            elif command in ("tag", "tag*"):
                tag, position = markup.argument(position)
                row.tag = markup[tag].replace(r"\theequation", numbering.shown("equation"))
                if re.search(r"\w[ ~]+\S|ref|[a-z]{4}", re.sub(r"\\(?!\w*ref)[A-Za-z]+", "", row.tag)):
                    self.notes.append((self._sign_before(piece.start()), self._words(tag).read(tag)))
            elif command in ("intertext", "shortintertext"):
                words, position = markup.argument(position)
                self.interruptions.append(self._words(words).read(words))
            elif command in ("overset", "stackrel", "underset"):
                note, position = markup.argument(position)
                index = bisect_left(self.signs, piece.start() - 1)
                is_on_sign = index < len(self.signs) and self.signs[index] <= piece.start()
                if note and is_on_sign and self.links[index].sign.text != ":=":
                    self.notes.append((self.signs[index], self._mixed(note, on_sign=True)))
            elif command in ("underbrace", "overbrace") and len(self.definitions) < _MOST_DEFINITIONS:
                self._brace(piece)
        rows[-1].end = self.body.end
        return rows

    def _brace(self, command: re.Match[str]) -> None:
        markup = self.markup
        part, end = markup.argument(command.end())
        naming = _NAMING.match(markup.text, end) if part else None
        if naming and (label_end := markup.ends.get(markup.text.index("{", end))):
            name = markup.text[naming.end() : label_end]
            self.definitions.append(Inline(command.start(), f"{name} := {markup[part]}"))

    def _words(self, span: Span | None) -> Words:
        return Words(self.markup, (span or self.body).start, self.region)

    def _sign_before(self, offset: int) -> int:
        """The sign of the link that words at this place speak of: the last before them, or the first of their line."""
        index = bisect_left(self.signs, offset)
        line_end = self.markup.text.find("\\\\", offset, self.body.end)
        is_ahead = index < len(self.signs) and (line_end < 0 or self.signs[index] < line_end)
        if is_ahead and (not index or "\\\\" in self.markup.text[self.signs[index - 1] : offset]):
            return self.signs[index]
        return self.signs[index - 1] if index else offset

    def _mixed(self, span: Span, on_sign: bool = False) -> Words:
        r"""Words in mathematics, where what is outside \text is a formula."""
        markup, words, position = self.markup, self._words(span), span.start

        def formula(end: int) -> None:
            latex = markup.text[position:end]
            if on_sign and re.fullmatch(r"\s*\((?:[\w.*]|\\(?:star|ast)\b){1,6}\)\s*", latex):
                words.add(tag_name(latex))
                return
            bare = _bare(latex)
            words.add(" ")
            words.formula(Span(position + bare.start, position + bare.end))
            words.add(", " if "," in latex[bare.end :] else " ")

        while found := _WORDED.search(markup.text, position, span.end):
            formula(found.start())
            if found["every"]:
                words.add("for all")
                position = found.end()
                continue
            (argument,), position = markup.arguments(found.end(), 1)
            if not found["silent"]:
                words.read(argument if found["text"] else Span(found.start(), position))
        formula(span.end)
        return words

    def _asides(self) -> list[Words]:
        for start, end in self.parts.notes:
            span = Span(self.body.start + start, self.body.start + end)
            self.notes.append((self._sign_before(span.start), self._mixed(span)))
        by_sign: dict[int, Words] = {}
        for sign, note in self.notes:
            words = by_sign.setdefault(sign, Words(self.markup, sign, self.region))
            words.pieces += [STOP, *note.pieces]
            words.formulas += note.formulas
            words.keys += note.keys
        return sorted([*self.interruptions, *by_sign.values()], key=lambda words: words.start)


def _bare(latex: str) -> Span:
    """Where a formula lies, without spacing, punctuation, and brackets whose partners are elsewhere."""
    kept: list[re.Match[str]] = []
    opened: list[int] = []
    pieces = re.finditer(
        rf"(?P<padding>{_PADDING})|(?:\\(?:left|right|[bB]igg?[lr]?))?[()\[\]{{}}]|\\\w+|\\?.", latex
    )
    for piece in pieces:
        last = "" if piece.group() in (r"\{", r"\}") else piece.group()[-1]
        if last in ("(", "[", "{"):
            opened.append(len(kept))
        elif last in (")", "]", "}") and not opened:
            continue
        elif last in (")", "]", "}"):
            opened.pop()
        if not piece["padding"]:
            kept.append(piece)
    unmatched = set(opened)
    kept = [piece for index, piece in enumerate(kept) if index not in unmatched]
    return Span(kept[0].start(), kept[-1].end()) if kept else Span(0, 0)
