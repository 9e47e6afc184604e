"""Tables as people type, paste and export them."""

# ruff: noqa: E501

import json

import pytest

from brandt.errors import InputError, called_by_command
from brandt.formats.reading import parse, read
from brandt.formats.writers.json import to_json

# Not commutative, so that a transposed reading shows.
SHAPE = [[0, 1, 2], [1, 1, 1], [2, 2, 2]]


def drawn(table):
    """The product as `a b/b a`, with `.` for a blank."""
    return "/".join(" ".join(table.text(entry) or "." for entry in row) for row in table.product)


# fmt: off
KINDS = {
    "no corner": ("e a b", "  e a b\ne e a b\na a a a\nb b b b"),
    "hash corner": ("e a b", "# | e a b\ne | e a b\na | a a a\nb | b b b"),
    "corner is a name": ("e a x", "x | e a x\ne | e a x\na | a a a\nx | x x x"),
    "prose around": ("e a b", "Let S = {e, a, b} have this table:\n\n*|e a b\n-+-----\ne|e a b\na|a a a\nb|b b b\n"
                              "\nI see that a*b = a and b*a = b. Is it a group?"),
    "boxed": ("e a b", "+---+---+---+---+\n| * | e | a | b |\n+===+===+===+===+\n| e | e | a | b |\n"
                       "+---+---+---+---+\n| a | a | a | a |\n| b | b | b | b |\n+---+---+---+---+"),
    "box drawing": ("e a b", "┌───┬───────┐\n│ ∘ │ e a b │\n├───┼───────┤\n│ e │ e a b │\n│ a │ a a a │\n"
                             "│ b │ b b b │\n└───┴───────┘"),
    "double bar": ("e a b", "* || e | a | b\n==++===+===+==\ne || e | a | b\na || a | a | a\nb || b | b | b"),
    "underscores": ("e a b", "_*_|_e_a_b_\n e | e a b\n a | a a a\n b | b b b"),
    "quoted mail": ("e a b", "> * | e a b\n> e | e a b\n> a | a a a\n> b | b b b"),
    "fenced": ("0 01 1", "```\n+ | 0 01 1\n0 | 0 01 1\n01| 01 01 01\n1 | 1 1 1\n```"),
    "marks as names": ("- · NA", "* | - · NA\n- | - · NA\n· | · · ·\nNA | NA NA NA"),
    "case": ("a A c'", "* a A c'\na a A c’\nA A A A\nc' c' c' c′"),
    "sets": ("{} {a} {a,b}", "∪ | {} {a} {a,b}\n{} | {} {a} {a,b}\n{a} | {a} {a} {a}\n{a,b} | {a,b} {a,b} {a,b}"),
    "nested pairs": ("((0,0),0) ((0,1),0) z", "* ((0,0),0) ((0,1),0) z\n((0,0),0) ((0,0),0) ((0,1),0) z\n"
                                              "((0,1),0) ((0,1),0) ((0,1),0) ((0,1),0)\nz z z z"),
    "sage session": ("a b c", "sage: G = PermutationGroup([[(1,2,3)]])\nsage: G.cayley_table()\n*  a b c\n"
                              " +------\na| a b c\nb| b b b\nc| c c c\n\nsage: "),
    "pandas": ("0 1 2", "   0  1  2\n0  0  1  2\n1  1  1  1\n2  2  2  2"),
    "mace4 tabular": ("0 1 2", " * :\n      | 0 1 2\n    --+------\n    0 | 0 1 2\n    1 | 1 1 1\n    2 | 2 2 2"),
    "bare numbers": ("1 2 3", "1 2 3\n2 2 2\n3 3 3"),
    "printed rows": ("1 2 3", "[1, 2, 3]\n[2, 2, 2]\n[3, 3, 3]"),
    "dot leaders": ("e a b", "*....e a b\ne....e a b\na....a a a\nb....b b b"),
    "spaced leaders": ("e a b", "* ... e a b\ne ... e a b\na ... a a a\nb ... b b b"),
    "leaders between all cells": ("0 1 2", "...0..1..2\n0..0..1..2\n1..1..1..1\n2..2..2..2"),
    "leaders of one character": ("e a b", "*…e a b\ne…e a b\na…a a a\nb…b b b"),
    "leaders to a bar": ("e a b", "*..|..e..a..b\n---+---------\ne..|..e..a..b\na..|..a..a..a\nb..|..b..b..b"),
    "dashed leaders": ("e a b", "*---e a b\ne---e a b\na---a a a\nb---b b b"),
    "colons": ("e a b", "   e a b\ne: e a b\na: a a a\nb: b b b"),
    "commas after a bar": ("e a b", "* | e, a, b\ne | e, a, b\na | a, a, a\nb | b, b, b"),
    "latex rows alone": ("e a b", r"* & e & a & b \\ \hline e & e & a & b \\ a & a & a & a \\ b & b & b & b"),
    "savetxt": ("1 2 3", "\n".join(" ".join(f"{x + 1:.18e}" for x in row) for row in SHAPE)),
    "sage matrix": ("1 2 3", "[1 2 3]\n[2 2 2]\n[3 3 3]"),
    "R matrix": ("1 2 3", "     [,1] [,2] [,3]\n[1,]    1    2    3\n[2,]    2    2    2\n[3,]    3    3    3"),
    "markdown math": ("e σ r^2", "| $\\circ$ | $e$ | $\\sigma$ | $r^{2}$ |\n|--|--|--|--|\n"
                                 "| **$e$** | $e$ | $\\sigma$ | $r^2$ |\n| $\\sigma$ | σ | σ | σ |\n"
                                 "| `r^2` | r^2 | r^2 | r^2 |"),
    "markdown empty corner": ("e a b", "|   | e | a | b |\n|---|---|---|---|\n| e | e | a | b |\n"
                                       "| a | a | a | a |\n| b | b | b | b |"),
    "csv offset": ("e a b", ",,,,,\n,My table,,,,\n,*,e,a,b,\n,e,e,a,b,\n,,,,,\n,a,a,a,a,\n,b,b,b,b,"),
    "csv quoted": ("e (1,2) b", '"","e","(1,2)","b"\n"e","e","(1,2)","b"\n"(1,2)","(1,2)","(1,2)","(1,2)"\n'
                                '"b","b","b","b"'),
    "csv unquoted pairs": ("e (1,2) b", "*,e,(1,2),b\ne,e,(1,2),b\n(1,2),(1,2),(1,2),(1,2)\nb,b,b,b"),
    "csv sep line": ("e a b", "sep=;\n;e;a;b\ne;e;a;b\na;a;a;a\nb;b;b;b"),
    "csv decimal comma": ("1 2 3", ";1;2;3\n1;1,0;2,0;3,0\n2;2,0;2,0;2,0\n3;3,0;3,0;3,0"),
    "csv floats": ("1 2 3", ",1,2,3\n1.0,1.0,2.0,3.0\n2.0,2E+00,2.00,2\n3.0,3,3,3\nFrom a book,,,"),
    "csv fenced": ("e a b", "```csv\n,e,a,b\ne,e,a,b\na,a,a,a\nb,b,b,b\n```"),
    "csv numbers": ("1 2 3", "1,2,3\n2,2,2\n3,3,3"),
    "csv hash corner": ("e a b", "#,e,a,b\ne,e,a,b\na,a,a,a\nb,b,b,b"),
    "tsv no corner": ("e a b", "e\ta\tb\ne\te\ta\tb\na\ta\ta\ta\nb\tb\tb\tb"),
    "tabs and bars": ("e a b", "* |\te\ta\tb\ne |\te\ta\tb\na |\ta\ta\ta\nb |\tb\tb\tb"),
    "latex bars": ("0̄ 1̄ 2̄", r"""$$\begin{array}{c|ccc} +&\bar0&\overline{1}&\bar 2\\\hline
        \bar{0}&\bar0&\bar1&\bar2\\[2pt] \bar1&\bar1&\bar1&\bar1\\ \bar2&\bar2&\bar2&{\bf\bar2}\end{array}$$"""),
    "latex classes": ("[0] [1] [2]", r"""\begin{array}{c|ccc} & [0] & [1] & [2] \\ \hline [0] & [0] & [1] & [2]
        \\ [1] & [1] & [1] & [1] \\ \left[2\right] & [2] & [2] & [2] \end{array}"""),
    "latex spacing": ("e σ∘τ (1,2)", r"""\matrix{ & e & \sigma\circ \tau & (1,2) \cr e & e & \sigma \circ\tau & (1, 2)
        \cr \sigma\circ\tau & \sigma\circ\tau&\sigma\circ\tau&\sigma\circ\tau \cr (1,\,2) &(1,2)&(1,2)&(1,2)}"""),
    "latex document": ("e a^-1 c'", r"""\documentclass{article}\begin{document} % a & b
        With $p=\begin{pmatrix}1&2\\2&1\end{pmatrix}$:
        \begin{table}[h]\centering\begin{tabular}[t]{@{}l>{$}c<{$}cc@{}}\toprule
        \multicolumn{4}{c}{The table} \\ \cmidrule(lr){2-4}
        \rowcolor[gray]{.9} \diagbox{x}{y} & \emph{e} & a^{-1} & \multicolumn{1}{c|}{$c^\prime$} \\ \midrule
        e & \textcolor{blue}{e} & a^{-1} & $c'$ \\ % the unit & nothing else
        \(a^{-1}\) & {\color{red} a^{-1}} & \cellcolor{gray!20}a^{-1} & \mathbf{a}^{-1} \tabularnewline
        $c'$ & \text{c}' & c^{\prime} & \boxed{c'} \\ \bottomrule
        \end{tabular}\caption{It}\end{table}\end{document}"""),
    "latex matrices as names": ("[1,0;0,1] b c", r"""\begin{array}{c|ccc} & M & b & c \\ \hline M & M & b & c \\
        b & b & b & b \\ c & c & c & c \end{array}""".replace("M", r"\begin{pmatrix}1&0\\0&1\end{pmatrix}")),
    "latex numbers": ("1 2 3", r"\begin{pmatrix} 1&2&3\\2&2&2\\3&3&3 \end{pmatrix}"),
    "gap session": ("1 2 3", "gap> G := Group((1,2),(1,2,3));;\ngap> Elements(G);\n[ (), (1,2), (1,3) ]\n"
                             "gap> Display(MultiplicationTable(G));\n[ [  1,  2,  3 ],\n  [  2,  2,  2 ],\n"
                             "  [  3,  3,  3 ] ]\ngap> "),
    "gap call": ("1 2 3", "M := MagmaByMultiplicationTable([[1..3],[2,2,2],[3,3,3]]);"),
    "numpy repr": ("0 1 2", ">>> t\narray([[0., 1., 2.],\n       [1., 1., 1.],\n       [2., 2., 2.]], dtype=float32)"),
    "numpy scalars": ("0 1 2", "[[np.int64(0), np.int64(1), np.int64(2)], [1, 1, 1], [2, 2, 2]]"),
    "tuples": ("0 1 2", "((0, 1, 2), (1, 1, 1), (2, 2, 2))"),
    "mathematica": ("1 2 3", "{{1, 2, 3}, {2, 2, 2}, {3, 3, 3}}"),
    "matlab": ("1 2 3", "T = [1 2 3; 2 2 2; 3 3 3];"),
    "python script": ("e a b", "elements = ['e', 'a', 'b']\ntable = [\n  ['e', 'a', 'b'],  # e\n"
                               "  ['a', 'a', 'a'],\n  ['b', 'b', 'b'],\n]"),
    "dict of dicts": ("e a b", str({x: {y: y if x == "e" else x for y in "eab"} for x in "eab"})),
    "list with headers": ("e a b", "[['*','e','a','b'], ['e','e','a','b'], ['a','a','a','a'], ['b','b','b','b']]"),
    "json from 1": ("e a b", json.dumps({"elements": [*"eab"], "table": [[1, 2, 3], [2] * 3, [3] * 3]}, indent=1)),
    "report": ("0 1 2", json.dumps({"count": 1, "tables": [{"elements": [*"012"], "product": SHAPE}]})),
    "mace4": ("0 1 2", "interpretation( 3, [number = 1,seconds = 0], [\n function(\\(_,_), [0,0,0,0,0,0,0,0,0]),\n"
                       " function(*(_,_), [0,1,2, 1,1,1, 2,2,2]),\n function(e, [0])])."),
    "equations": ("e a b", "e*e = e, e*a = a, e * b = b\na*e = a*a = a*b = a\nb*e=b  b*a=b; b = b*b."),
    "equations in words": ("e a b", "The operation is\nS = {e, a, b}\nee = e, ea = ae = ab = a^2 = a\n"
                                    "eb = be = ba = b and b² = b"),
    "equations with signs": ("0 1 -1", "0+0=0\n0+1=1\n0+-1=-1\n1+0=1+1=1+-1=1\n−1+0=-1+1=-1+-1=-1"),
    "equations in latex": ("e σ b", "\\begin{align*}\ne\\cdot e &= e \\\\ e\\cdot\\sigma &= \\sigma\\cdot e = \\sigma"
                                    "\\\\\n\\sigma\\cdot\\sigma=\\sigma\\cdot b=\\sigma,\\quad e\\cdot b=b\\\\\n"
                                    "b\\cdot e=b\\cdot\\sigma=b\\cdot b=b\n\\end{align*}"),
    "equations composed": ("e a b", "e∘e = e\na∘e = e∘a = a∘a = b∘a = a\nb o e = e o b = a o b = b o b = b"),
    "colon for a bar": ("e a b", "* : e a b\ne : e a b\na : a a a\nb : b b b"),
    "exclamation for a bar": ("e a b", "* ! e a b\n--+------\ne ! e a b\na ! a a a\nb ! b b b"),
    "terminal colours": ("e a b", "\x1b[1m*\x1b[0m | e a b\ne | e \x1b[1;35ma\x1b[0m b\na | a a a\nb | b b b"),
    "latex full stop": ("e a b", r"\begin{array}{c|ccc} &e&a&b \\ e&e&a&b \\ a&a&a&a \\ b&b&b&b\,. \end{array}"),
    "latex side label": ("e a b", r"""\begin{tabular}{cc|ccc} & & \multicolumn{3}{c}{$y$} \\ & $*$ & e & a & b \\
        \multirow{3}{*}{$x$} & e & e & a & b \\ & a & a & a & a \\ & b & b & b & b \end{tabular}"""),
    "dict of numbers": ("2 0 1", "{2: {0: 0, 1: 1, 2: 2}, 0: {0: 0, 1: 0, 2: 0}, 1: {0: 1, 1: 1, 2: 1}}"),
    "positions in quotes": ("e a b", json.dumps({"elements": [*"eab"], "table": [[*"012"], [*"111"], [*"222"]]})),
    "bgroid": ("1 2 3", "Example one\n3 1\n1 1 1\n1 1 1\n0 0 0\n1 2 3\n2 2 2\n3 3 3"),
}

