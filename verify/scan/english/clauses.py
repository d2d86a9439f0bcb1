"""Sentences, and the cue words that govern each place in one."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import count

from verify.scan.structure.regions import FORMULA, REFERENCE, Prose

NUMBERED = r"\$\d+"  # a formula in a sentence, with its place in `Prose.formulas`
NAMES = rf"{NUMBERED}(?:(?:,|,? and) {NUMBERED}){{0,8}}"
QUANTIFIER = r"for (?:all|any|every|each|arbitrary)"
_ABBREVIATION = re.compile(
    r"\b(?:e\. ?g|i\. ?e|w\.r\.t|i\.i\.d|s\.t|a\.s|w\.l\.o\.g|cf|resp|eqs?|figs?|thm|al)\."
)
_LONGEST = 800  # characters; a longer sentence is cut, so that the work stays linear
_WE = r"(?:^|(?<=\bwe )|(?<=\bus )|(?<=\band )|(?<=[,;:] )|(?<=\bnow )|(?<=\bthen )|(?<=\bfirst )|(?<=also ))"
_TO_OBEY = r".{0,80}\bto (?:obey|satisfy)[,:]?$"

# Of two cues that start at one place, the first counts.
_CUES = {
    "nothing": r"let us|let's|(?:not|without) (?:loss of generality|only|necessarily|hard|difficult)"
    r"|(?:together|along|combin\w+|compar\w+|agrees?|coincides?)(?: \S+){0,3}? with"
    r"|if any|often (?:convenient|useful|helpful)|given by(?= \$)",
    "doubt": r"(?:want|wish|need|aim|seek|like|going|remains|enough|suffices|sufficient|goal is) to"
    r" (?:show|prove|verify|check|establish|find|have|ensure|get|take|choose)|it suffices|(?:we|one) (?:only )?"
    rf"(?:want|need)s?(?! the following| an? |{_TO_OBEY})"
    r"|(?:will|shall) (?:show|prove)|^(?:show|prove|verify)|claim that"
    r"|to (?:ensure|guarantee) that|(?:to (?:achieve|reach|make|show|prove|get)|proving|while)(?: that)?(?= \$)"
    r"|whether|unless|until|either(?=.{0,80} or\b)|otherwise"
    r"|(?<!ar )(?<!\ba )(?<!each )(?<!^to )solv(?:e|ing)(?! (?:\w+ ){0,2}§)|equat(?:e|ing)"
    r"|subject to|false|wrongly|incorrect\w*|mistakenly|mistake(?! bound|s|,)"
    r"|conjectur\w+|approximately|roughly|neglect\w*|ignoring"
    r"|to first.order|modulo|heuristic\w*|informally|with (?:high )?probability|equivalent to(?= [^,]*\$)"
    r"|ideally|naively"
    r"|(?:equations?|system|problem|program|constraints?|event|roots? of|solutions? (?:of|to))(?= \$\d|:?$)",
    "denial": r"^no|cannot|not|never|no longer|neither|would|might|fails?|instead of|rather than",
    "example": r"eg|for (?:instance|example)|as an example|such as|say(?=,? \$)|typical(?:ly)?|usually|often"
    r"|as an illustration|in (?:figure|table)|(?:previous|prior|earlier|existing) (?:works?|analys[ei]s|papers?)"
    r"|commonly|in practice|(?:common|popular|standard|natural|possible|usual|classical|textbook) choices?"
    r"|(?:special|extreme) case"
    r"|default|experiments?|simulations?|(?:we|is|are|was|were) (?:run(?!:?$)|ran|plot\w*|tried|tuned?)"
    r"|(?:(?<=[a-z]{2}[^'iua]s )|(?<=\bone ))(?:take|choose|set|pick|use)s?(?= the | an? | \$)"
    r"|(?:can|may|could) (?:\w+ )?(?:take|choose|set|pick)(?! (?:the )?(?:expect|limit))",
    "step": r"then|hence|thus|therefore|so(?! that| as)|(?<=, )so that|(?<=, )which|consequently|since|because"
    r"|^as(?= \$)|not(?:e|ing|ice)|observ(?:e|ing)|recall\w*|get|obtain\w*|gives?|giving|yield\w*"
    r"|impl(?:y|ies|ying)|follows that|shows?|see|find(?! an? )|conclude|deduce|reads|becomes?|reduces?"
    r"|simplif\w+|leads?|arrive|(?:this|which|that|it),?(?: [a-z]+,?){0,2} means"
    r"|fact that|we used|(?:uses?|using)(?= that)|due to"
    r"|(?:and|we) (?:compute|expand|calculate|apply|bound|estimate|sum)"
    r"|(?:first|second|third|last|final|latter) (?:step|line|(?:in)?equality|identity|equation|bound)"
    r"|(?:can|may) (?:\w+ )?(?:write|written|express\w*)|rewrit\w+|equivalently(?=,?$)"
    r"|tak(?:e|ing) (?:\w+ ){0,2}(?:expect|limit|norm|gradient|derivative|sum|trace|log|square|inner|sup|inf)\w*",
    "stating": r"have(?! an? | (?:zero|unit|full|finite|mean|variance|expectation)\b)|know"
    r"|(?!estimate \$\d+ (?:has|of|be|with) )"
    r"(?:fact|identity|(?:in)?equality|bound|estimate|formula|property|relation|uses|using|by|from)(?= \$\d+(?!-))",
    "assume": r"assum(?:e[sd]?|ing)|suppos(?:e|ing)|requir(?:es?|ing)|(?:is|are) required|impose|means that"
    rf"|needs?(?={_TO_OBEY})"
    r"|^throughout(?: (?:this|the) [a-z]+)?|^(?:in what follows|from now on|henceforth|hereafter)"
    r"|under the (?:\w+ )?(?:assumptions?|conditions?|hypothesis)(?= that| \$|:?$)",
    "if": r"if|when(?:ever)?|provided|as (?:long|soon) as"
    r"|in (?:the )?case(?! of)|^case|case(?: where| when| that)?(?= \$)",
    "let": rf"let|fix|consider|{_WE}given(?! by)",
    "define": r"^one such|defin(?:es?|ing)|denot(?:es?|ing)"
    r"|(?:defined|denoted)(?! in| above| (?:by|as) §)|writing|letting"
    rf"|{_WE}(?:write|put|run|set|take|choose|pick|select|sample|draw|introduce|iterate|update|initiali[sz]e|use)"
    r"|(?:method|algorithm|scheme|which|that|it) (?:iterates|updates|sets|computes)"
    r"|(?:iteration|recursion|recurrence|update|rule|scheme|method|generated by)s?(?=:?$)",
    "choosing": r"setting(?! of)(?<!the setting)(?<!this setting)|putting|taking|choosing|picking",
    "applying": r"substituting|plugging|inserting|(?:(?<=§\d )|(?<=§\d\d ))(?:with|at|to)|applied (?:with|to|at)",
    "satisfies": r"satisfies",
    "such": r"such that|so that|st|satisfying|for which(?= \$)"
    r"|(?:characteri[sz]ed|determined) by(?: the(?: \w+){1,2})?(?= \$)",
    "exists": r"there (?:exists?|is|are)|for some",
    "where": r"where|here|in which",
    "with": r"with(?! respect)|starting (?:from|at)",
    "for": r"for",
}
_CUE = re.compile(
    r"(?<![\w-])(?:" + "|".join(f"(?P<{name}>{cue})" for name, cue in _CUES.items()) + r")(?![\w-])"
    r"|(?P<stop>;(?! that is| ie\b)|, (?=but|while|whereas)|[,:] (?=(?:we|let us) (?:define|let)\b))"
    r"|(?P<comma>[,:](?! and| any | all | every | each )|(?<=\d) (?=the |we |it |this |one |\$))"
)
# After a comma: more of a list of conditions, and not yet the conclusion.
_MORE = re.compile(rf" {NUMBERED}(?:(?:,|,? and) {NUMBERED})*(?:,? (?:we|it|the|then|there)\b|[,:]$)")
# A clause that opens so ends at its comma.
_ASIDE = re.compile(r"\w+ing$|given|under ")
_RELATIVE_DENIAL = re.compile(r"(?:for|given) [^,]* (?:that|which) (?:is|are) not [^,]*,")
_ALL_DOUBTED = re.compile(
    r"\b(?:only if|iff|(?:exactly|precisely|only) when|equivalent to \$|contradict\w*|absurd|impossible"
    r"|(?:is|are) (?:called|said|false|wrong|not true)|we say|does not hold)\b|\d,? or \$"
    r"|^(?:[^$§]*: )?\$\d+(?: and \$\d+)? impl(?:y|ies)(?: that)? \$"
)
_REDUCTION = re.compile(
    r"\b(?:suppos|assum).{0,40}\b(?:contradiction|contrary)|contradiction,? (?:suppos|assum)"
)


@dataclass(frozen=True)
class Mood:
    """The cues in force. A rider, as `where` or `such that`, hangs on the main clause and ends before it."""

    main: str = ""
    word: str = ""  # the main cue as it is written
    rider: str = ""
    is_ranging: bool = False  # within a phrase that `for` opens
    is_existential: bool = False
    after_if: bool = False
    since: int = 0  # where the last main cue or rider ends


@dataclass(frozen=True)
class Sentence:
    text: str  # in lower case, with numbered formulas and references, and no full stop
    is_first: bool
    is_open: bool  # it runs into whatever follows the prose

    @cached_property
    def seeks_contradiction(self) -> bool:
        return bool(_REDUCTION.search(self.text))

    @cached_property
    def _moods(self) -> tuple[list[int], list[Mood]]:
        doubted = _ALL_DOUBTED.search(self.text) and not self.seeks_contradiction
        places, moods = [0], [Mood("doubt" if doubted else "")]
        for cue in _CUE.finditer(self.text):
            places.append(cue.end())
            moods.append(moods[-1] if doubted else self._after(moods[-1], cue))
        return places, moods

    def mood_at(self, place: int) -> Mood:
        places, moods = self._moods
        mood = moods[bisect_right(places, place) - 1]
        if mood.word in ("system", "equation") and re.search(
            rf"{NUMBERED} as ", self.text[mood.since : place]
        ):
            return Mood("define", "write", since=place)  # "split the matrix of the system $ as $"
        return replace(mood, main="doubt") if mood.main == "denial" else mood

    def _after(self, mood: Mood, cue: re.Match[str]) -> Mood:
        name, end = cue.lastgroup or "", cue.end()
        if name == "stop":
            return Mood(after_if=mood.after_if, since=end)
        if name == "where" and mood.main in ("doubt", "denial") and self.text.endswith(", ", 0, cue.start()):
            return Mood(rider=name, since=end)
        if mood.main == "denial":
            concludes = name == "step" and self.text.endswith((", ", "and "), 0, cue.start())
            is_reason = self.text.startswith(("since", "because", "although"))
            is_reason |= bool(_RELATIVE_DENIAL.fullmatch(self.text, 0, end))
            is_reason |= mood.after_if and not re.search(r"\bthen\b", self.text)
            if concludes or (
                name == "comma" and (is_reason or cue[0] == ":" or self.text.startswith(" we ", end))
            ):
                return Mood("step", after_if=mood.after_if, since=end)
        if name == "step" and mood.word == "solving":  # "solving for $r$ yields"
            return Mood("step", cue[0], after_if=mood.after_if, since=end)
        if name == "nothing" or mood.main in ("doubt", "example", "denial"):
            return mood
        if name == "comma":
            return self._after_comma(mood, end) if cue[0] != " " or mood.is_ranging else mood
        if cue[0] == "with" and mood.main in ("let", "assume", "define"):
            name = "with"
        if name == "for":
            return replace(mood, is_ranging=True)
        if name in ("such", "where", "with", "exists"):
            is_ranging = mood.is_ranging and name != "exists"
            is_existential = mood.is_existential or name == "exists"
            return replace(mood, rider=name, is_ranging=is_ranging, is_existential=is_existential, since=end)
        if name == "satisfies":
            return Mood("step", since=end) if mood.main == "define" and not mood.rider else mood
        if name == "stating":
            if mood.main in ("assume", "if") or (mood.main in ("let", "define") and cue[0] in ("by", "have")):
                return mood
            name = "step"
        return Mood(name, cue[0], after_if=mood.after_if or mood.main == "if", since=end)

    def _after_comma(self, mood: Mood, end: int) -> Mood:
        clause, rest = self.text[mood.since : end - 1], self.text[end:]
        # In "if, for all $x$," the clause has yet to start.
        if re.fullmatch(r"(?: that)?(?:,? for [^,]*)?", clause) and (mood.main or mood.rider):
            return replace(mood, is_ranging=False)
        is_list = bool(_MORE.match(rest))
        if mood.main == "if" and not is_list and not re.search(r"\bthen\b", rest):
            return Mood("step", after_if=True, since=end)
        is_aside = _ASIDE.match(mood.word) and mood.main != "step"
        if is_aside or mood.main == "applying" or (mood.rider == "with" and self.text.startswith("with ")):
            goes_on = is_list or rest.startswith((" where", " a ", " an ", " that is", " ie"))
            return mood if goes_on else Mood("step" if mood.main else "", after_if=mood.after_if, since=end)
        if mood.is_ranging and is_list:
            return mood
        keeps_rider = re.match(r" (?:\$|for )", rest) and mood.rider != "exists" and not mood.is_ranging
        return replace(mood, rider=mood.rider if keeps_rider else "", is_ranging=False)


@lru_cache(maxsize=16)
def sentences_of(prose: Prose) -> Sequence[Sentence]:
    formulas, references = count(), count()

    def numbered(found: re.Match[str]) -> str:
        if found[0] == REFERENCE:
            return f"{REFERENCE}{next(references)}"
        place = next(formulas)
        if place >= len(prose.formulas):
            return ""
        stop = prose.formulas[place].latex.strip().removeprefix(latex_of(prose, place))
        return f"{FORMULA}{place}{stop}{' ' * len(found[0][1:])}{found[0][1:]}"

    text = _ABBREVIATION.sub(lambda found: re.sub(r"[. ]", "", found[0]), prose.text.lower())
    text = re.sub(rf"\{FORMULA}\d?|{REFERENCE}", numbered, re.sub(r"[()\[\]]", " ", text))
    # A paragraph may break between a sentence and its display.
    pieces = re.split(r"[.?!](?=\s|$)|\n[ \t]*\n", text.rstrip())
    parts = [
        part
        for piece in pieces
        for part in re.findall(rf".{{1,{_LONGEST}}}(?: |$)|.{{{_LONGEST}}}", " ".join(piece.split())) or [""]
    ]
    return [
        Sentence(part.replace(" ,", ",").lstrip(",").strip(), place == 0, place == len(parts) - 1)
        for place, part in enumerate(parts)
    ]


def formulas_in(text: str) -> list[int]:
    return [int(found[1:]) for found in re.findall(NUMBERED, text)]


def latex_in(prose: Prose, text: str) -> list[str]:
    """The formulas that stand in these of its words."""
    return [latex_of(prose, place) for place in formulas_in(text)]


def references_in(prose: Prose, text: str) -> list[str]:
    places = map(int, re.findall(r"§(\d+)", text))
    return [prose.references[place] for place in places if place < len(prose.references)]


def latex_of(prose: Prose, place: int) -> str:
    """Without the sentence's punctuation."""
    return re.sub(r"(?<![\\.])(?<!\\right)[.,;]$", "", prose.formulas[place].latex.strip())
