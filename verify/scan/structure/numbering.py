"""What a paper's environments are, the numbers that LaTeX gives them, and where references lead."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from dataclasses import dataclass

from verify.scan.structure.delimiters import Markup
from verify.scan.structure.regions import Kind, Region, Span, named

HEADINGS = ("chapter", "section", "subsection", "subsubsection")
_COUNTING = {"setcounter": 2, "addtocounter": 2, "stepcounter": 1, "refstepcounter": 1}
_NESTING = ("numberwithin", "counterwithin")
_THEOREMS = "newtheorem spnewtheorem newmdtheoremenv newshadetheorem newsiamthm newsiamremark"
DECLARATIONS = frozenset(
    {*_COUNTING, *_NESTING, *_THEOREMS.split(), "declaretheorem", "newtcbtheorem", "appendix"}
)


@dataclass(frozen=True)
class Environment:
    kind: Kind
    word: str
    counter: str = ""  # none, if it has no number
    label_prefix: str | None = None  # of tcolorbox's, which take a title and a label as arguments


class Numbering:
    def __init__(self, markup: Markup) -> None:
        self.markup = markup
        self.values: Counter[str] = Counter()
        self.within = {"subsection": "section", "subsubsection": "subsection"}
        self.top = "chapter" if re.search(r"\\chapter\s*[\[{]", markup.text) else "section"
        if self.top == "chapter":
            self.within |= {"section": "chapter", "equation": "chapter"}
        self.in_appendix = self.in_subequations = False
        self.declared: dict[str, Environment] = {}

    def environment(self, name: str) -> Environment | None:
        bare = name.rstrip("*")
        if name in self.declared:
            return self.declared[name]
        if bare in self.declared:
            return Environment(self.declared[bare].kind, self.declared[bare].word)
        if not (usual := named(name)):
            return None
        is_counted = usual[0] != "proof" and name == bare != "algorithmic"
        return Environment(usual[0], usual[1].capitalize(), usual[1] * is_counted)

    def _lineage(self, counter: str) -> list[str]:
        counters = [counter]
        while counters[-1] in self.within and len(counters) <= len(HEADINGS):
            counters.append(self.within[counters[-1]])
        return counters

    def step(self, counter: str) -> str:
        """Count one more, and return its number."""
        if counter == "equation" and self.in_subequations:
            self.values["subequation"] += 1
            return self.shown(counter) + letter(self.values["subequation"]).lower()
        self.values[counter] += 1
        if counter in HEADINGS:
            for inner in self.within:
                self.values[inner] *= counter not in self._lineage(inner)[1:]
        return self.shown(counter)

    def shown(self, counter: str) -> str:
        return ".".join(
            letter(self.values[part]) if self.in_appendix and part == self.top else str(self.values[part])
            for part in reversed(self._lineage(counter))
        )

    def obey(self, command: str, position: int) -> int:
        """Take in one of DECLARATIONS, and return the position after it."""
        markup, name = self.markup, command.rstrip("*")
        if name == "appendix":
            self.in_appendix, self.values[self.top] = True, 0
        elif name in _NESTING:
            (inner, outer), position = markup.arguments(position, 2)
            self._nest(markup[inner], markup[outer])
        elif name in _COUNTING:
            found, position = markup.arguments(position, _COUNTING[name])
            counter, value = markup[found[0]], markup[found[-1]]
            if len(found) == 1:
                self.step(counter)
            elif re.fullmatch(r"-?[0-9]{1,6}", value):
                self.values[counter] = int(value) + self.values[counter] * (name == "addtocounter")
        else:
            return self._declare(command, position)
        return position

    def _nest(self, inner: str, outer: str) -> None:
        if outer in HEADINGS and inner not in HEADINGS and len(self.within) < 100:
            self.within[inner] = outer

    def _declare(self, command: str, position: int) -> int:
        markup, prefix = self.markup, None
        before, position = markup.option(position)
        argument, position = markup.argument(position)
        after, position = markup.option(position)
        name = markup[argument]
        settings = (part.partition("=") for part in f"{markup[before]},{markup[after]}".split(","))
        keys = {key.strip(): value.strip(" {}") for key, _, value in settings}

        def key(*names: str) -> str:
            return next((keys[name] for name in names if name in keys), "")

        shared = key("sibling", "numberlike", "sharenumber", "use counter from", "use counter")
        outer = key("numberwithin", "within", "parent", "number within")
        if command == "declaretheorem":
            title = key("name", "title", "heading") or name.capitalize()
        elif command == "newtcbtheorem":
            (heading, _, label), position = markup.arguments(position, 3)
            title, prefix = markup[heading], markup[label]
        else:
            heading, position = markup.argument(position)
            last, position = markup.option(position)
            title, shared, outer = markup[heading], markup[after], markup[last]
        words = re.findall(r"[^\W\d]+", re.sub(r"\\[A-Za-z]+", " ", title[:200]))
        usual = next(filter(None, map(named, [*reversed(words), name])), None)
        counter = self.declared[shared].counter if shared in self.declared else shared or name
        self._nest(counter, outer)
        is_counted = not command.endswith("*") and key("numbered") != "no"
        word = " ".join(words) or (usual[1] if usual else name).capitalize()
        self.declared[name] = Environment(usual[0] if usual else "remark", word, counter * is_counted, prefix)
        return position


def letter(number: int) -> str:
    return chr(ord("A") + (number - 1) % 26)


def tag_name(tag: str) -> str:
    """An equation's number or tag in the one spelling by which it is looked up: `(2.1)`, `(*)`."""
    tag = re.sub(r"\\(?:ast|star)(?![A-Za-z])|[∗⋆★]", "*", tag)
    return "(" + re.sub(r"\\(?:text|math)[a-z]*|[\s${}()_.:]*$|[\s${}()_]", "", tag[:80]) + ")"


class Targets:
    """What each label, and each number that an author may type, leads to."""

    def __init__(self) -> None:
        self.by_key: dict[str, Region | Span] = {}
        self.numbers: dict[Region | Span, str] = {}  # for a reader: `Lemma 2`, `(3)`
        self._offsets: defaultdict[str, list[int]] = defaultdict(list)

    def add(self, name: str, target: Region | Span, offset: int) -> None:
        self._offsets[name].append(offset)
        self.by_key[self._key(name, len(self._offsets[name]))] = target

    def key(self, name: str, offset: int) -> str | None:
        """A name that is given more than once, as (*) is, means the last one before this place."""
        offsets = self._offsets.get(name)
        return self._key(name, bisect_right(offsets, offset)) if offsets else None

    @staticmethod
    def _key(name: str, count: int) -> str:
        return f"{name}#{count}" if count > 1 else name
