"""How the words around a display put it forward."""

from __future__ import annotations

import re

from verify.language.tree import Name, Statement
from verify.scan.english.caveats import caveats_of
from verify.scan.english.clauses import (
    NAMES,
    QUANTIFIER,
    Sentence,
    latex_in,
    latex_of,
    references_in,
    sentences_of,
)
from verify.scan.english.inline_formulas import InlineFormulas
from verify.scan.english.sayings import Role, Stance
from verify.scan.structure.regions import Prose, Region

_DEFAULTS: dict[str, Role] = {
    "assumption": "hypothesis",
    "definition": "definition",
    "algorithm": "definition",
}
_SHORT_LEAD = 120  # characters
_ANY = r"(?:and |^|(?<=[:,] )|(?<=at ))(?:all|any|every|each)(?! [a-z]+ [a-z]+s )"
_EVERY = re.compile(rf"\b(?:{QUANTIFIER}|{_ANY})(?: [a-z-]+){{0,4}}? ({NAMES})")
_INDEXED = re.compile(rf"\b(?:for|at (?:each|every) [a-z]+) ({NAMES})")
INDEX_RANGE = re.compile(r"dots|\\geq?\s*[01]\s*$|\\in\s*(?:\\mathbb\s*\{?N|\[\s*\w\s*\])")
SOME_VALUES = re.compile(
    rf"\bfor (?:all |every |each )?(?:even|odd|sufficiently (?:large|small)|(?:large|small)(?: enough)?) \$"
    rf"|\bfor (?:all )?{NAMES} (?:even|odd|sufficiently|large|small)\b|\binfinitely many\b"
)
# What is announced, up to the place where it stands.
ANNOUNCED = re.compile(
    r"(?<!easy )(?<!hard )(?<!difficult )(?<!straightforward )(?<!simple )"
    r"(?:\b(?:we|us|to)(?: (?!can\b|may\b|also\b)\w+){0,2} (?:show|prove|establish|verify)"
    r"|\bonce we (?:have|know)|(?:claim|statement|goal|assertion) is equivalent to)\b"
    r"(?:(?!\b(?:we|note|use)\b)[^,;]){0,80}(?:,? for [^,]*)?[,:]? ?$"
)
_IF_IN_WORDS = re.compile(
    r"^(?:if|when|provided|in (?:the|this) (?:\S+ ){1,2}case)\b(?![^,]*§)[^$,]*(?:,|then)"
)
_FOLLOWS_A_RULE = re.compile(r"\b(?:satisf(?:y|ies)|obeys?|can be written)(?: [a-z]+){0,4}[,:]?$")
_SETS_UP = re.compile(r"\b(?:let|consider|defin\w+|where|that|which)\b")
_PROVED_NEXT = re.compile(
    r"indeed\b|to (?:see|prove|show|verify|check) (?:this|it|that(?=,)|why|the claim)|this is (?:because|seen)"
)
_GOES_ON = re.compile(
    r"(?:where|for|with|when(?:ever)?|provided|if|by|since|because|as|which|using|in which)\b"
)
_REJECTED = re.compile(
    r"^(?:(?:holds|is true) )?(?:if and )?(?:only if|iff|(?:exactly|only) when)|^or$|^with (?:high )?probability"
    r"|\b(?:contradict\w*|absurd|impossible|false|wrong|incorrect|mistake|does not hold|fails)\b"
)
_GOAL = re.compile(
    r"^(?:(?:want|wish|aim|going|goal is|remains) to |will |shall )?(?:show|prove|verify|claim)"
)
# In "to prove §, note that", the reference is no reason.
_AIM = re.compile(
    r"\b(?:prov(?:e|ing)|proof of|show|establish|obtain|get|verify|derive|see|gives|yields) §\d+"
)
_CARRIES_ON = re.compile(r"(?:(?:for [^,]*,? )?(?:and|as well as)(?:,? for [^,]*)?)?,?")
_RESTATES = re.compile(r"^(?:then|or|ie|that is)\b|equivalent|rearrang|becomes|simplifies|reduces|amounts to")
_NAMING = re.compile(
    r"\b(?:is|are|given by|takes? the form|of the form|m..imi[sz]e|(?:function|objective|potential|sequence|matrix)s?"
    r"|(?P<rule>(?:iteration|update|method|scheme|algorithm|rule) (?:reads|can be written)(?: as)?))"
    r"(?: as follows)?[,:]?$"
)
_REASON = re.compile(
    r"(?<!ed )(?=\b(?:by|using|uses?|used|from|due to|thanks to|because of|applying|invoking|in view of)"
    r" ((?:(?!\b(?:we|it|gives?|yields?|implies|shows|that|this|to|in the)\b)[^,;:]){1,120}))"
)
# What makes words a reason, and which reasons any reader can redo.
_WEIGHTY = re.compile(
    r"(?:ity|ness|ence|'s)\b|definition|choice|lemma|theorem|proposition|corollary|claim|assum|induct|symmetr"
    r"|construct|propert|formula|rule|law|\bcondition|hypothes|bound|principle|lipschitz|convex|optimal|update"
)
_PLAIN = re.compile(
    r"§|^\w+ing\b|(?<!non)linearity|is linear|telescop|cauchy|young|triangle|jensen|tower|am-gm|polari[sz]ation"
    r"|^(?:the|this|an?) (?:\w+ )?(?:identity|(?:in)?equality|bound|formula|quantity)(?: \$\d+| above)?$"
)
_INFERS = re.compile(
    r"\b(?:so|hence|thus|therefore|whence|then|consequently|it follows|otherwise|(?:this|which) \w+s)\b|, and\b|;"
)
_FOLLOWS = re.compile(r"\b(?:so|hence|thus|therefore|consequently|satisfies|related|expanding|eliminating)\b")
_INTRODUCES = re.compile(r"(?:now )?(?:let|fix|for|given)\b")
_REMARK = re.compile(r"(?:the|both|all|these|they|their|its)\b[^$§]*\b(?:is|are|has|have|was|were)\b[^$§]*$")
_RELATION = re.compile(r"[=<>]|\\(?:[lg]e|in\b|prec|succ)")
_HEDGED = re.compile(
    r"\b(?:small|large|asymptotically|after|once|as (?:long as|it|they|the))\b|\b(?:because|since) (?!\$)"
)
_SOMETIMES = re.compile(
    r"\b(?:for most|on average|(?:worst|best).case|on th\w+(?: \w+)? event|empirically|as soon as|criterion)\b"
    r"|\bcondition (?:is|reads)\b"
)
_BY_WORDS = re.compile(r"\bby (?!\$)([^,]{1,120})")
_LIMIT = re.compile(r"\$(\d+)|\bfor (?:\w+ly |all )?(large|small)(?: enough)? \$(\d+)")


