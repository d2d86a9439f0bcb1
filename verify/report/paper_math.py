"""A paper's own LaTeX as MathML Core.

latex2mathml escapes nothing, passes on links and styles, and writes MathML 3, which Chromium shows in part. So its
tree is only read: every element and attribute of the page is written here, from a list.
"""

from __future__ import annotations

import html
import re
import unicodedata
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from latex2mathml import exceptions
from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from verify.report.layout import printable
from verify.report.mathml import in_pieces

_LONGEST, _DEEPEST = 20_000, 100  # characters of a display, and levels of its tree
_ERRORS: tuple[type[Exception], ...] = (
    *(error for error in vars(exceptions).values() if isinstance(error, type)),
    *(LookupError, ValueError, TypeError, AttributeError, RuntimeError, StopIteration),  # on malformed LaTeX
)
_DEFINES = re.compile(r"\\(?:def|newcommand|newenvironment|DeclareMathOperator)(?![A-Za-z])")

_GROUP = r"\{(?:[^{}]|" * 9 + r"\{\}" + r")*+\}" * 9  # braces, nested up to ten deep
_ALIGNED = r"align|aligned|flalign|split|alignat|alignedat"
_STACKED = r"equation|displaymath|dmath|gather|gathered|multline|multlined"
# What the library does not know, in terms of what it does.
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in {
        r"\\\\\*?(?:\[\s*-?[\d.]+\s*[a-z]{2}\s*\])?": r"\\\\ ",
        rf"\\(?:label|vspace\*?|(?:addto|set)counter{_GROUP}|(?:ref)?stepcounter|color)\s*{_GROUP}": " ",
        rf"\\textcolor\s*{_GROUP}": " ",
        r"\\(?:nonumber|notag|qedhere|allowbreak|displaybreak|nolimits|ensuremath|protect)(?![A-Za-z])": " ",
        r"\\\s": r"\\ ",
        r"\\(?:pmb|bm)(?![A-Za-z])": r"\\boldsymbol",
        r"\\mathit(?![A-Za-z])": " ",  # it would undo a bold font around it
        r"\\hdots(?![A-Za-z])": r"\\dots",
        r"\\math(?:bbm|ds)(?![A-Za-z])": r"\\mathbb",
        r"\\(?:eqref|[cC]?ref|autoref)\s*\{([^{}]*)\}": r"(\\text{\1})",
        r"\\tag\s*\{\\theequation\}": " ",
        rf"\\tag\*?\s*({_GROUP})": r"\\qquad(\\text\1)",
        rf"(?:\\\\\s*)?\\(?:short)?intertext\s*{_GROUP}": r"\\\\ ",
        r"\\operatorname\*?\s*\{(?![A-Za-z ]+\})": r"\\mathrm{",
        r"(\\begin\s*\{(?:alignat|alignedat|IEEEeqnarray)\*?\})\s*\{[^{}]*\}": r"\1",
        rf"\\(begin|end)\s*\{{(?:{_ALIGNED})\*?\}}(?:\[[tbc]\])?": r"\\\1{align*}",
        rf"\\begin\s*\{{(?:{_STACKED})\*?\}}": r"\\begin{array}{l}",
        r"\\begin\s*\{(?:IEEE)?eqnarray\*?\}": r"\\begin{array}{rcl}",
        rf"\\end\s*\{{(?:{_STACKED}|(?:IEEE)?eqnarray)\*?\}}": r"\\end{array}",
        r"\\begin\s*\{[pbBvV]matrix\*?\}": r"{\g<0>",  # in a group, its brackets grow with it alone
        r"\\end\s*\{[pbBvV]matrix\*?\}": r"\g<0>}",
        r"\\(begin|end)\s*\{subarray\}": r"\\\1{array}",
        r"\\(begin|end)\s*\{dcases\*?\}": r"\\\1{cases}",
    }.items()
]
_TEXT = re.compile(rf"\\(?:text(?:rm|it|bf|sf|tt|sc|up|normal)?|[mh]box|emph)\s*({_GROUP})")

