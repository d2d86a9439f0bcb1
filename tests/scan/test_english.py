import re

import pytest

from verify.language.latex.documents.document_reader import DocumentReader
from verify.language.latex.notation import Notation
from verify.language.printer import show
from verify.scan.english.describing import sayings_of
from verify.scan.english.inline_formulas import InlineFormulas
from verify.scan.english.stances import stance_of
from verify.scan.structure.regions import Inline, Prose, Region

FORMULAS = InlineFormulas(lambda text, _: DocumentReader(text, Notation(in_document=True)))


def prose(text, kind="section"):
    formulas = tuple(Inline(found.start(), found[1]) for found in re.finditer(r"\$(.*?)\$", text))
    references = tuple(f"key{number}" for number in range(text.count("§")))
    return Prose(0, Region(kind), re.sub(r"\$.*?\$", "$", text), formulas, references)


def sayings(text, kind="section", after_display=False):
    return list(sayings_of(prose(text, kind), FORMULAS, after_display=after_display))


def shown(saying):
    return show(saying.given) if saying.given else "?" + ",".join(sorted(saying.about))


def facts(text):
    return "; ".join(shown(saying) for saying in sayings(text) if saying.role != "declaration")


def roles(text, kind, after_display=False):
    found = [saying for saying in sayings(text, kind, after_display) if saying.role != "declaration"]
    return ", ".join("local " * saying.is_local + saying.role for saying in found if saying.given)


def stance(text, kind="section", **options):
    lead, _, sequel = text.partition("@")
    return stance_of(prose(lead, kind), prose(sequel, kind), FORMULAS, **options)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"Let $A$ be an $n \times n$ matrix and $b$ a vector in $R^n$.", "A matrix(n, n); b matrix(n, 1)"),
        (r"Take real $m \times n$ matrices $A$ and $B$.", "A matrix(m, n); B matrix(m, n)"),
        (r"Let $(y_k)_{k \ge 0}$ be a sequence in $\mathbb{R}^d$.", "y_[1] matrix(d, 1)"),
        (r"Let $a_1, \dots, a_n$ be points.", "a_[1] vector"),
        ("For a random variable $Z$ and an integer $m$,", "Z random; m integer"),
        ("With $j$ the imaginary unit and $s, t$ real,", "j complex; s real; t real"),
        ("Let $H$ be Hermitian.", "H complex"),
        ("The matrix dimension $n$ is fixed.", "n integer"),
        ("The vector space $V$ and the matrix norm $N$ stay.", ""),
        ("Here $B$ is not a matrix.", ""),
    ],
)
def test_kinds(text, expected):
    declared = [saying for saying in sayings(text) if saying.role == "declaration" and saying.given]
    assert "; ".join(map(shown, declared)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Fix a symmetric, positive definite matrix $M$.", "M symmetric; M positive definite"),
        ("Let $P$ be an orthogonal projection.", "P symmetric; P*P == P"),
        ("Suppose that $A$ and $B$ commute.", "A*B == B*A"),
        ("Assume $x$ and $y$ are orthogonal.", "x^T*y == 0"),
        ("Assume $U$ and $V$ are orthogonal.", "U orthogonal; V orthogonal"),
        ("Let $v$ be an eigenvector of $A$ with eigenvalue $t$.", "A*v == t*v; norm(v) > 0"),
        (
            "Let $m$ and $M$ be the smallest and largest eigenvalues of $A$.",
            "m == lambda_min(A); M == lambda_max(A)",
        ),
        ("Denote by $D$ the diagonal part of $A$.", "D == diagonal(A)"),
        ("Let $A$ be a matrix. Assume that it is invertible.", "A invertible"),
        ("Let $p$ be a probability and $t$ a tolerance.", "0 <= p <= 1; t > 0"),
        ("Assume $f$ is $L$-smooth and $m$-strongly convex.", "f smooth(L); f strongly convex(m)"),
        ("Assume $f$ is convex and has an $L$-Lipschitz gradient.", "f convex; f smooth(L)"),
        (r"Suppose $\nabla f$ is Lipschitz continuous with constant $L$.", "f smooth(L)"),
        ("Suppose that the gradient of $f$ is $L$-Lipschitz.", "f smooth(L)"),
        ("Let $f$ and $g$ be convex and concave, respectively.", "f convex; ?g"),
        ("Let $z$ be a minimizer of the function $f$.", "z minimizes f"),
        (r"Let $L$ be the Lipschitz constant of $\nabla f$.", "f smooth(L)"),
        ("Let $A$ with $m > n$ have full column rank.", "A^T*A positive definite; m > n"),
        ("Let $p$ and $q$ be positive and sum to one.", "p > 0; q > 0; ?p,q"),
        ("Let $z$ be an optimal solution.", "z minimizes ?"),
        ("Assume $g_t$ is an unbiased estimate of $u$.", "mean(item(g, t), past(t)) == u"),
        ("Let $X$ have zero mean and variance $v$.", "mean(X) == 0; variance(X) == v"),
        (r"The index $i$ is drawn uniformly from $\{1, \dots, n\}$.", "i uniform(1, n)"),
        ("Let $a$ be a sequence of nonnegative numbers.", "a >= 0"),
    ],
)
def test_facts(text, expected):
    assert facts(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "The function $f$ need not be convex.",
        "The matrix $A$ is no longer symmetric.",
        "Let $f$ be a non-convex function.",
        "Let $w$ be a weight and $x$ an arbitrary point.",
        "Let $X$ be the data matrix.",
    ],
)
def test_what_is_denied_or_harmless_says_nothing(text):
    assert facts(text) == ""