def setting_of(region: Region) -> str:
    """The kind of the nearest region that is no mere item of a list."""
    return next((around.kind for around in region.lineage if around.kind != "case"), "document")


def quantified(text: str, prose: Prose, formulas: InlineFormulas) -> frozenset[str]:
    """The names after `for all`, and an index after a plain `for`."""
    written = [latex for found in _EVERY.finditer(text) for latex in latex_in(prose, found[1])]
    for found in _INDEXED.finditer(text):
        written += filter(INDEX_RANGE.search, latex_in(prose, found[1]))
    terms = [term for latex in written for term in formulas.terms(latex) or ()]
    return frozenset(term.name for term in terms if isinstance(term, Name))


def ranges_in(text: str, prose: Prose, formulas: InlineFormulas) -> tuple[Statement, ...]:
    """The conditions after `for` and `for all`."""
    lists = [found[1] for words in (_EVERY, _INDEXED) for found in words.finditer(text)]
    written = filter(formulas.is_relation, latex_in(prose, " ".join(lists)))
    givens = [given for latex in written for given in formulas.givens(latex) or ()]
    return tuple(given for given in givens if isinstance(given, Statement))


def continues_display(sentence: Sentence, prose: Prose) -> bool:
    """Whether this sentence, if a display stands before the prose, is the end of that display's own."""
    return sentence.is_first and not prose.text.lstrip(" ,\n")[:1].isupper()


