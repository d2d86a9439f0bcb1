"""Markdown as LaTeX, line for line.

Blocks and formulas are found in one pass, because inside a formula `- b` starts no list and `> 0` no quote.
"""

from __future__ import annotations

import re

from verify.scan.inputs.packages import DISPLAYS

_FRONT_MATTER = re.compile(
    r"\s*(?:---[ \t]*\n(?=[\w\"'-][\w\"' -]*:|#)(?:.*\n)*?(?:---|\.\.\.)"
    r"|\+\+\+[ \t]*\n(?:.*\n)*?\+\+\+)[ \t]*$",
    re.MULTILINE,
)
_MARKS = re.compile(
    r"(?P<quotes>(?:[ \t]*+>[ ]?)*+)(?P<indent>[ \t]*+)(?P<item>(?:[-+*]|\d{1,9}[.)])[ \t]++)?"
)
_FENCE = re.compile(r"(?P<fence>`{3,}+(?!.*`)|~{3,}+)[ \t]*+(?P<kind>.*)")
_HEADING = re.compile(r"(#{1,6})[ \t]+")
_UNDERLINE = re.compile(r"\n(=+|--+)[ \t]*$", re.MULTILINE)
_RULE = re.compile(r"(?:[-*_=][ \t]*+){2,}+")
_DIVISION = re.compile(r":{3,}+[ \t]*+\{?[ \t]*+[#.]?(?P<label>(?P<kind>[a-z]*+)[\w-]*+).*")
_DEFINITION = re.compile(r"\\(?:(?:re)?newcommand|providecommand|def|let|Declare[A-Za-z]+)\b")
_SECTIONS = ("section", "subsection", "subsubsection", "paragraph", "paragraph", "paragraph")
_THEOREMS = {  # Quarto's and bookdown's names
    **{"thm": "theorem", "lem": "lemma", "cor": "corollary", "prp": "proposition"},
    **{"def": "definition", "exm": "example", "exr": "exercise", "rem": "remark"},
}
# A display may have blank lines, but no fence, heading or paragraph of words.
_TEXT_AGAIN = (
    r"\n(?:[ \t>]*+```|\#++[ ]|[ \t>]*+\n[ \t>]*+(?:\*\*|[A-Za-z]{2,}+[,:]?[ ][a-z]{2}|[A-Z][a-z]{3}))"
)
# No body may hold its own opening, so that many that are never closed cost no more than one.
_INLINE = re.compile(
    r"""<!--(?P<comment>(?:(?!<!--|-->).)*+)-->
      | <(?P<raw>pre|code|script|style)\b(?:(?!</?(?P=raw)\b).)*+</(?P=raw)>
      | \$`(?P<ticked>[^`]++)`\$
      | (?P<ticks>`{1,9}+)(?!`)
        (?:[^`\n]|\n(?![ \t>]*+(?:\n|```))|(?!(?P=ticks)(?!`))`++){1,1000}+(?P=ticks)(?!`)
      | \$\$(?P<display>(?:\\.|(?!\$\$|TEXT_AGAIN)[^\\])++)\$\$(?:[ \t]*\{\#(?P<label>[\w:-]+)\})?
      | \\\[(?=[^\]]{0,500}?[=<>^_]|\s|\\)(?P<bracketed>(?:\\[^][]|[^\\])++)\\\]
      | (?P<environment>\\begin\{(?P<name>DISPLAYS)\}
        (?:(?!\\(?:begin|end)\{(?:DISPLAYS)\}).)*+\\end\{(?P=name)\})
      | \$(?P<inline>(?:\\text\{[^{}\n]*+\}|\\.|[^\\$`\n]|\n(?![ \t>]*+\n))++)\$(?!\d)
      | \\\((?P<rounded>(?:\\[^()]|[^\\])++)\\\)
      | (?P<emphasis>\*{1,3}+|_{1,3}+)
      | @(?P<reference>(?:eq|thm|lem|cor|prp|def)-[\w-]++) | \\@ref\((?P<referred>[\w:-]++)\)
      | (?P<dropped>\]\([^()\s]*+\) | https?://[^\s<>]++ | \{\#[\w:-]++\}
          | </?(?:br|p|div|span|details|summary|center|img|a|b|i|em|strong)(?:[ ]\w++=[^<>$\n]*+)?[ ]?/?>)
      | \\(?P<escaped>[*_`>.!+()\[\]-]) | \\[A-Za-z]++ | \\[^\n] | \$\$ | `++ | [^\W_]++ | .
    """.replace("DISPLAYS", DISPLAYS).replace("TEXT_AGAIN", _TEXT_AGAIN),
    re.VERBOSE | re.DOTALL,
)
_PLAIN = {"%": r"\%", "$": r"\$", "\\": " ", "$$": r"\["}  # the last is then reported as never closed