REFUSALS = {
    "lost blanks": ("* e a\ne e a\na e", 3, "`?`"),
    "lost blanks in csv": ("*,e,a\ne,e,a\na,e", 3, "`?`"),
    "two columns of one name": ("* | a a\na | a a\na | a a", 1, "two elements"),
    "header in capitals": (",E,A\ne,e,a\na,a,e", 2, "`e` is not in the header"),
    "lone label with a full stop": ("* | 0 1\n0 | 0 1\n1.", 3, "0 entries"),
    "missing row": ("* | e a b\ne | e a b\na | a a a", 3, "add the row of `b`"),
    "extra row": ("* | e a\ne | e a\na | a e\nb | a e", 4, "not in the header"),
    "column cut off": ("*,a\na,a\nb,b", 3, "not in the header"),
    "column left empty": ("*,1,2,\n1,1,2,\n2,2,1,\n3,,,", 4, "not in the header"),
    "long row": ("* | e a\ne | e a\na | a e e", 3, "3 entries"),
    "second table broken": ("*  e  a\ne  e  a\na  a  e\n\n* e a\ne e a\na a", 7, "`?`"),
    "misspelt key": ("untis: e\n* | e\ne | e", 1, "`units`"),
    "unit is no element": ("units: x\n* | e\ne | e", 1, "no element"),
    "short key row": ("inverse: e\n* | e a\ne | e a\na | a e", 1, "1 entry"),
    "ellipsis": ("* | e a ...\ne | e a ...\na | a e ...", 1, "left out"),
    "numpy ellipsis": ("[[0 1 ... 3]\n ...\n [3 0 ... 2]]", 1, "left out"),
    "0 as a corner or a product": ("0 1 2\n1 1 1\n2 2 2", 1, "--base 0"),
    "names or positions": ('{"elements": [1, 0], "table": [[1, 0], [0, 0]]}', 1, "in quotes"),
    "no header": ("a b e\ne a b\nb e a", 1, "header seems to be missing"),
    "slip in the header": ("*,7,2,3\n1,1,2,3\n2,2,2,2\n3,3,3,3", 2, "`1` is not in the header"),
    "modulus in the corner": ("3,0,1,2\n0,0,1,2\n1,1,2,0\n2,2,0,1", 1, "may be headers"),
    "no row labels": ("e a b\ne a b\na b e\nb e a", 2, "labels seem to be missing"),
    "no row labels in csv": ("e,a,b\ne,a,b\na,b,e\nb,e,a", 2, "labels seem to be missing"),
    "no row labels in latex": (r"\begin{array}{cc} e&a \\ e&a \\ a&e \end{array}", 1, "labels seem to be missing"),
    "side by side": ("+ | 0 1    * | 0 1\n0 | 0 1    0 | 0 0\n1 | 1 0    1 | 0 1", 1, "side by side"),
    "lost backslashes": (r"\begin{array}{c|c} * & e \ \hline e & e \end{array}", 1, "backslash"),
    "numbers that are names": ("[[0, 2, 4], [2, 4, 0], [4, 0, 2]]", 1, "`4` is no position"),
    "both bases": ("[[0, 2], [2, 1]]", 1, "--base"),
    "neither base": ("[[1, 1], [1, 1]]", 1, "--base"),
    "names without order": ("[['e', 'a'], ['a', 'e']]", 1, '"elements"'),
    "ragged list": ("[[0, 1],\n [1]]", 2, "1 entry"),
    "booleans": ("[[0, true], [1, 0]]", 1, "true and false"),
    "open bracket": ("[[0, 1],\n [1, 0]", 1, "never closed"),
    "deep brackets": ("[" * 10_000, 1, "nested"),
    "deep arrays": ("\\begin{array}{c}" * 100, 1, "nested"),
    "open array": ("\n\\begin{array}{c|c} & e \\\\ e & e", 2, "no `\\end`"),
    "latex long row": ("\\begin{array}{c|c}\n & e & a \\\\\n e & e & a \\\\\n a & a & e & e \\end{array}", 4, "no element"),
    "huge range": ("[[1..999999999]]", 1, "at most"),
    "bgroid too large": ("99999999 1\n1\n1\n1\n1", 1, "10,000"),
    "bgroid claims more": ("9000\n1\n1 1 1", 3, "ends after 3"),
    "bgroid cut short": ("4\n2\n1 2 1 2\n1 2 2 1\n1 2 4 3\n1 0 3 0", 6, "ends after 16"),
    "dots for cells left out": ("*...e a ... z\ne...e a ... z\na...a e ... z\nz...z z ... z", 1, "left out"),
    "dots in a square": ("* 0 ... 1\n0 ... 1\n1 ... 0", 1, "no table"),
    "mace4 claims more": ("interpretation(9000, [], [function(*(_,_), [0])]).", 1, "81,000,000"),
    "mace4 two operations": ("interpretation(1, [], [function(f(_,_), [0]), function(g(_,_), [0])]).", 1, "`*`"),
    "mace4 cut short": ("interpretation(2, [], [function(*(_,_), [0,", 1, "cut short"),
    "two values": ("a*a = a\na*a = b", 2, "already has"),
    "two operations": ("a*a = a\na+a = a", 2, "one operation"),
    "no value": ("a*a = a\na*b = b*a", 2, "which element"),
    "three factors": ("a*a = a\na*a*a = a", 2, "product of two"),
    "no equals sign": ("a*a = a\na*b b\nb*b = b", 2, "cannot read"),
    "wrong order": ("f: A -> B\ng: B -> C\nh: A -> C\nf∘g = h", 4, "cannot follow"),
    "open order": ("f: A -> A\ng: A -> A\nfg = f", 3, "either order"),
    "undeclared arrow": ("f: A -> A\nf*f = g", 2, "no arrow"),
    "two types": ("f: A -> B\nf: B -> A", 2, "already is"),
    "against an identity": ("f, g: A -> B\nid_A*f = g", 2, "already has"),
}
# fmt: on


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r"), ("utf-16", "\r\n")])
def test_each_kind_gives_the_table(kind, encoding, end):
    names, text = KINDS[kind]
    (table,) = parse(text.replace("\n", end).encode(encoding))
    assert list(table.elements) == names.split()
    assert table.product.tolist() == SHAPE