def _role(sentence: Sentence, lead: Prose, previous: Role) -> tuple[Role, bool]:
    """The role, and whether it is a definition only if its left side is new."""
    text, setting = sentence.text, setting_of(lead.region)
    mood = sentence.mood_at(len(text))
    # What stands between the last cue and the display, but for a quantifier.
    gap = re.sub(r"\bfor [^,]*|[,:]", "", text[mood.since :]).strip()
    if mood.main == "doubt" and _GOAL.search(mood.word) and not mood.rider:
        return "goal", False
    if mood.main == "doubt" and mood.word.startswith(("system", "equations")) and "solv" not in text:
        return "hypothesis", False
    if mood.main in ("doubt", "example"):
        return "doubted" if mood.main == "doubt" else "example", False
    if mood.main == "assume" or (setting == "assumption" and mood.main != "step"):
        return "hypothesis", False
    if mood.main == "if":
        is_concluded = len(gap.split()) > 5 and not gap.endswith(("that", "have", "and"))
        if is_concluded and setting not in _DEFAULTS and setting != "theorem":
            return "step", False
        return "hypothesis" if setting == "theorem" else _DEFAULTS.get(setting, "doubted"), False
    is_attached = mood.rider == "such" or re.search(r"(?:^|\d,? )with[,:]?$", text)  # not "we are left with"
    if mood.rider in ("such", "with") and is_attached and not gap:
        if setting != "theorem" or mood.main in ("let", "define"):
            return "hypothesis", False
        return ("doubted", False) if mood.is_existential or mood.rider == "such" else ("definition", True)
    if mood.main == "let" and re.search(
        r"\b(?:satisf(?:y|ies)|obeys?|related by)(?: the(?: \w+){1,3})?$", gap
    ):
        return "hypothesis", False
    if setting == "theorem" and _FOLLOWS_A_RULE.search(text) and not _SETS_UP.search(text):
        return "step", False
    is_adjacent = bool(re.search(r"(?:^|\b(?:as|by|via|to be|follows|and))$", gap))
    if mood.main in ("let", "define") or (is_adjacent and (mood.main == "choosing" or mood.rider == "where")):
        verb = mood.rider or mood.word
        return "definition", not is_adjacent or verb in ("write", "writing", "use", "consider", "where")
    if mood.main != "step" and setting in _DEFAULTS:
        return _DEFAULTS[setting], False
    if continues_display(sentence, lead) and _CARRIES_ON.fullmatch(text):
        return previous, previous == "definition"
    if previous == "doubted" and len(lead.text) < _SHORT_LEAD and _RESTATES.search(text):
        return "doubted", False
    if (naming := _NAMING.search(text)) and (mood.main != "step" or naming["rule"]) and "§" not in text:
        is_result = setting == "theorem" and not (mood.rider or naming["rule"])  # "The minimizer is"
        if not (is_result and naming[0].startswith(("is", "are", "given"))):
            return "definition", True
    return "step", False


def _appeal(text: str) -> str:
    reasons = [
        part.strip()
        for found in _REASON.finditer(text)
        for part in re.split(r"\band(?: then)?(?: by)?\b", found[1])
    ]
    named = [reason for reason in reasons if _WEIGHTY.search(reason) and not _PLAIN.search(reason)]
    # A condition that is given in words alone.
    named += re.findall(r"^(?:if|when|since|because|provided) [^$§,]{1,120}(?=,)", text)
    return " and ".join(
        dict.fromkeys(" ".join(re.sub(r"(?: of)? \$\d+$|\$\d+-?", "", reason).split()) for reason in named)
    )


