"""What commands of LaTeX and of common packages come to in print. The paper's own definitions go first."""

ROWS = "align|alignat|xalignat|flalign|eqnarray|gather|IEEEeqnarray"  # each row of these has its own number
_DISPLAYS = f"equation|multline|displaymath|dmath|{ROWS}"
DISPLAYS = rf"(?:{_DISPLAYS})\*?"
DISPLAY_NAMES = tuple(name + star for name in _DISPLAYS.split("|") for star in ("", "*"))

# \equation and \endequation, from which authors build environments of their own.
_HALVES = "".join(
    rf"\def\csname {name}\endcsname{{\begin{{{name}}}}} \def\csname end{name}\endcsname{{\end{{{name}}}}}"
    for name in DISPLAY_NAMES
)

_LATEX = r"""
\def\ensuremath#1{\@ifmath{#1}{\(#1\)}}
\def\xspace{} \def\protect{} \def\empty{} \def\@empty{}
\def\mathchoice#1#2#3#4{#1} \def\texorpdfstring#1#2{#1}
\newenvironment{math}{\(}{\)}

% counters, which are no part of a formula
\let\@step\stepcounter \def\stepcounter#1{\@ifmath{}{\@step{#1}}}
\let\@refstep\refstepcounter \def\refstepcounter#1{\@ifmath{}{\@refstep{#1}}}
\let\@add\addtocounter \def\addtocounter#1#2{\@ifmath{}{\@add{#1}{#2}}}

% switches
\def\newboolean#1{\expandafter\newif\csname if#1\endcsname} \def\setboolean#1#2{\csname #1#2\endcsname}
\let\newbool\newboolean \let\setbool\setboolean \let\newtoggle\newboolean \let\settoggle\setboolean
\def\toggletrue#1{\setboolean{#1}{true}} \def\togglefalse#1{\setboolean{#1}{false}}
\let\booltrue\toggletrue \let\boolfalse\togglefalse

% colours, boxes and revisions
\newcommand\color[2][]{\@decoration} \def\normalcolor{\@decoration}
\newcommand\hl[2][]{{\@decoration#2}}
\let\added\hl \let\highlight\hl \let\uwave\hl \let\fbox\hl \let\DIFadd\hl \let\tcbhighmath\hl
\newcommand\textcolor[3][]{{\@decoration#3}} \let\mathcolor\textcolor \let\colorbox\textcolor
\newcommand\fcolorbox[4][]{{\@decoration#4}}
\newcommand\replaced[3][]{{\@decoration#2}}
\newcommand\deleted[2][]{} \let\sout\deleted \let\DIFdel\deleted \let\todo\deleted
\def\DIFaddbegin{} \def\DIFaddend{} \def\DIFdelbegin{} \def\DIFdelend{}
\NewDocumentCommand\resizebox{s m m m}{{\@decoration#4}}
\NewDocumentCommand\scalebox{m o m}{{\@decoration#3}}

% mathtools and empheq
\def\vcentcolon{:} \def\delimsize{} \def\adjustlimits{} \def\Aboxed#1{#1}
\newcommand\MoveEqLeft[1][]{&}
\newcommand\cramped[2][]{{#2}} \newcommand\smashoperator[2][]{#2}
\NewDocumentCommand\mathmakebox{o o m}{{\@decoration#3}}
\def\splitfrac#1#2{#1#2} \let\splitdfrac\splitfrac
\newenvironment{dcases}{\begin{cases}}{\end{cases}}
\NewDocumentEnvironment{empheq}{o m}{\begin{#2}}{\end{#2}}
"""

_PHYSICS = r"""
\NewDocumentCommand\qty{t\big t\Big t\bigg t\Bigg g o d() d||}{%
  \IfValueTF{#5}{\Bqty{#5}}{\IfValueTF{#6}{\bqty{#6}}{\IfValueTF{#7}{\pqty{#7}}{\IfValueT{#8}{\vqty{#8}}}}}}
\let\quantity\qty
\DeclarePairedDelimiter\pqty() \DeclarePairedDelimiter\bqty[] \DeclarePairedDelimiter\Bqty\{\}
\DeclarePairedDelimiter\vqty|| \let\abs\vqty \let\absolutevalue\vqty \DeclarePairedDelimiter\norm\|\|
\NewDocumentCommand\mqty{g o d() d||}{\IfValueTF{#1}{\begin{matrix}#1\end{matrix}}%
  {\IfValueTF{#2}{\bmqty{#2}}{\IfValueTF{#3}{\pmqty{#3}}{\vmqty{#4}}}}}
\def\pmqty#1{\begin{pmatrix}#1\end{pmatrix}} \def\bmqty#1{\begin{bmatrix}#1\end{bmatrix}}
\def\vmqty#1{\begin{vmatrix}#1\end{vmatrix}} \let\mdet\vmqty
\NewDocumentCommand\vb{s m}{\mathbf{#2}} \NewDocumentCommand\vu{s m}{\hat{\mathbf{#2}}}
\NewDocumentCommand\va{s m}{\vec{#2}}
\def\grad{\nabla} \def\div{\nabla\cdot} \def\curl{\nabla\times} \def\vdot{\cdot} \def\cross{\times}
\def\rank{\operatorname{rank}} \def\order#1{\mathcal{O}\left(#1\right)} \def\flatfrac#1#2{#1/#2}
\NewDocumentCommand\dd{o}{\,\mathrm{d}\IfValueT{#1}{^{#1}}}
\NewDocumentCommand\@derivative{m s o m g g}{\frac{#1\IfValueT{#3}{^{#3}}\IfValueT{#6}{^2}\IfValueT{#5}{#4}}%
  {#1\IfValueTF{#5}{#5}{#4}\IfValueT{#3}{^{#3}}\IfValueT{#6}{#1#6}}}
\def\dv{\@derivative d} \def\pdv{\@derivative\partial}
\NewDocumentCommand\ip{s m g}{\left\langle#2\mid\IfValueTF{#3}{#3}{#2}\right\rangle} \let\braket\ip
\NewDocumentCommand\qq{s m}{\quad\text{#2}\quad} \let\qqtext\qq \def\qc{,\quad}
\def\qand{\qq{and}} \def\qor{\qq{or}} \def\qif{\qq{if}} \def\qfor{\qq{for}} \def\qall{\qq{all}}
"""

ALWAYS = _HALVES + _LATEX
# Other packages give these names other meanings, so they count only after their \usepackage.
ON_REQUEST = {"physics": _PHYSICS}
# Papers often carry copies of these, which define by TeX's inner workings what the scan knows by name.
_STANDARD = """amsmath amsopn amsbsy amssymb amsthm mathtools bm nicefrac physics color xcolor hyperref
    cleveref natbib algorithm algorithmic algorithmicx algpseudocode algorithm2e ifthen etoolbox xparse
    xspace environ"""
STANDARD = frozenset(_STANDARD.split())