@pytest.mark.parametrize("fault", REFUSALS)
def test_a_faulty_file_gets_its_line_and_cause(fault):
    text, line, cause = REFUSALS[fault]
    with pytest.raises(InputError) as caught, called_by_command(print):
        parse(text, origin="t.txt")
    assert str(caught.value).startswith(f"t.txt, line {line}: ")
    assert cause in caught.value.cause


@pytest.mark.parametrize(
    ("text", "options", "product"),
    [
        ("* | e a\ne | e .\na | - ?", {}, "e ./- ?"),
        ("* | e a b\ne | e   b\na |   a\nb | b", {}, "e . b/. a ./b . ."),
        (",e,a\ne,,a\na,n/a,", {}, ". a/- ."),
        ("* | 1 2\n1 | 1 0\n2 | 0 2", {"undefined": ["0"]}, "1 -/- 2"),
        ("[[0, 2], [2, 1]]", {"base": 0}, "0 -/- 1"),
        ("[[0, 2], [2, 1]]", {"base": 1}, "- 2/2 1"),
        ("[[1, 0], [0, 1]]", {"undefined": ["0"]}, "1 -/- 1"),
        ("[[0, -1], [-1, 1]]", {"undefined": ["-1"]}, "0 -/- 1"),
        ("[[0, None], ['?', 1]]", {}, "0 -/? 1"),
        ("2 2\n1 2\n1 2\n1 2\n0 0\n0 ?", {}, ". -/- ?"),
        ("a*a = b\nb*a = ?\nb*b = -", {}, "b ./? -"),
        ("interpretation(2, [], [function(f(_,_), [0,-,1,1])]).", {}, "0 ?/1 1"),
    ],
)
def test_marks(text, options, product):
    (table,) = parse(text, **options)
    assert (drawn(table), table.strays) == (product, ())