_TOKENS = {"mi", "mn", "mo", "mtext"}
_LAYOUTS = {"mrow", "mfrac", "msqrt", "mroot", "mstyle", "mphantom", "mspace", "mtable", "mtr", "mtd"}
_LENGTH, _SWITCH = r"\d(?:\.\d{1,4})?(?:em|ex|pt)?", "true|false"
_ATTRIBUTES = {
    **dict.fromkeys(("stretchy", "accent", "movablelimits", "displaystyle"), _SWITCH),
    **dict.fromkeys(("width", "minsize", "maxsize", "linethickness", "lspace", "rspace"), _LENGTH),
    "mathvariant": "normal",
    "scriptlevel": "[012]",
    "form": "prefix|infix|postfix",
    "columnalign": "left|right",
    "notation": "box|updiagonalstrike|top|bottom",
}
_OLDER_LETTERS = {"FRAKTUR": "BLACK-LETTER"}  # ℝ, ℒ and ℜ stand outside the mathematical alphabets
_COMMONER = str.maketrans("⧵⧸", "∖/")  # a font that lacks a sign may show nothing for it
_ORDINARY = frozenset("|‖∥/.∞∇∂⊤⊥∅′…⋯!")
_ACCENTS = frozenset("^~¯˙¨ˇ˘")
_TIGHT = {"lspace": "0", "rspace": "0"}
_SCRIPTED = {"msub", "msup", "msubsup", "munder", "mover", "munderover"}
_WITH_LIMITS = {"min", "max", "inf", "sup", "lim", *"∑∏∐⋃⋂⋀⋁⨁⨂"}
_RELATIONS = frozenset("=<>≤≥≈≠⪯⪰≔≲≳⇒⇔⟹⟺")
_BEFORE_A_SIGN = _RELATIONS | frozenset("([{,")


def paper_math(latex: str) -> Markup:
    """The display typeset, or else its source."""
    if len(latex) <= _LONGEST and not _DEFINES.search(latex):  # the library would expand macros without bound
        try:
            row = _outermost_row(convert_to_element(_prepared(latex), display="block"))
            _adjust(row)
            parts = [(_written(part, 0), _may_open_a_line(part)) for part in row]
            return Markup(in_pieces(parts, display=True))
        except _ERRORS:
            pass
    return Markup("<code>{}</code>").format(printable(" ".join(latex.split())))


def _outermost_row(element: Element) -> Element:
    """A display of one line is a row, which can be broken, inside a table of one cell."""
    while len(element) == 1 and len(element[0]) and _is_only_a_wrapper(element[0]):
        element = element[0]
    return element


def _is_only_a_wrapper(element: Element) -> bool:
    if element.tag == "mtable":
        return len(element) == len(element[0]) == 1 and len(element[0][0]) > 0
    is_fenced = any(part.get("fence") == "true" for part in element)  # those stretch only over their row
    return element.tag in ("mrow", "mtr", "mtd") and not is_fenced and "mathvariant" not in element.attrib


def _may_open_a_line(element: Element) -> bool:
    return element.tag == "mo" and element.get("form") == "infix"


def _prepared(latex: str) -> str:
    latex = latex.strip().removeprefix(r"\[").removesuffix(r"\]")
    for pattern, replacement in _REWRITES:
        latex = pattern.sub(replacement, latex)
    return _TEXT.sub(lambda found: f"{{{''.join(_text_pieces(found[1][1:-1]))}}}", latex)


def _text_pieces(text: str) -> Iterator[str]:
    """The library's text ends at the first brace, and holds no formula."""
    for place, piece in enumerate(re.split(r"(?<!\\)\$|\\[()]", text)):
        words = re.sub(r"\\text[a-z]*|\\emph|\\(?=\W)|[{}]", "", piece).replace("~", " ")
        yield f"{{{piece}}}" if place % 2 else rf"\text{{{words}}}" * bool(words)