@pytest.mark.parametrize(
    "words",
    [
        "small",
        "feasible",
        "locally $L$-smooth",
        "$r$-weakly convex",
        "convex in $y$",
        "$L$-smooth with respect to some norm",
        "a local minimizer of $f$",
        "a minimizer of $f$ over $C$",
        "a block diagonal matrix",
        "a nonnegative matrix",
        "symmetric or skew-symmetric",
        "the diagonal entries of $A$",
        "the top eigenvector",
        "a vector with $1$ in each place",
    ],
)
def test_what_cannot_be_put_exactly_is_unread(words):
    assert facts(f"Let $u$ be {words}.") == "?u"


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("section", "Put $c = a + b$.", "definition"),
        ("section", "Define $c$ by $c = a + b$.", "definition"),
        ("section", "We pick a parameter $0 < t < a$.", "hypothesis"),
        ("section", "The residual is $r = b - Ax$.", "definition"),
        ("section", "The mesh ratio $r > 0$ is free.", "hypothesis"),
        ("section", "Throughout, $a < b$.", "hypothesis"),
        ("section", "We run the method with $w = 1/2$.", "example"),
        ("section", "Most authors choose $t = 1/L$.", "example"),
        ("section", "A common choice is $t = 1/L$.", "example"),
        ("section", "When $c = 1$ this is the plain method.", "local hypothesis"),
        ("proof", "Define $g = x - y$, which satisfies $g < 1$.", "definition, step"),
        ("proof", "Since $a < b$, we have $a < c$.", "step, step"),
        ("proof", "We want to show that $a < b$.", "doubted"),
        ("proof", "Now $a < b$ if and only if $c > 0$.", "doubted, doubted"),
        ("proof", "If $a > 0$, then $b > 0$.", "local hypothesis, doubted"),
        ("proof", "If the graph is connected, then $b > 0$.", "doubted"),
        ("proof", "Choosing $t = 1/L$ we get", "definition"),
        ("proof", "Applying § with $x = y$ gives", "local definition"),
        ("proof", "Summing from $k = 0$ to $n$ gives", "example"),
        ("theorem", "If $a > 0$, $ab > 0$", "hypothesis, step"),
        ("theorem", "Given $a > 0$, the iterates satisfy $b < a$.", "hypothesis, step"),
        ("theorem", "Let $a > 0$. Then $b < a$. If also $c > 0$, then", "hypothesis, step, local hypothesis"),
        ("theorem", "There is a $c$ such that $a < c$.", "doubted"),
        ("theorem", "Let $x$ be generated by § with $t = 1/L$.", "definition"),
        ("algorithm", r"$x_{k+1} \gets x_k - g$", "definition"),
    ],
)
def test_roles(kind, text, expected):
    assert roles(text, kind) == expected


@pytest.mark.parametrize("text", [r"$x \gets x - g$", "$x = x + 1$", r"$x \gets 0$", r"$x \le \frac{1$"])
def test_an_overwritten_letter_and_a_broken_formula_are_unread(text):
    assert [saying.given for saying in sayings(text, "algorithm")] == [None]


def test_a_supposition_to_be_refuted_is_also_unread():
    assert facts("Suppose for contradiction that $x > 0$.") == "x > 0; ?x"


def test_after_a_display_only_a_condition_is_local():
    assert roles("for all $x > 0$.", "proof", after_display=True) == "local hypothesis"
    assert roles(", where $c = 2a$ and $a > 0$.", "proof", after_display=True) == "definition, hypothesis"
    assert roles(", where the last step uses $a < b$.", "proof", after_display=True) == "step"