@pytest.mark.parametrize(
    ("start", "sign", "end"), [("", " ", "\n"), ("", ",", "\n"), ("[", ", ", "],"), ("", "&", "\\\\")]
)
def test_a_wide_table_is_refused_from_its_first_rows(start, sign, end):
    with pytest.raises(InputError, match="10,001"):
        parse((start + sign.join(map(str, range(10_001))) + end) * 2)


def test_the_labels_show_which_names_hold_spaces():
    (table,) = parse("    *      1     a a + 1\n     +----\n    1| 1 a a + 1\n    a| a a a\na + 1| a + 1 a + 1 a + 1")
    assert (table.elements, table.product.tolist()) == (("1", "a", "a + 1"), SHAPE)


def test_a_cell_that_names_no_element_is_kept():
    (table,) = parse("* | 1 2\n1 | 1 2\n2 | 2 0")
    assert (drawn(table), table.strays) == ("1 2/2 0", ("0",))


@pytest.mark.parametrize(
    "text",
    [
        "units: 1\ninverse: 1 ?\n* | 1 2\n1 | 1 2\n2 | 2 1",
        "* | 1 2\n1 | 1 2\n2 | 2 1\nIdentity = 1\ninverse: 1, ?",
        "units,1,\ninverse,1,\n,1,2\n1,1,2\n2,2,1",
        "units: 1\ninverse: 1 ?\n[[1, 2], [2, 1]]",
        "units: 1\ninverse: 1 ?\n1*1 = 2*2 = 1\n1*2 = 2*1 = 2",
        "units: $1$\n" + r"\begin{array}{|c|c|c|} x & 2 & 1 \\ \iota(x) & & 1 \end{array}"
        r"\begin{array}{c|cc} \mu & 1 & 2 \\ 1 & 1 & 2 \\ 2 & 2 & 1 \end{array}",
    ],
)
def test_key_lines(text):
    record = {"elements": ["1", "2"], "units": ["1"], "inverse": ["1", "?"]}
    assert [*map(to_json, parse(text))] == [{**record, "product": [["1", "2"], ["2", "1"]]}]