def _is_hedged(text: str) -> bool:
    """A weighty reason is an appeal, which a fact may answer. Another one may say anything."""
    reasons = (found[1] for found in _BY_WORDS.finditer(text))
    is_hedged = _HEDGED.search(text) or _SOMETIMES.search(text)
    return bool(is_hedged) or not all(_WEIGHTY.search(r) or _PLAIN.search(r) for r in reasons)


def _is_argued(lead: Prose) -> bool:
    """Whether the display is inferred from a clause that neither states a formula nor introduces letters."""
    *earlier, last = (sentence.text for sentence in sentences_of(lead))
    *premises, _ = _INFERS.split(" ".join([*earlier[-1:] * bool(_INFERS.match(last)), last]))
    premises += [text for text in earlier[-1:] if _REMARK.match(text)]
    return any(
        len(premise.split()) > 2
        and not _INTRODUCES.match(premise.strip(", "))
        and not any(map(_RELATION.search, latex_in(lead, premise)))
        for premise in premises
    )


def _limit(text: str, prose: Prose) -> tuple[str, str] | None:
    for found in _LIMIT.finditer(text):
        latex = latex_of(prose, int(found[1] or found[3]))
        if found[2]:
            return latex, r"\infty" if found[2] == "large" else "0"
        name, *target = re.split(r"\\(?:to|(?:long)?rightarrow|downarrow|searrow)(?![a-zA-Z])", latex)
        if len(target) == 1:
            return name.strip(), target[0].strip()
    return None


def stance_of(lead: Prose, sequel: Prose, formulas: InlineFormulas, *, previous: Role = "step") -> Stance:
    """`previous` is the role of the display before the lead, which a bare `and` carries on."""
    before, after = sentences_of(lead)[-1], sentences_of(sequel)[0]
    role, only_if_new = _role(before, lead, previous)
    sides = [(before.text, lead)]
    if continues_display(after, sequel) and _GOES_ON.match(after.text):
        # From "and" or "so" on, the words lead to the next display.
        own = re.split(r", (?:and|so|whereas|while)\b|;", after.text)[0] if after.is_open else after.text
        sides.append((own, sequel))
    is_comment = continues_display(after, sequel) or after.text.startswith(("this", "but this", "a contra"))
    is_comment &= not re.match("(?:and|so) if (?!and)", after.text)  # this opens the next argument
    if is_comment and _REJECTED.search(after.text) and not after.seeks_contradiction:
        role, only_if_new = "doubted", False
    references = [key for text, prose in sides for key in references_in(prose, _AIM.sub("", text))]
    appeals = [_appeal(text) for text, _ in sides] if role == "step" or only_if_new else []
    is_unsure = any(_PROVED_NEXT.match(sentence.text) for sentence in sentences_of(sequel)[:2])
    is_unsure |= bool(ANNOUNCED.search(before.text))
    is_unsure |= bool(_IF_IN_WORDS.search(before.text)) and setting_of(lead.region) != "proof"
    return Stance(
        role,
        frozenset().union(*(quantified(text, prose, formulas) for text, prose in sides)),
        tuple(dict.fromkeys(references)),
        " and ".join(filter(None, appeals)),
        next(filter(None, (_limit(text, prose) for text, prose in sides)), None),
        only_if_new,
        tuple(condition for text, prose in sides for condition in ranges_in(text, prose, formulas)),
        (is_unsure and role == "step") or any(SOME_VALUES.search(text) for text, _ in sides),
        _is_argued(lead) or any(_is_hedged(text) for text, _ in sides),
        caveats_of(lead, sequel),
        bool(_FOLLOWS.search(before.text)) and not _IF_IN_WORDS.search(before.text),
    )
