import pytest

from verify.language.latex.lexer import tokenize
from verify.scan.structure.steps import READABLE, parts_of


def cut(latex):
    return parts_of(tokenize(latex), latex)


def spelled(tokens):
    return "".join(token.text for token in tokens)


def links(parts):
    return " ".join(spelled([*link.left, link.sign, *link.right]) for link in parts.links)


@pytest.mark.parametrize(
    ("latex", "expected", "remarks"),
    [
        (r"a &= b \intertext{and so} &= c \\ \intertext{while} -d &= e", "a==b b==c -d==e", ""),
        (r"a &= b \intertext{and} & c + d \\ &= e", "a==b c+d==e", ""),
        (r"\begin{eqnarray} a &=& b \nonumber \\[2pt] &\ge& c", "a==b b>=c", ""),
        (r"a = b \\ c = d \\ -a = c", "a==b c==d -a==c", ""),
        (r"a &= b & c &= d \\ g &= h", "a==b c==d g==h", ""),
        (r"a = b, \quad c = d \qquad g = h \text{ and } p = q", "a==b c==d g==h p==q", ""),
        (r"a &= b \\ & - c = d", "a==b-c b-c==d", ""),
        (r"& a \\ = {} & b = \\ & = c", "a==b b==c", ""),
        (r"a &= \left( b \right. \\ & \left. + c \right) d", "a==(b+c)d", ""),
        (r"a &= b && \text{by } u = v \\ &= c \quad (u > 0)", "a==b b==c", "u==v u>0"),
        (r"\left\{\begin{array}{l} a = b \\ c = d \end{array}\right.", "a==b c==d", ""),
        (r"(a + b = c", "(a+b==c", ""),
        (r"c = 1,000", "c==1,000", ""),
        (r"\min_x f(x)", "", ""),
        (r"a &= x^* \\ b &= c", "a==x^* b==c", ""),
        (r"a &= b \\ &\quad - c \\ &\le d", "a==b-c b-c<=d", ""),
        (r"a = & ~ b \hspace{1em} \nonumber \\ {}={} & \phantom{=} c \qedhere", "a==b b==c", ""),
        (r"a = b \addtocounter{equation}{1}\tag{\theequation} \\ = c \numberthis", "a==b b==c", ""),
        (r"a &= b & c &= d \\ &= e & &= f", "a==b b==e c==d d==f", ""),
        (r"a &= b && u = v \\ &= c", "a==b b==c", "u==v"),
        (r"a &\le b \\ &\vdots \\ &\le c", "a<=b …<=c", ""),
        (r"a &= b && \eqref{x_1} \\ &= c \quad (\text{convexity}) \\ &= d \qquad (12)", "a==b b==c c==d", ""),
        (r"a = b, \quad k = 0, 1, \dots", "a==b", "k==0,1,…"),
        (r"a = b, \quad i=1,2", "a==b", "i==1,2"),
        (r"a + b \ge c, \quad a, b \ge 0", "a+b>=c", "a,b>=0"),
        (r"x \le 2x, \quad x > 0", "x<=2x", "x>0"),
        (r"a > 0, \quad b > 0", "a>0 b>0", ""),
        (r"a = 1, \quad b = 2", "a==1 b==2", ""),
        (r"\forall x \in S, f(x) \ge 0", "f(x)>=0", "x∈S"),
        (r"\forall x, y > 0,\ k \ge 1: x + y > 0", "x+y>0", "x,y>0 k>=1"),
        (r"\forall k, x_k \le C", "x_k<=C", "k"),
        (r"\forall x > 0 \; x + 1 > 1", "x+1>1", "x>0"),
        (r"\text{if } x + y > 0, \text{ then } z = 1", "z==1", "x+y>0"),
        (r"a = b \\ \text{for all } x > 0", "a==b", "x>0"),
        (r"a = b \text{ by } u = v \text{ so } c = d", "a==b c==d", "u==v"),
        (r"a \le \max_i b \quad \forall x \text{ s.t. } x > 0", "a<=max_ib", "x x>0"),
        (r"a \le \Pr\,(X > t)", "a<=Pr(X>t)", ""),
        (r"a = b \to 0, \quad c = d \in S", "a==b c==d", ""),
        (r"a \approx_{\epsilon} b = c", r"a\approxb b==c", ""),
        (r"a \doteq b, c \overset{def}{=} d, e \coloneqq f, g \gets h", r"a:=b c:=d e:=f g\getsh", ""),
        (r"a \overset{\eqref{def:a}}{=} b", "a==b", ""),
    ],
)
def test_links_and_remarks(latex, expected, remarks):
    parts = cut(latex)
    assert (links(parts), " ".join(map(spelled, parts.remarks))) == (expected, remarks)
    assert not parts.logical and all(link.left for link in parts.links[:1])


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\min_x \ & f(x) \\ \text{s.t.} \ & Ax = b, \ x \ge 0", "Ax==b x>=0"),
        (r"p = \max_x f(x) \quad \text{subject to } Ax = b", "Ax==b"),
        (r"\min_x f(x) \\ Ax = b", "Ax==b"),
        (r"a = b \text{ implies } c = d", "a==b c==d"),
        (r"a = b \quad\text{iff}\quad c = d", "a==b c==d"),
        (r"& a = b \\ \Rightarrow & -c = d", "a==b -c==d"),
        (r"x = 1 \text{ or } x = 2", "x==1 x==2"),
        (r"+ c = d", "+c==d"),
    ],
)
def test_relations_that_are_not_asserted_alone(latex, expected):
    parts = cut(latex)
    assert parts.logical and links(parts) == expected


@pytest.mark.parametrize("sign", [r"\overset{d}{=}", r"\stackrel{?}{\le}", r"\succeq_K"])
def test_a_qualified_sign_is_not_the_plain_one(sign):
    assert [link.sign.text in READABLE for link in cut(f"a {sign} b").links] == [False]


def test_a_display_may_open_with_a_sign():
    parts = cut(r"&\le b = c")
    assert not parts.links[0].left and links(parts) == "<=b b==c"