@pytest.mark.parametrize(
    "text",
    [
        "[[0, 1], [1, 0]]\n[[0, 1], [1, 1]]",
        "[[[0, 1], [1, 0]], [[0, 1], [1, 1]]]",
        "0 1\n1 0\n\n0 1\n1 1",
        "+ | 0 1\n0 | 0 1\n1 | 1 0\nand\nv | 0 1\n0 | 0 1\n1 | 1 1",
        "\\begin{matrix}0&1\\\\1&0\\end{matrix}\n\\begin{matrix}0&1\\\\1&1\\end{matrix}",
        r"\begin{array}{cc} \begin{array}{c|cc} &0&1\\0&0&1\\1&1&0\end{array} &"
        r"\begin{array}{c|cc} &0&1\\0&0&1\\1&1&1\end{array} \end{array}",
        "interpretation(2, [], [function(*(_,_), [0,1,1,0])]).\ninterpretation(2, [], [function(*(_,_), [0,1,1,1])]).",
    ],
)
def test_several_tables(text):
    assert [*map(drawn, parse(text))] == ["0 1/1 0", "0 1/1 1"]


@pytest.mark.parametrize("equation", ["g∘f = id_A", "f*g = 1_A", "f;g = id_{A}", r"$g \circ f = \mathrm{id}_A$"])
def test_arrows_imply_identities_and_leave_the_rest_blank(equation):
    (table,) = parse(f"objects: A B C\nf: A -> B, g: B → A\n{equation}")
    assert table.elements == ("id_A", "id_B", "id_C", "f", "g")
    assert drawn(table) == "id_A - - f -/- id_B - - g/- - id_C - -/- f - - id_A/g - - . -"
    assert (table.source.tolist(), table.target.tolist()) == ([0, 1, 2, 0, 1], [0, 1, 2, 1, 0])


def test_a_code_page_is_asked_for_only_when_a_name_depends_on_it():
    assert parse("Tafel für G\n;e\ne;e".encode("cp1252"))[0].elements == ("e",)
    greek = ";σ\nσ;σ".encode("cp1253")
    with pytest.raises(InputError, match="`encoding`"):
        parse(greek)
    assert parse(greek, encoding="cp1253")[0].elements == ("σ",)


def test_the_shared_samples(shared):
    """Where a sample allows a table or a refusal, only code and YAML may be refused."""
    samples = json.loads((shared / "typed/expected.json").read_text("utf-8"))
    assert len(samples) > 40
    for name, expected in samples.items():
        path = shared / "typed" / name
        flag, *value = expected.get("flags", [None])
        options = {flag[2:].replace("-", "_"): int(*value) if flag == "--base" else (*value, True)[0]} if flag else {}
        try:
            with called_by_command(print):
                found = to_json(read(path, **options))
        except InputError as error:
            assert "product" not in expected or path.suffix in (".lean", ".yaml"), name
            assert expected["refusal_names"] in error.cause, name
        else:
            assert (found["elements"], found["product"]) == (expected["elements"], expected["product"]), name