def as_latex(markdown: str) -> str:
    return _Converter(markdown).run()


def _newlines(text: str) -> str:
    """Its line ends, hidden so that they end no paragraph."""
    return "%\n" * text.count("\n")


def _comment(text: str) -> str:
    # A form feed ends a directive without ending its line.
    is_directive = re.match(r"\s*verify\s*:", text)
    return (f"% {' '.join(text.split())}\f" if is_directive else "") + _newlines(text)


def _formula(body: str, quotes: int, opening: str = "", closing: str = "") -> str:
    body = re.sub(rf"\n(?:[ \t]*>){{0,{quotes}}}", "\n", body)
    body = re.sub(r"\(\\#(eq:[\w-]+)\)", r"\\label{\1}", body)
    body = re.sub(r"(\\\\)|\\([_*])", r"\1\2", body)  # escaped for a Markdown that does not know formulas
    body = re.sub(r"<!--(.{0,1000}?)-->", r"%\1\f", body)
    # In a display, MathJax and KaTeX do take % for a comment. After a digit it is surely not meant as one.
    body = re.sub(r"(?<!\\)%" if opening == r"\(" else r"(?<=\d)%", r"\\%", body)
    body = re.sub(r"(\\.)|%([^\n\f]*)", lambda found: found[1] or _comment(found[2]), body)
    body = re.sub(r"\n[ \t]*(?=\n)", "\n%", body)
    if re.search(rf"\\begin\{{(?:{DISPLAYS})\}}", body):
        opening = closing = ""
    return f"{opening}{body}{closing}"


