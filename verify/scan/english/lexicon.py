"""The words that describe a letter, and what each says in the plain language.

In a fact, X is the thing described, and P and Q are the formulas that the phrase takes; Y is a second subject. A
fact `?` stands for something more that the language cannot say. Of two phrases, the longer counts.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

from verify.language.latex.documents.document_terms import FUNCTION, MATRIX, RANDOM, SET, VECTOR

NUMBER, INTEGER, COMPLEX, OTHER = "real", "integer", "complex", "other"
_PSD = "X symmetric; X positive semidefinite"
_LIPSCHITZ = "lipschitz(?:[ -]continuous)?"
_CONSTANT = r",? with (?:a |the )?(?:[a-z-]+ ){0,2}(?:constant|parameter|modulus) <P>"
_HAS = "(?:has|have|having|with)(?: an?)?"
_ITS = "(?:its|whose|their)"
_LEAST, _MOST = "(?:smallest|least|minimum|minimal)", "(?:largest|greatest|maximum|maximal|top)"
_BASIS = r"(?:form|are) an orthonormal basis(?: (?:of|for) (?:\$\d+|the [a-z]+))?"
_UNNAMED = "(?! (?:of|to|for) )"

# A noun counts only as the head of its phrase. Each has a kind, and facts.
_NOUNS = {
    "matri(?:x|ces)|jacobians?|preconditioners?": (MATRIX, ""),
    "(?:column )?vectors?|points?|directions?|iterates?": (VECTOR, ""),
    "scalars?|reals|numbers?|constants?": (NUMBER, ""),
    "integers?|ind(?:ex|ices)": (INTEGER, ""),
    "natural numbers?|number of [a-z]+(?: [a-z]+s)?": (INTEGER, "X >= 0"),
    "dimensions?|(?:mini-?)?batch size|sample size|horizon": (INTEGER, "X >= 1"),
    "(?:function|objective|loss)(?:s|es)?": (FUNCTION, ""),
    "random (?:variable|vector)s?": (RANDOM, ""),
    "random matri(?:x|ces)": (MATRIX, "?"),
    "(?:closed,? (?:and )?)?convex(?:,? (?:and )?(?:closed|compact))? (?:sub)?sets?": (SET, ""),
    "(?:sub)?sets?|maps?|mappings?|operators?|graphs?|spaces?|norms?|fields?": (OTHER, ""),
    "(?:error|price|gap|estimator|estimate|stochastic gradient)s?": ("", ""),
    "(?:weight|parameter|coefficient|value|sequence|residual|factor|term|element|entry|sample)s?|entries"
    "|data|right-hand side|quantit(?:y|ies)|variables?|mean|steps?|time|iteration": ("", ""),
    "(?:conditional )?expectation[^,;]*": ("", ""),
    "step[ -]?(?:size|length)s?|learning rates?|modulus|tolerance|accuracy|radius": (NUMBER, "X > 0"),
    "(?:lipschitz|smoothness|strong convexity) (?:constant|parameter)s?(?! of)": (NUMBER, "X >= 0"),
    "lipschitz constant of <P>": (NUMBER, "P lipschitz(X)"),
    "smoothness (?:constant|parameter) of <P>": (NUMBER, "P smooth(X)"),
    "strong convexity (?:constant|parameter|modulus) of <P>": (NUMBER, "P strongly convex(X)"),
    "probabilit(?:y|ies)": (NUMBER, "0 <= X <= 1"),
    "covariance(?: matri(?:x|ces))?": (MATRIX, _PSD),
    "(?:precision|information|kernel|correlation|scatter) matri(?:x|ces)": (MATRIX, _PSD),
    "hessian(?: matrix)?": (MATRIX, "X symmetric; ?"),
    "(?:gram|(?:graph )?laplacian)(?: matri(?:x|ces))?": (MATRIX, f"{_PSD}; ?"),
    "unit(?:[ -]norm)? vectors?": (VECTOR, "norm(X) == 1"),
    "orthogonal project(?:ion|or)s?(?: matri(?:x|ces))?(?! of)": (MATRIX, "X symmetric; X*X == X"),
    "projection matri(?:x|ces)": (MATRIX, "X*X == X; ?"),
    "(?:permutation|rotation) matri(?:x|ces)": (MATRIX, "X orthogonal; ?"),
    "identity(?: matrix)?(?! [a-z]*[^ ] *(?:map|op))": (MATRIX, "X == I"),
    "all[ -]ones? vector|vector of (?:all )?ones": (VECTOR, "X == all_ones(1)"),
    "all[ -]ones? matrix|matrix of (?:all )?ones": (MATRIX, "X == all_ones()"),
    "eigenvector of <P>,? (?:with|for|(?:corresponding|associated) (?:to|with))(?: the)? eigenvalue <Q>": (
        VECTOR,
        "P*X == Q*X; norm(X) > 0",
    ),
    "eigenvalue of <P>,? with (?:[a-z]+ )?eigenvector <Q>": (NUMBER, "P*Q == X*Q; norm(Q) > 0"),
    "condition number of <P>": (NUMBER, "X == norm(P)*norm(P^-1)"),
    "condition number": (NUMBER, "X >= 1; ?"),
    f"{_MOST} eigenvalues? of <P>": (NUMBER, "X == lambda_max(P)"),
    f"{_LEAST} eigenvalues? of <P>": (NUMBER, "X == lambda_min(P)"),
    "spectral radius of <P>": (NUMBER, "X == rho(P)"),
    "diagonal(?: part)? of <P>": (MATRIX, "X == diagonal(P)"),
    "lower[ -]triangular (?:part|matrix) of <P>": (MATRIX, "X == tril(P)"),
    "strict(?:ly)? lower[ -]triangular part of <P>": (MATRIX, "X == tril(P) - diagonal(P)"),
    "upper[ -]triangular (?:part|matrix) of <P>": (MATRIX, "X == tril(P^T)^T"),
    "strict(?:ly)? upper[ -]triangular part of <P>": (MATRIX, "X == P - tril(P)"),
    "(?:minimi[sz]er|minimum point)s? of <P>|minimi[sz]es? <P>": ("", "X minimizes P"),
    f"(?:minimi[sz]er|optimal (?:solution|point))s?{_UNNAMED}": ("", "X minimizes ANY"),
    "(?:(?:minimum|minimal|optimal|least) value|minimum) of <P>": (NUMBER, "least_value(X, P)"),
    f"(?:minimum|minimal|optimal) (?:function |objective )?value{_UNNAMED}": (NUMBER, "least_value(X, ANY)"),
    "minimi[sz]es it": ("", "X minimizes ANY"),
    "subgradient of <P> at <Q>": (VECTOR, "X subgradient(P, Q)"),
    "unbiased (?:stochastic )?(?:gradient )?estimat(?:e|or)s? (?:of|for) <P>": (
        RANDOM,
        "mean_so_far(X) == P",
    ),
    "imaginary unit": (COMPLEX, ""),
}
# An adjective is read only of the kind that it names.
_ADJECTIVES = {
    **{word: (MATRIX, f"X {word}") for word in ("symmetric", "orthogonal", "diagonal", "invertible")},
    "non-?singular|regular(?= matri)": (MATRIX, "X invertible"),
    "(?:skew|anti)[ -]?symmetric": (MATRIX, "X skew-symmetric"),
    "lower[ -]triangular": (MATRIX, "X lower triangular"),
    "upper[ -]triangular": (MATRIX, "X upper triangular"),
    "strictly lower[ -]triangular": (MATRIX, "X lower triangular; diagonal(X) == 0"),
    "strictly upper[ -]triangular": (MATRIX, "X upper triangular; diagonal(X) == 0"),
    "positive[ -]definite|spd": (MATRIX, "X positive definite"),
    "positive[ -]semi[ -]?definite|psd|non-?negative definite": (MATRIX, "X positive semidefinite"),
    "negative[ -]definite": (MATRIX, "-X positive definite"),
    "negative[ -]semi[ -]?definite": (MATRIX, "-X positive semidefinite"),
    "idempotent": (MATRIX, "X*X == X"),
    "square": (MATRIX, ""),
    f"{_HAS} orthonormal columns|{_ITS} columns (?:are orthonormal|{_BASIS})": (MATRIX, "X^T*X == I"),
    f"(?:{_HAS}|of) full column rank": (MATRIX, "X^T*X positive definite"),
    f"(?:{_HAS}|of) full row rank": (MATRIX, "X*X^T positive definite"),
    f"{_HAS} real eigenvalues|{_ITS} eigenvalues are real": (MATRIX, "X has real eigenvalues"),
    f"{_HAS} positive entries|{_ITS} entries are positive": ("", "X has positive entries"),
    f"{_HAS} non-?negative entries|{_ITS} entries are non-?negative": ("", "X has nonnegative entries"),
    "commutes? with <P>": (MATRIX, "X*P == P*X"),
    "commut(?:e|ing)": (MATRIX, "X*Y == Y*X"),
    "(?:orthogonal|perpendicular) to <P>": (VECTOR, "X^T*P == 0"),
    "perpendicular": (VECTOR, "X^T*Y == 0"),
    "orthonormal": (VECTOR, "X^T*Y == 0; norm(X) == 1"),
    f"(?:{_HAS}|of) unit (?:norm|length)|unit(?= eigenvector)": (VECTOR, "norm(X) == 1"),
    "(?:strictly )?positive": (NUMBER, "X > 0"),
    "between <P> and <Q>": (NUMBER, "P <= X <= Q"),
    "strictly between <P> and <Q>": (NUMBER, "P < X < Q"),
    "(?:strictly )?negative": (NUMBER, "X < 0"),
    "non-?negative": (NUMBER, "X >= 0"),
    "non-?positive": (NUMBER, "X <= 0"),
    "non-?zero|not zero|different from zero": ("", "X != 0"),
    r"real|(?:sequence|family) of|bounded (?:from )?below(?: by \$\d+)?|lower[ -]bounded": ("", ""),
    "complex(?:-valued)?|hermitian|unitary": (COMPLEX, ""),
    "convex": (FUNCTION, "X convex"),
    "strictly convex|strongly[ -]convex": (FUNCTION, "X convex; ?"),
    f"<P>[ -]strongly[ -]convex|strongly[ -]convex{_CONSTANT}": (FUNCTION, "X strongly convex(P)"),
    "(?:twice |infinitely )?(?:continuously )?differentiable": (FUNCTION, "X differentiable"),
    "smooth": (FUNCTION, "X differentiable; ?"),
    "<P>[ -](?:gradient[ -]lipschitz|lipschitz[ -]differentiable)": (FUNCTION, "X smooth(P)"),
    f"<P>[ -](?:lipschitz[ -])?smooth|smooth{_CONSTANT}": (FUNCTION, "X smooth(P)"),
    f"{_HAS} <P>[ -]{_LIPSCHITZ} gradients?|{_ITS} gradient (?:\\$\\d+ )?is <P>[ -]{_LIPSCHITZ}": (
        FUNCTION,
        "X smooth(P)",
    ),
    f"(?:{_HAS} {_LIPSCHITZ} gradients?|{_ITS} gradient (?:\\$\\d+ )?is {_LIPSCHITZ}){_CONSTANT}": (
        FUNCTION,
        "X smooth(P)",
    ),
    f"<P>[ -]{_LIPSCHITZ}|{_LIPSCHITZ}{_CONSTANT}": (FUNCTION, "X lipschitz(P)"),
    "random": (RANDOM, ""),
    "iid|identically distributed": (RANDOM, "?"),
    f"(?:{_HAS} )?(?:zero[ -]mean|mean[ -]zero)|cent(?:e?red)": (RANDOM, "mean(X) == 0"),
    f"(?:{_HAS}|and) (?:mean|expectation) <P>": (RANDOM, "mean(X) == P"),
    f"(?:{_HAS}|and) variance <P>": (RANDOM, "variance(X) == P"),
    f"(?:{_HAS}|and) variance (?:at most|bounded by) <P>": (RANDOM, "variance(X) <= P"),
    f"{_HAS} finite (?:variance|mean|second moment)s?": (RANDOM, ""),
    "(?:mutually )?independent(?! of)": (RANDOM, "X, Y independent"),
    "independent of <P>": (OTHER, "?"),
}
# These neither say nor hide anything.
FILLER = re.compile(
    r"(?:(?:satisf(?:y|ies)|obeys?|defined|given|generated|produced|obtained|computed|updated|as)"
    r"(?: by| as| in| via| through| according to)?(?: follows| the following)?"
    r"(?:(?: [a-z]+)? §\d+|(?= \$\d|[:,]|$))"
    r"|deterministic|(?:this )?(?:section|chapter|paper)|it(?= is| has)|coefficient(?= matri)|iteration(?= matri)"
    r"|an?|the|two|three|some|any|all|both|each|every|also|now|again|still|always|arbitrary|given|fixed|its"
    r"|unique|global|initial|starting|current|new|next|same|known|unknown|general|generic|finite|proper|closed"
    r"|non-?empty|continuous|real-valued|constant|universal|absolute|possibly|respectively|clearly|assumed"
    r"|data|design|feature|input|output|system|regulari[sz]ation|momentum|penalty|damping|scaling|relaxation|cost"
    r"|tuning|search|observation|response|label|target|model|guess|above|before|(?:of|from|in) §\d+"
    r"|(?:of|(?:generated|produced) by) (?:the|this|our) (?:method|algorithm|scheme|iteration)"
    r"|(?:second|another)(?= (?:non-?singular|invertible|symmetric|matrix|vector)\b)"
    r"|(?:(?<=matrix )|(?<=matrices ))of the same (?:order|size)(?! as)"
    r"|(?:that |which )?(?:is|are)|(?:to )?be|to(?= obey| satisfy)|chosen"
    r"|at (?:epoch|iteration|step|time|round) \$\d+|non-?(?:convex|smooth|symmetric|linear|differentiable)"
    r")(?![\w-])"
)
# These change the sense of the word after them.
HEDGE = re.compile(
    r"(?:\$\d+-\S+|[a-z-]+(?:ly|wise)|almost|block|quasi|pseudo|log|local|approximate|near|strict|second|row)$"
)
# Even in passing, these restrict a letter.
RESTRICTION = re.compile(
    r"eigen|singular|optim|feasib|stationar|critical|minim|maxim|small|large|normal|stochastic|concave|bounded"
    r"|monoton|creasing|project|orthogonal|unit|solution|gradient|gaussian|inverse|adjacency|degree|incidence"
)


@dataclass(frozen=True)
class Entry:
    pattern: re.Pattern[str]
    kind: str
    facts: tuple[str, ...]
    is_noun: bool


def _entry(phrase: str, kind: str, facts: str, is_noun: bool) -> Entry:
    # "of the convex function $" names the same formula as "of $".
    phrase = re.sub(
        r"(of|at) <", r"\1 (?:(?:the|an?) (?:(?!between|of|to|from|on|in )[a-z-]+ ){1,3})?<", phrase
    )
    pattern = re.compile("(?:" + re.sub("<[PQ]>", r"\\$(\\d+)", phrase) + r")(?![\w-])")
    return Entry(pattern, kind, tuple(filter(None, facts.split("; "))), is_noun)


ENTRIES = [
    _entry(phrase, kind, facts, table is _NOUNS)
    for table in (_ADJECTIVES, _NOUNS)
    for phrase, (kind, facts) in table.items()
]


def longest_entry(text: str, place: int) -> tuple[Entry, re.Match[str]] | None:
    matches = [(entry, found) for entry in ENTRIES if (found := entry.pattern.match(text, place))]
    return max(matches, key=lambda match: match[1].end(), default=None)
