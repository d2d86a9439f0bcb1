"""A document's formulas are read as structured terms, with no shapes known."""

import random
from contextlib import suppress

import pytest

from verify.errors import InputError
from verify.language.latex.documents.document_reader import DocumentReader
from verify.language.latex.lexer import tokenize
from verify.language.latex.notation import Notation, values_in
from verify.language.tree import Apply, Binder, Chain, Name, Number, Property, Term

LETTERS = {"vectors": "x y", "matrices": "A B", "numbers": "gamma mu", "functions": "f phi psi"}


def reader_of(text):
    letters = {kind: frozenset(names.split()) for kind, names in LETTERS.items()}
    values = values_in(tokenize(text))
    return DocumentReader(text, Notation(in_document=True, euler=True, values=values, **letters))


def read(text, reader=None):
    tokens = tokenize(text)
    return (reader or reader_of(text)).read(tokens, tokens[0])


def shown(thing):
    """x[k] is an item, f(x) a value, and a piece is shown by its parts alone."""
    match thing:
        case Name(name):
            return name
        case Number(value):
            return str(value)
        case Binder(op, bound, body, args):
            return f"{op}<{','.join(bound)}:{listed(args)}>({shown(body)})"
        case Apply("+" | "-" | "*" | "/" | "^" as op, (left, right)):
            return f"({shown(left)}{op}{shown(right)})"
        case Apply("item", (head, *indices)):
            return f"{shown(head)}[{listed(indices)}]"
        case Apply("at", (head, *args)):
            return f"{shown(head)}({listed(args)})"
        case Apply("opaque" | "quantity" as op, (_, *parts)):
            return f"{op}{{{listed(parts)}}}"
        case Apply(op, args):
            return f"{op}:({listed(args)})"
        case Chain(terms, ops):
            return shown(terms[0]) + "".join(
                op + shown(term) for op, term in zip(ops, terms[1:], strict=True)
            )
        case Property(term, name):
            return f"{shown(term)} {name}"
    return " ".join(shown(part) if isinstance(part, Term) else str(part) for part in vars(thing).values())


def listed(things):
    return ",".join(map(shown, things))