def _written(element: Element, depth: int, font: str = "") -> str:
    if depth > _DEEPEST:
        raise ValueError("too deep for a browser")
    font = element.get("mathvariant", font)
    if element.tag in _TOKENS and not len(element):
        tag, inner = _token(element, font)
    else:
        _adjust(element)
        tag = element.tag if element.tag in _LAYOUTS or element.tag in _SCRIPTED else "mrow"
        inner = "".join(_written(child, depth + 1, font) for child in element)
    if tag == "mrow" and len(element) == 1 and "notation" not in element.attrib:
        return inner
    kept = (
        f' {name}="{value}"'
        for name, value in element.items()
        if name in _ATTRIBUTES and re.fullmatch(_ATTRIBUTES[name], value)
    )
    return f"<{tag}{''.join(kept)}>{inner}</{tag}>"


def _text_of(element: Element) -> str:
    return re.sub(r"&#x[0-9A-Fa-f]{1,6};", lambda code: html.unescape(code[0]), element.text or "")


def _token(element: Element, font: str) -> tuple[str, str]:
    tag, text = element.tag, printable(_text_of(element)).translate(_COMMONER)
    if tag == "mi" and len(text) == 1 and (text in ":;" or unicodedata.category(text) == "Sm"):
        tag = "mo"
    elif tag == "mo" and (text in _ORDINARY or "minsize" in element.attrib):
        element.attrib |= _TIGHT | ({"stretchy": "true"} if "minsize" in element.attrib else {})
    elif len(text) > 1 and text.isalpha() and tag in ("mi", "mo"):  # log, max
        tag = "mo"
        element.attrib |= {"lspace": "0.1em", "rspace": "0.1em"}
    if font == "normal" or (len(text) == 1 and "Α" <= text <= "Ω"):
        element.set("mathvariant", "normal")
    if font not in ("", "normal"):
        text = "".join(_in_font(letter, font) for letter in text)
    return tag, html.escape(text).replace(" ", "\N{NO-BREAK SPACE}")


def _in_font(letter: str, font: str) -> str:
    """MathML Core has no fonts, only Unicode's letters in them."""
    name = re.sub("LATIN |GREEK |LETTER |LUNATE ", "", unicodedata.name(letter, ""))
    style = font.upper().replace("BOLD-", "BOLD ").replace("-ITALIC", " ITALIC")
    upright = style.removesuffix(" ITALIC")
    for prefix in (f"MATHEMATICAL {style}", f"MATHEMATICAL {upright}", _OLDER_LETTERS.get(style, style)):
        try:
            return unicodedata.lookup(f"{prefix} {name}")
        except KeyError:
            continue
    return letter


def _adjust(element: Element) -> None:
    """Space a row as TeX does, and keep the lines of a display at full size."""
    if element.tag == "mtable" and any(cell.get("columnalign") for row in element for cell in row):
        element.set("displaystyle", "true")
    if element.tag in ("msub", "msubsup") and _text_of(element[0]) in _WITH_LIMITS:
        element.tag = "munder" if element.tag == "msub" else "munderover"
        element[0].set("movablelimits", "true")
    elif element.tag in ("mover", "munder") and _text_of(element[1]) == "―":  # no browser stretches this bar
        element.tag, element.attrib = "mrow", {"notation": "top" if element.tag == "mover" else "bottom"}
        del element[1]
    elif element.tag == "mover" and _text_of(element[1]) in _ACCENTS:
        element.set("accent", "true")
    for script in element[1:] if element.tag in _SCRIPTED else ():
        for sign in script.iter("mo"):
            sign.attrib |= _TIGHT
    before = None
    for child in element if element.tag in ("mrow", "mtd") else ():
        if child.tag == "mo" and _text_of(child) in ("−", "+", "±") and before in _BEFORE_A_SIGN:
            child.set("form", "prefix")
        elif child.tag == "mo" and _text_of(child) in ("−", "+", *_RELATIONS) and before is not None:
            child.set("form", "infix")
        before = _text_of(child)