class _Converter:
    def __init__(self, text: str) -> None:
        self.text, self.position = text + "\n", 0
        self.out: list[str] = []
        self.quotes = 0  # how deep in quotes the line is
        self.margin = 0  # where the text of the open list item starts
        self.in_paragraph = False
        self.emphases: dict[str, int] = {}  # each open mark's place in `out`
        self.divisions: list[str] = []

    def run(self) -> str:
        if front := _FRONT_MATTER.match(self.text):
            self.replace(front.end(), _newlines(front.group()))
        while self.position < len(self.text):
            self.line()
            self.replace(self.position + 1, "\n")
        return "".join(self.out)

    def replace(self, end: int, latex: str) -> None:
        self.out.append(latex)
        self.position = end

    def line(self) -> None:
        """Convert up to a line's end: that of a later line, if a block or a formula starts in this one."""
        text, end = self.text, self.text.index("\n", self.position)
        marks = _MARKS.match(text, self.position, end)
        assert marks
        self.quotes, self.position = marks["quotes"].count(">"), marks.end()
        indent = len(marks["indent"].expandtabs(4))
        follows_text, self.in_paragraph = self.in_paragraph, False
        if not follows_text or marks["item"]:
            self.emphases.clear()
        is_code = indent >= self.margin + 4 and not follows_text
        if self.position == end or is_code or _RULE.fullmatch(text, marks.end("indent"), end):
            return self.replace(end, "")
        if marks["item"]:
            self.margin = indent + len(marks["item"])
            self.out.append(
                "" if text.startswith(("$$", "```", r"\[", r"\begin"), marks.end()) else r"\item "
            )
            if quoted := re.compile(r"(?:>[ ]?)+").match(text, self.position):
                self.quotes, self.position = self.quotes + quoted.group().count(">"), quoted.end()
        elif text.startswith(("!!! ", "??? "), self.position):  # MkDocs indents the text of its boxes
            self.margin = indent + 4
        elif not follows_text:
            self.margin = min(self.margin, indent)
        self.block(end, may_be_heading=not follows_text and not marks["item"])

    def block(self, end: int, may_be_heading: bool) -> None:
        text = self.text
        if fence := _FENCE.match(text, self.position, end):
            self.fenced(fence)
        elif division := _DIVISION.match(text, self.position, end):
            self.replace(end, self.division(division))
        elif _DEFINITION.match(text, self.position):
            self.replace(end, text[self.position : end])
        elif heading := _HEADING.match(text, self.position, end):
            self.position = heading.end()
            self.heading(len(heading[1]))
        elif may_be_heading and text[self.position].isalnum() and (underline := _UNDERLINE.match(text, end)):
            self.heading(1 if "=" in underline[1] else 2)
        else:
            is_comment = text.startswith("<!--", self.position)
            self.inline()
            self.in_paragraph = not is_comment

    def heading(self, level: int) -> None:
        self.out.append(rf"\{_SECTIONS[level - 1]}{{")
        self.inline()
        while self.out[-1] in ("#", " "):
            self.out.pop()
        self.out.append("}")

    def fenced(self, fence: re.Match[str]) -> None:
        # A fence in a quote ends with the quote.
        unquoted = r"|(?=\n(?![ \t]*>))" if self.quotes else ""
        ending = re.compile(rf"\n[ \t>]*+{fence['fence']}{fence['fence'][0]}*[ \t]*(?=\n){unquoted}|(?=\n\Z)")
        closing = ending.search(self.text, fence.end())
        assert closing
        body = self.text[fence.end() : closing.start()]
        if re.match(r"\{?\.?math\b(?!-)", fence["kind"], re.IGNORECASE):
            body = re.sub(r"(?m)^[ \t]*:(?:label|name): *(\S+)", r"\\label{\1}", body).replace("$$", "")
            latex = _formula(body + "\n" * bool(closing.group()), self.quotes, r"\[", r"\]")
        else:
            latex = _newlines(body + closing.group())
        self.replace(closing.end(), latex)

    def division(self, found: re.Match[str]) -> str:
        """A line such as `::: {#thm-main}`, `::: proof` or `:::`."""
        if not found.group().strip(": \t"):
            name = self.divisions.pop() if self.divisions else ""
            return rf"\end{{{name}}}" if name else ""
        name = _THEOREMS.get(found["kind"], found["kind"])
        name = name if name in (*_THEOREMS.values(), "proof") else ""
        self.divisions.append(name)
        label = rf"\label{{{found['label']}}}" if "-" in found["label"] else ""
        return rf"\begin{{{name}}}{label}" if name else ""

    def inline(self) -> None:
        while self.text[self.position] != "\n":
            found = _INLINE.match(self.text, self.position)
            assert found
            if found["inline"] and not _is_formula(found["inline"]):
                self.replace(self.position + 1, r"\$")
            else:
                self.replace(found.end(), self.converted(found))

    def converted(self, found: re.Match[str]) -> str:
        if found["comment"] is not None:
            return _comment(found["comment"])
        if found["raw"] or found["ticks"] or found["dropped"]:
            return "]" * found.group().startswith("]") + _newlines(found.group())
        if body := found["display"] or found["bracketed"]:
            label = rf"\label{{{found['label']}}}" if found["label"] else ""
            return _formula(body, self.quotes, r"\[", rf"{label}\]")
        if body := found["ticked"] or found["inline"] or found["rounded"]:
            return _formula(body, self.quotes, r"\(", r"\)")
        if found["environment"]:
            return _formula(found["environment"], self.quotes)
        if found["emphasis"]:
            return self.emphasis(found)
        if label := found["reference"] or found["referred"]:
            return rf"\ref{{{label}}}"
        return found["escaped"] or _PLAIN.get(found.group(), found.group())

    def emphasis(self, found: re.Match[str]) -> str:
        mark = found.group()
        before, after = self.text[found.start() - 1], self.text[found.end()]
        if mark in self.emphases and not before.isspace() and not (mark[0] == "_" and after.isalnum()):
            self.out[self.emphases.pop(mark)] = r"\emph{" if len(mark) == 1 else r"\textbf{"
            return "}"
        if not after.isspace() and not before.isalnum():
            self.emphases[mark] = len(self.out)
        return mark


def _is_formula(body: str) -> bool:
    """Whether what stands between two dollar signs is no stretch from one price to the next."""
    if body[-1].isspace() != body[0].isspace():
        return bool(re.search(r"[\\=^_<>]", body)) and not body[0].isdigit()
    return not body[0].isspace() or not re.search(r"(?<![\\{A-Za-z])[a-z]{3}", body) or "\\" in body