READINGS = {
    # Letters and items
    r"x_{k+1} - \hat x^k": "(x[(k+1)]-x_hat[k])",
    r"x_k^* L_{\max} M_{GS} z_{opt}": "(((x_star[k]*L_max)*M_GS)*z_opt)",
    r"x_i^k A_{ij} a_{2k} M_{11}": "(((x[i,k]*A[i,j])*a[(2*k)])*M[11])",
    r"r^k x_i^2 z^{(k)}": "(((r^k)*(x[i]^2))*z[k])",
    r"{x^k}^\top x^{*T} \mathbf{z_1}": "((T:(x[k])*T:(x_star))*z[1])",
    r"w(e) b_e e^t": "((w(e)*b[e])*exp:(t))",
    r"A_{i,:} + x_{(i)} + A^{-1}_{ij}": "((opaque{A,i}+opaque{x,i})+opaque{A,i,j})",
    r"y'y + (y - Ax)'(y - z) + a'": "(((T:(y)*y)+(T:((y-(A*x)))*(y-z)))+a_prime)",
    r"\frac{\Delta t}{\Delta x^2}": "(t_Delta/(x_Delta^2))",
    # Products and calls
    r"\gamma_t(v - u)": "(gamma[t]*(v-u))",
    r"\mu(f(x) - f(y))": "(mu*(f(x)-f(y)))",
    r"D^{1/2}(D - A)": "((D^(1/2))*(D-A))",
    r"h(1 - h L)": "(h*(1-(h*L)))",
    r"m(k+4) + m": "((m*(k+4))+m)",
    r"\Phi(A + B) + w(a, b) + \mathbf{z}(i)": "((Phi((A+B))+w(a,b))+z(i))",
    r"T(n) - T(n-1) + T": "((T(n)-T((n-1)))+T)",
    r"(\phi + 2\psi)(p)": "(phi(p)+(2*psi(p)))",
    r"{f_i}(x) + cost(v) + f^2(x)": "((f[i](x)+cost(v))+(f(x)^2))",
    r"(Ax)(i) + (Ax)_i + f^{-1}(y)": "((opaque{A,x,i}+entry:((A*x),i))+opaque{f,y})",
    r"\nabla f_i(x) + f''(t) + \nabla_i f(x)": "((grad_at:(f[i],x)+hessian_at:(f,t))+opaque{i,f,x})",
    # Sums and extrema
    r"\sum_{i \in S} a_i + b_i + c": "(over<i:S>((a[i]+b[i]))+c)",
    r"\sum_{(u,v) \in E} w_{uv}": "over<u,v:E>(w[u,v])",
    r"\sum_{i \in [n]} \sum_{j \ne i} a_j": "sum<i:1,n>(over<j:opaque{i}>(a[j]))",
    r"\sum a_i + \sum b_i": "(over<i:>(a[i])+over<i:>(b[i]))",
    r"\sum_{i<j} a_j - \sum_{i<j} b_j": "(over<i,j:opaque{i,j}>(a[j])-over<i,j:opaque{i,j}>(b[j]))",
    r"\sum_{i \in S, j \in U} a_j": "over<i,j:opaque{i,S,j,U}>(a[j])",
    r"d_v - \sum_{(u,v) \in E} w_u": "(d[v]-opaque{u,v,E,w[u]})",
    r"\min_{z \in C} f(z) + g(z) - f(z^*)": "(quantity{C,f,g}-f(z_star))",
    r"\max_{1 \le i \le n} a_i + \max\{a, b\}": "(maximum<i:1,n>(a[i])+max:(a,b))",
    r"\underset{z}{\arg\min} \|z - y\|": "opaque{y}",
    r"a_1 + \dots + a_n": "sum<k:1,n>(a[k])",
    r"1 + 3 + \dots + n": "opaque{n}",
    r"c + a_1 a_2 \cdots a_n": "(c+opaque{a,n})",
    # Expectations
    r"\mathbb{E} (Y - c)^2": "mean:(((Y-c)^2))",
    r"\mathbb{E} Y^2 - 2c\,\mathbb{E} Y \mathbb{E}[Z]^2": "(mean:((Y^2))-(((2*c)*mean:(Y))*(mean:(Z)^2)))",
    r"\mathbf{E}_t[g_t] - E[g_t \mid \mathcal{F}_t]": "(mean:(g[t],past:(t))-mean:(g[t],past:(t)))",
    r"\mathbb{E}_{i \sim D} f_i(x) + \mathrm{Var}(X)": "(mean:(f[i](x),besides:(i))+variance:(X))",
    r"\mathbb{E}[|X| \,|\, Y] + \Pr[X_k > t]": "(mean:(abs:(X),Y)+quantity{X[k],t})",
    r"E\left[\left. X \right| Y\right] - E[X \left| Y \right.]": "(mean:(X,Y)-mean:(X,Y))",
    # Words and brackets
    r"\operatorname{prox}_{t f}(x) - \Pi_C(x)": "(prox_at:(f,t,x)-proj_at:(C,x))",
    r"A^{+/2} + x^+ + \kappa(A)": "(((call:(pinv,A)^(1/2))+x_plus)+call:(cond,A))",
    r"\|x\|_A^2 + \|x\|_1 + \|x\|_p": "((((T:(x)*A)*x)+norm1:(x))+quantity{x,p})",
    r"\langle x, y \rangle + \langle A, B \rangle": "((T:(x)*y)+trace:((T:(A)*B)))",
    r"x \cdot A y + |S| + |t|": "((dot:(x,(A*y))+quantity{S})+abs:(t))",
    r"\mathbf{1}^\top \mathbf{1}_S + O(n)": "((T:(ones:(?,1))*one[S])+O:(n))",
    r"{}^{a}\!/\!{}_{b} + \left(1 - r\right){}^{N}": "((a/b)+((1-r)^N))",
    r"\int_0^1 t \, dt + \lim_{n \to \infty} a_n": "(integral<t:0,1>(t)+opaque{a})",
    r"\begin{cases} 1 & \text{if $i$ is odd} \\ 0 \end{cases}": "opaque{i}",
}


@pytest.mark.parametrize(("text", "expected"), READINGS.items())
def test_readings(text, expected):
    reader = reader_of(text)
    assert shown(read(text, reader)) == expected
    assert not reader.doubts or "i<j" in text