def test_a_rule_holds_for_every_index_and_its_bound_is_apart():
    rule, bound = sayings(r"Set $a_k = 1/(k + 1)$ for $k \ge 0$.")
    assert (rule.role, rule.every, rule.is_local) == ("definition", {"k"}, False)
    assert (shown(bound), bound.is_local) == ("k >= 0", True)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("For any two points $p, q$,", "pq"),
        ("Let $f$ be a convex function.", "f"),
        ("Fix $x$.", "x"),
        ("Assume $f$ is convex.", ""),
        ("Let $t < 1/L$.", ""),
    ],
)
def test_letters_that_start_afresh(text, names):
    assert {name for saying in sayings(text) for name in saying.introduces} == set(names)


def test_a_formula_is_read_only_after_the_sayings_before_it():
    asked = []
    formulas = InlineFormulas(lambda text, tokens: asked.append(text) or FORMULAS.reader_for(text, tokens))
    next(sayings_of(prose("Let $m > 0$ and $c = m(k + 1)$."), formulas, after_display=False))
    assert set(asked) == {"m > 0"}


@pytest.mark.parametrize(
    ("kind", "text", "role"),
    [
        ("section", "We assume that the noise satisfies @.", "hypothesis"),
        ("section", "Let $a$ be such that @.", "hypothesis"),
        ("section", "Convexity means that, for all $u, v$, @.", "hypothesis"),
        ("section", "Define the gap by @.", "definition"),
        ("section", "Start anywhere and iterate @.", "definition"),
        ("section", "For instance, @.", "example"),
        ("proof", "This means that @.", "step"),
        ("proof", "Assuming $t < 1$, @.", "step"),
        ("proof", "Suppose $t < 1$ and expand: @.", "step"),
        ("proof", "If $t < 1$, @.", "step"),
        ("proof", "Taking expectations @.", "step"),
        ("proof", "Combining this with @.", "step"),
        ("proof", "We are left with @.", "step"),
        ("proof", "Take $a$ and $b$ with @.", "hypothesis"),
        ("proof", "The sign does not matter, so @.", "step"),
        ("proof", "It suffices to show @.", "doubted"),
        ("proof", "We solve @.", "doubted"),
        ("proof", "Thus @, a contradiction.", "doubted"),
        ("theorem", "If @ then the method converges.", "hypothesis"),
        ("theorem", "The iterates satisfy @.", "step"),
        ("theorem", "There is a constant $C$ such that @.", "doubted"),
        ("assumption", "The noise is bounded: @.", "hypothesis"),
        ("algorithm", "@", "definition"),
    ],
)
def test_the_role_of_a_display(kind, text, role):
    found = stance(text, kind)
    assert (found.role, found.only_if_new) == (role, False)


def test_a_display_after_is_defines_only_a_new_name():
    found = stance("The estimate is @.")
    assert (found.role, found.only_if_new) == ("definition", True)


def test_a_display_carries_on_the_role_of_the_one_before():
    assert stance("and @.", previous="hypothesis").role == "hypothesis"
    assert stance(". This is equivalent to @.", previous="doubted").role == "doubted"
    assert stance("and hence @.", previous="hypothesis").role == "step"


@pytest.mark.parametrize(
    ("text", "appeal"),
    [
        ("By convexity of $f$, @.", "convexity"),
        ("Therefore @ by the induction hypothesis.", "the induction hypothesis"),
        ("By § and Young's inequality, @.", ""),
        ("By expanding and by linearity, @.", ""),
        ("By symmetry we are done. Next, @.", ""),
    ],
)
def test_appeals(text, appeal):
    assert stance(text, "proof").appeal == appeal


def test_references_quantifiers_and_limits_come_from_the_displays_own_sentence():
    found = stance(r"See §. By §, as $h \to 0$, @ for all $u, v$. For all $w$, see §.")
    assert (found.references, found.every, found.limit) == (("key1",), {"u", "v"}, ("h", "0"))
    assert stance("For large $n$, @.").limit == ("n", r"\infty")


@pytest.mark.parametrize("piece", ["$x$, ", "if not for a ", "$x$-", "(", "\n\n", "§ with $$ and "])
def test_endless_and_odd_prose_gives_no_fact(piece):
    assert [saying for saying in sayings(piece * 1000) if saying.given] == []
    assert not stance(piece * 1000 + "@").only_if_new


def test_what_holds_only_within_a_bound_is_not_said_without_it():
    assert facts(r"Assume $f(x) < 1$ for all $x \ge 0$.") == "?f,x; x >= 0"
    assert facts(r"Assume $f(x) < 1$ for all $x \in \mathbb{R}^n$.") == "at(f, x) < 1"
