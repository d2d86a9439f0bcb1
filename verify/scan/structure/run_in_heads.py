"""The heads that a paper without environments sets in its text: `Lemma 2.`, `Proof.`, `Case 1:`."""

from __future__ import annotations

import re
from dataclasses import dataclass

from verify.scan.structure.delimiters import MAX_OPTION, Markup
from verify.scan.structure.regions import Kind, Span, named

_QED = r"\\(?:qed|qedsymbol|QED|endproof|blacksquare|square|Box|Halmos|[dD]iamond)(?![A-Za-z])"
END_OF_PROOF = re.compile(rf"{_QED}|\$\s*(?:\\hfill\s*|\\q?quad\s*)?{_QED}\s*\$|[∎□■]|\ ?Q\.?E\.?D\b\.?")
CONTINUES = re.compile(
    r"""\s*(?:[a-z($]|\\\[|\\begin\s*\{(?:equation|align|gather|multline|eqnarray|itemize|enumerate)
      |(?:Then|Moreover|Furthermore|In\ particular|In\ addition|Here|Show|Prove)\b)""",
    re.VERBOSE,
)
CLOSES_CASES = re.compile(
    r"""\s*(?:\\noindent\s*)?(?:(?:\w+,?\ )?[Ii]n\ (?:both|either|all|each|any|every)\ (?:\w+\ ){0,3}cases?
      |(?:Combining|Putting|Taking|Collecting)\ [^.$]{0,40}(?:cases|together)|Altogether|To\ (?:sum|conclude)
      |In\ (?:summary|conclusion)|Summari[sz]ing|Overall)""",
    re.VERBOSE,
)
_STYLE = (
    r"\\(?:textbf|textit|textsc|emph|underline|(?:sub)?paragraph\*?)\s*\{|\{\s*\\(?:bf|it|em|sc)[a-z]*\s*"
)
_HEAD = re.compile(
    rf"""(?P<style>(?:{_STYLE}){{1,3}})?\ ?(?:(?:Worked|Sample|Model)\ )?
      (?P<word>(?:[A-Z]|(?<=[del]\ )[sa](?=olution|nswer))[a-z]+)\b
      (?:[ ~]+(?P<number>(?:[A-Z]\.?)?[0-9]+(?:\.[0-9]+)*[a-z]?\b|[IVX]+\b|[A-Z]\b
        |\\the[a-z]+|\\arabic\{{\w+\}}|\((?:[ivx]+|[a-z0-9])\)))?""",
    re.VERBOSE,
)
_PROOF_COMMAND = re.compile(r"\\proof(?![A-Za-z])")
_BRACKETED = re.compile(r"[ ~]*\((?P<title>(?:[^()\n]|\([^()\n]{0,80}\)){1,200})\)")
_OF = re.compile(r" (?:of|sketch)\b(?:[^.:\n]|[.:](?=\w)){0,120}")
_CONDITION = re.compile(r" \$[^$]{1,200}\$")
BASE_CASE = "Base case"
_BASE_CASE = re.compile(rf"(?:{_STYLE})? ?Base [cC]ase ?(?:[.:] ?\}}|\}}? ?[.:])")
_OTHER_CASE = re.compile(
    r"\\paragraph\*?\s*\{(?:The )?(?:(?i:first|second|third|last|other|remaining|positive|negative) case|case)"
    r"[ .:,]*(\$[^${}]{1,200}\$)?\.?\}"
)
LEAVES_BASE_CASE = re.compile(r".{0,40}?(?:induct|assume|suppose)", re.IGNORECASE)
# Without a number, a word such as Notation or Problem only names a topic.
_UNNUMBERED = (
    "Proof Solution Answer Case Theorem Lemma Proposition Corollary Claim Fact Remark Example Exercise"
)
_MARK = re.compile(r" ?[.:]")
_PROOF_TITLE = re.compile(r"(?:[\w.:]{1,12} ){0,3}?(?:[Pp]roofs? (?:of|for)|Solutions? (?:of|to))\b")


@dataclass(frozen=True)
class RunIn:
    kind: Kind
    word: str
    number: str
    title: Span | None
    end: int


def run_in(
    markup: Markup, start: int, opens_paragraph: bool = True, heading: Span | None = None
) -> RunIn | None:
    """The head that starts here, if one does. In plain type it needs a stop or a colon after it."""
    text = markup.text
    if heading and _PROOF_TITLE.match(text, heading.start, heading.end):
        return RunIn("proof", "Proof", "", heading, heading.end)
    if command := _PROOF_COMMAND.match(text, start):
        title, end = markup.option(command.end())
        return RunIn("proof", "Proof", "", *((title, end) if title else markup.argument(end)))
    if base := _BASE_CASE.match(text, start):
        return RunIn("case", BASE_CASE, "", None, base.end())
    if other := _OTHER_CASE.match(text, start):
        return RunIn("case", "Case", "", Span(*other.span(1)) if other[1] else None, other.end())
    found = _HEAD.match(text, start)
    usual = named(found["word"]) if found else None
    if not found or not usual or found["word"].lower() != usual[1]:
        return None
    kind, number, end = usual[0], found["number"] or "", found.end()
    is_set_off = found["style"] and not heading and found["word"].title() in ("Definition", "Assumption")
    if not number and not is_set_off and found["word"].title() not in _UNNUMBERED.split():
        return None
    title = None
    if heading or found["style"]:
        close = heading.end if heading else markup.ends.get(text.index("{", start), end)
        rest = text[end : min(close, end + MAX_OPTION)]
        is_head = re.match(r"[ ~}]*(?:$|[.:(\[—–-]|\\ref|\\label)", rest) or (kind == "case")
        if not is_head and not (kind == "proof" and _OF.match(rest)):
            return None
        title = Span(end + len(rest) - len(rest.lstrip(" ~.:—–-")), close) if rest.strip(" .:}") else None
        if bracketed := _BRACKETED.fullmatch(text, end, end + len(rest.rstrip(" .:}"))):
            title = Span(*bracketed.span("title"))
        is_marked = bool(heading) or "paragraph" in found["style"] or rest.rstrip(" }").endswith((".", ":"))
        end = close + 1
    else:
        is_marked = False
        if subject := (_CONDITION if kind == "case" else _OF).match(text, end):
            title, end = Span(*subject.span()), subject.end()
    if not is_marked and not title and (bracketed := _BRACKETED.match(text, end)):
        title, end = Span(*bracketed.span("title")), bracketed.end()
    if mark := _MARK.match(text, end):
        is_marked, end = True, mark.end()
    # Without a mark, `\textbf{Lemma 2} shows that` is a sentence.
    is_marked = is_marked or bool(
        found["style"] and opens_paragraph and not re.match(" ?[a-z,]", text[end : end + 2])
    )
    if not is_marked or not (opens_paragraph or found["style"] or kind == "case"):
        return None
    return RunIn(kind, found["word"].title(), number, title, end)