@pytest.mark.parametrize(
    "text",
    [
        r"\delta(UV) + \delta",
        r"\delta U",
        r"\Delta n",
        r"\beta(u - v)",
        r"c(a + b)",
        "z'Az",
        r"2 \sum_i a_i + b_i",
    ],
)
def test_another_reading_is_a_doubt(text):
    reader = reader_of(text)
    read(text, reader)
    assert reader.doubts


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        (r"\Pr[X_{1} > t]", r"\Pr\left[ X_1>t \right]", True),
        (r"\Pr[X > t]", r"\Pr[X \ge t]", False),
        (r"L_{\max}", r"L_{\text{max}}", True),
        (r"\sum_{i \in S} a_i", r"\sum_{i \notin S} a_i", False),
        (r"A_{(i+1)j}", r"A_{j(i+1)}", False),
        (r"\|x\|_p", r"\|x\|_q", False),
    ],
)
def test_terms_are_equal_only_for_equal_writing(first, second, same):
    assert (read(first) == read(second)) is same


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\sum_i a_i + c + b_i", "go on"),
        (r"a_k - \sum_k b_k + c_k", "go on"),
        (r"f(z) - \min_z f(z) + z", "how far"),
        (r"z - \arg\min_x f(x) + y", "how far"),
        (r"\min_x f(x) \quad A x", "constraint"),
        (r"\mathbb{E}_{z \sim p} z - \mathbb{E}_{z \sim q} z", "two ways"),
        (r"\mathbb{E}(X)^2", "how far"),
        (r"1 + t + \dots", "dots"),
        (r"\tilde O(n)", "order"),
        (r"f(a \pm b)", "no one value"),
        (r"f \circ g", "compose"),
        ("1/2n", "slash"),
        (r"\operatorname{ }_t", "expected"),
        ("x_{" * 25 + "a:b" + "}:b" * 24 + "}", "intricate"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


GIVENS = {
    r"x_{k+1} := x_k": "x[(k+1)]:=x[k]",
    r"a + b =: f(x)": "f(x):=(a+b)",
    r"a_1, \dots, a_5 \in \mathbb{R}^d, p, q \in \mathbb{R}^n": "a_[1] d 1; p n 1; q n 1",
    r"z^0 \in \mathbb{R}^n_+": "z_[1]0 n 1; z[0] has nonnegative entries",
    r"M \in \mathbb{S}^n_{++}": "M n n; M positive definite",
    r"u \in \mathbb{S}^2": "in:(u,opaque{}) holds",
    r"w \in \mathbb{R}^E, t \in \mathbb{R}, z \in \mathbb{C}": "w size_E 1; t real; z complex",
    r"k = 0, 1, \dots": "k integer; k>=0",
    r"i = n, \dots, 1": "i integer; 1<=i<=n",
    r"f \colon \mathbb{R}^d \to \mathbb{R} \cup \{+\infty\}": "f function d",
    r"F : S \to \mathbb{R}^m": "F function None; F(1) m 1",
    r"x \in C, g \in \partial f(x)": "in:(x,C) holds; subgradient:(g,f,x) holds",
    r"x \perp y": "perpendicular:(x,y) holds",
    r"x^* = \operatorname{argmin}_x f(x)": "minimizes:(x_star,f) holds",
    r"x^* \in \arg\min_{x \in C} f(x)": "in:(x_star,opaque{x,C,f}) holds",
    r"a, b > 0": "a>0; b>0",
    r"\forall t, f(t) > 0": "f(t)>0",
}


@pytest.mark.parametrize(("text", "expected"), GIVENS.items())
def test_givens(text, expected):
    assert "; ".join(map(shown, reader_of(text).givens(tokenize(text)))) == expected


@pytest.mark.parametrize(
    "text", ["0 < a, b < 1", r"k = 0, 2, \dots", r"Ax \in \mathbb{R}^n", "a + b", r"\le 1"]
)
def test_unclear_givens_are_refused(text):
    with pytest.raises(InputError):
        reader_of(text).givens(tokenize(text))


def damaged(generator, text):
    tokens = tokenize(text)
    start = generator.randrange(len(tokens))
    return [
        *tokens[:start],
        *generator.sample(tokens, generator.randrange(2)),
        *tokens[start + generator.randrange(4) :],
    ]


def test_damaged_formulas_are_read_or_refused():
    generator, outcomes = random.Random(0), []
    for text in [*READINGS, *GIVENS] * 4:
        tokens = damaged(generator, text)
        with suppress(InputError):
            reader = reader_of(text)
            outcomes.append(
                reader.givens(tokens) if text in GIVENS else reader.read(tokens, tokenize(text)[0])
            )
    assert 0 < len(outcomes) < 4 * (len(READINGS) + len(GIVENS))
