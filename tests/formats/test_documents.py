"""Tables inside pages, notes, notebooks and sessions, and what is said when there is none."""

# ruff: noqa: E501

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brandt import dumps
from brandt.errors import InputError, called_by_command
from brandt.formats.reading import parse
from brandt.table import Table
from brandt.table.codes import UNDEFINED, UNKNOWN

# Not commutative, so that a transposed reading shows.
SHAPE = [[0, 1, 2], [1, 1, 1], [2, 2, 2]]
GRID = "* | e a b\ne | e a b\na | a a a\nb | b b b\n"
MARKDOWN = "| * | e | a | b |\n|---|---|---|---|\n| e | e | a | b |\n| a | a | a | a |\n| b | b | b | b |\n"
ROWS = r"* & e & a & b \\ \hline e & e & a & b \\ a & a & a & a \\ b & b & b & b"
ARRAY = r"\begin{array}{c|ccc} " + ROWS + r" \end{array}"
HTML = "<table><tr><th>*<th>e<th>a<th>b<tr><th>e<td>e<td>a<td>b<tr><th>a<td>a<td>a<td>a<tr><th>b<td>b<td>b<td>b</table>"
WIKI = '{| class="wikitable"\n|+ The table\n! * !! e !! a !! b\n|-\n! e\n| e || a || b\n|-\n! a\n| a || a || a\n|-\n! b\n| b || b || b\n|}\n'
LIST = "[[0, 1, 2], [1, 1, 1], [2, 2, 2]]"


def read(text, **options):
    """The tables, and the notes in one text."""
    notes = []
    with called_by_command(notes.append):
        return parse(text, **options), "\n".join(notes)


def drawn(table):
    return "/".join(" ".join(table.text(entry) or "." for entry in row) for row in table.product)


def notebook(*cells):
    def cell(source, *outputs):
        return {"cell_type": "code", "source": source.splitlines(keepends=True), "outputs": outputs}

    return json.dumps({"cells": [cell(*each) for each in cells], "metadata": {}, "nbformat": 4}, indent=1)


def spelt(text, **names):
    """The text with other spellings of the names e, a and b, wherever one stands alone."""

    return re.sub(r"(?<![\w\\</])[eab](?![\w>])", lambda name: names.get(name[0], name[0]), text)


# fmt: off
DOCUMENTS = {
    "html without end tags": ("e a b", HTML),
    "html in capitals": ("e a b", HTML.replace("<t", "<T").replace("</table", "</TABLE")),
    "html entities": ("ε σ b'", spelt(HTML, e="&epsilon;", a="&#963;", b="b&prime;&nbsp;")),
    "html tags in cells": ("e r_1 r^2", spelt(HTML, e='<a href="#e"><b>e</b></a>', a="<i>r</i><sub>1</sub>", b="<p>r<sup>2</sup></p>")),
    "html mathjax": ("e σ r^2", spelt(HTML, e=r"\(e\)", a=r'<span class="math-container">$\sigma$</span>',
                                      b='<span class="MathJax">r2</span><script type="math/tex">r^{2}</script>')),
    "html katex": ("e a σ", spelt(HTML, b=r'<span class="katex"><math><semantics><mi>σ</mi><annotation encoding="application/x-tex">'
                                          r'\sigma</annotation></semantics></math><span aria-hidden="true"><span>σ</span></span></span>')),
    "html mathml": ("e a r_2", spelt(HTML, b="<math>\n<msub>\n<mi>r</mi>\n<mn>2</mn></msub></math>")),
    "html in a layout table": ("e a b", f"<table><tr><td><a href=x>Home</a><td>Links<tr><td>Menu<td><p>Here:</p>{HTML}</table>"),
    "html beside other tables": ("e a b", "<html><body><table><tr><th>x<th>e<th>a<th>b<tr><th>order<td>1<td>2<td>2</table>"
                                          f"<!-- {HTML} --><script>var t = '<table><tr><td>' + [[0, 1], [1, 0]]</script>{HTML}"
                                          "<table><tr><td>Previous<td>Next</table><p>1 < 2 &amp; so on"),
    "html captions on the axes": ("e a b", "<table><tr><td colspan=2 rowspan=2>x*y<th colspan=3>y<tr><th>e<th>a<th>b"
                                           "<tr><th rowspan=3>x<th>e<td>e<td>a<td>b<tr><th>a<td>a<td>a<td>a<tr><th>b<td>b<td>b<td>b</table>"),
    "html merged products": ("e a b", HTML.replace("<td>a<td>a<td>a", "<td colspan=3>a")),
    "html from pandas": ("e a b", '<div><style scoped>th { color: red }</style><table border="1"><thead><tr><th></th><th>e</th><th>a</th><th>b</th></tr></thead><tbody>'
                                  + "".join(f"<tr>\n<th>{x}</th>\n" + "".join(f"<td>{y if x == 'e' else x}</td>\n" for y in "eab") + "</tr>" for x in "eab")
                                  + "</tbody></table><p>3 rows × 3 columns</p></div>"),
    "html from word": ("e a b", spelt(HTML, **{x: f"\n  <p class=MsoNormal><span\n  lang=EN>{x}<o:p></o:p></span></p>\n  " for x in "eab"})),
    "html with a pre": ("e a b", f"<p>My table:</p>\n<pre><code>{GRID}</code></pre><p>Is it a group?</p>"),
    "html with line breaks": ("e a b", "<div>" + GRID.replace(" ", "&nbsp;").replace("\n", "<br>") + "</div>"),
    "html with an array": ("e a b", f"<p>Take $a < b$ and $${ARRAY.replace('&', '&amp;')}$$</p>"),
    "html in markdown": ("e a b", f"# Groups\n\nThe group <a> is cyclic, and **this** is not:\n\n{HTML}\n\n- a\n- b\n"),
    "mathml table": ("e a b", "<math><mtable>" + "".join("<mtr>" + "".join(f"<mtd><mi>{x}</mi></mtd>" for x in row) + "</mtr>"
                                                         for row in ("*eab", "eeab", "aaaa", "bbbb")) + "</mtable></math>"),
    "wiki": ("e a b", f"== Table ==\nThe [[monoid]] {{{{math|M}}}} has [[Cayley table|this table]]:\n{WIKI}[[Category:Algebra]]"),
    "wiki markup": ("e σ r^2", spelt(WIKI, e="style=\"background:#ddd\" | '''e'''", a=r"<math>\sigma</math>", b="{{math|''r''<sup>2</sup>}}")),
    "wiki inside a layout": ("e a b", f"{{|\n|-\n| valign=top |\n{WIKI}| Some [[text]]\n|}}"),
    "typst": ("e σ r^2", "= Notes\n#figure(table(\n  columns: (auto,) * 4, align: center, // four\n  table.header([$dot$], [*e*], $sigma$, [$r^2$]), table.hline(),\n"
                         "  [e], [e], $sigma$, $r^(2)$,\n  $sigma$, $sigma$, $sigma$, $sigma$,\n  $r^2$, $r^2$, $r^2$, $r^2$,\n), caption: [It])"),
    "notebook with a frame": ("e a b", notebook(["import pandas as pd\nframe = pd.read_csv('t.csv')\nframe",
                                                 {"data": {"text/plain": ["   e a\ne e ..."], "text/html": [HTML], "image/png": "AAAA"}}])),
    "notebook that prints its list": ("0 1 2", notebook([f"t = {LIST}\nprint(t)", {"text": [LIST + "\n"]}], ["np.array(t)", {"data": {"text/plain": f"array({LIST})"}}])),
    "notebook with markdown": ("e a b", notebook([MARKDOWN], ["x = 1 + 1\nprint(x)", {"text": "2\n"}])),
    "group explorer": ("0 1 2", '<!DOCTYPE g [<!ENTITY x "9">]><group><name><mrow><mi>&Zopf;</mi></mrow></name><notes><p>A note</p></notes>\n'
                                "<multtable>\n<row> 0 1 2 </row>\n<row>\n1 1 1\n</row><row>2 2 2</row></multtable></group>"),
    "uacalc": ("0 1 2", "<operations><op><opName>inv</opName><arity>1</arity><opTable><row>0,1,2</row></opTable></op><op><opName>m</opName>"
                        '<arity>2</arity><opTable><row r="[0]">0,1,2</row><row r="[1]">1,1,1</row><row r="[2]">2,2,2</row></opTable></op></operations>'),
    "tabularx": ("e a b", r"\begin{tabularx}{\linewidth}{X|XXX} " + ROWS + r" \end{tabularx}"),
    "tabu to a width": ("e a b", r"\begin{tabu} to 0.5\textwidth {X[c]|X|X|X} " + ROWS + r" \end{tabu}"),
    "tblr": ("e a b", r"\begin{tblr}{colspec={c|ccc}, hline{2}} " + ROWS + r" \end{tblr}"),
    "nicetabular": ("e a b", r"\begin{NiceTabular}{cccc}[hvlines] " + ROWS + r" \end{NiceTabular}"),
    "longtable": ("e a b", r"\begin{longtable}[c]{@{}l|lll@{}} \toprule " + ROWS.replace(r"\hline", r"\midrule\endhead") + r"\\ \bottomrule \end{longtable}"),
    "bordermatrix": ("e a b", r"$\bordermatrix{ & e & a & b \cr e & e & a & b \cr a & a & a & a \cr b & b & b & b \cr}$"),
    "macros that are needed": ("e a b", r"\newcommand{\h}[1]{\textbf{#1}} \def\rowend{\\ \hline}" + "\n"
                                        r"\begin{tabular}{c|ccc} & \h{e} & \h{a} & \h b \rowend \h{e} & e & a & b \rowend a & a & a & a \rowend b & b & b & b \end{tabular}"),
    "a macro with an argument": ("e a b", r"\newcommand{\el}[1]{\mathsf{#1}}" + spelt(ARRAY, e=r"\el{e}")),
    "a macro with two": ("e_1 a b", r"\def\el#1#2{#1_{#2}}" + spelt(ARRAY, e=r"\el e1")),
    "a macro with an option": ("e_0 a_1 b", r"\newcommand\el[2][0]{#2_#1}" + spelt(ARRAY, e=r"\el{e}").replace("& a", r"& \el[1]{a}").replace(" a &", r" \el[1]{a} &")),
    "a macro for a font": ("e a b", r"\newcommand{\el}{\mathsf}" + spelt(ARRAY, e=r"\el{e}")),
    "a macro that is not defined": (r"\el{e} a b", spelt(ARRAY, e=r"\el{e}")),
    "macros that are not": (r"\one a b", r"\newcommand{\one}{\mathbf{1}}" + spelt(ARRAY, e=r"\one")),
    "array in a comment": ("e a b", "% " + ARRAY.replace("b & b", "a & a") + f"\nAbout 50% of it: ${ARRAY}$"),
    "array after aligned equations": ("e a b", r"\begin{eqnarray} x*x &=& x \end{eqnarray} \begin{array}{rcl} a*b &=& a \\ b*a &=& b \end{array}" + ARRAY),
    "array beside permutations": ("e a b", r"$a = \left(\begin{array}{ccc} 1&2&3 \\ 2&3&1 \end{array}\right)$, $b = \begin{pmatrix} a&b&e \\ b&e&a \end{pmatrix}$ " + ARRAY),
    "array beside cases": ("e a b", r"$f(x) = \left\{\begin{array}{ll} 0 & \text{if } x \in H \\ 1 & \text{otherwise}\end{array}\right.$ " + ARRAY),
    "array beside characters": ("e a b", ARRAY + r"\begin{array}{c|ccc} & e & a & b \\ \chi_1 & 1 & 1 & 1 \\ \chi_2 & 1 & -1 & 0 \\ \chi_3 & 1 & 0 & 0 \end{array}"),
    "array with a rule of dashes": ("e a b", r"\begin{matrix} * & | & e & a & b \\ - & + & - & - & - \\ e & | & e & a & b \\ a & | & a & a & a \\ b & \mid & b & b & b \end{matrix}"),
    "markdown beside a matrix": ("e a b", "It acts by $\\begin{pmatrix} 0 & 1 \\\\ 1 & 0 \\end{pmatrix}$ or [[0, -1], [1, 0]].\n\n" + MARKDOWN),
    "markdown beside other tables": ("e a b", "| Name | Points |\n|---|---|\n| Ann | 3 |\n| Bo | 4 |\n\n" + MARKDOWN
                                              + "\n| x | e | a | b |\n|---|---|---|---|\n| order | 1 | 2 | 2 |\n\n| x | x*x |\n|-|-|\n| e | e |\n| a | a |\n| b | b |"),
    "markdown with bullets at once": ("e a b", MARKDOWN + "* e a b\n* a b\n- e\n- a\n1. e\n2. a\n"),
    "markdown in a bullet": ("e a b", "1. Look at this:\n\n" + "".join(f"    {line}\n" for line in MARKDOWN.splitlines()) + "2. Is it a group?"),
    "remarks like keys": ("e a b", f"Elements: the three of them\n{GRID}\nIdentity: e is the identity\nInverses: a and b have none\ninverse(e) = e\nSource: Gallian 2010\nUniverse: finite sets"),
    "sentences that use the names": ("e a b", f"Let e a and b be given.\n\n{GRID}a is idempotent\nb is too, and a*b = a, b*a = b.\ne e e, as they say.\nLet f: G -> H be a map."),
    "a record and a list nearby": ("e a b", f'{{"author": "me", "tags": [["a", "b"], ["c"]]}}\nThe orbits are [[1, 2], [3]].\n{GRID}'),
    "caption beside a grid": ("e a b", "          y\n    * | e a b\n    e | e a b\n x  a | a a a\n    b | b b b"),
    "captions in a sheet": ("e a b", ",,second,,\n,*,e,a,b\nfirst,e,e,a,b\n,a,a,a,a\n,b,b,b,b"),
    "full stop in a grid": ("e a b", GRID.rstrip() + "."),
    "full stop apart": ("e a b", GRID.rstrip() + " ."),
    "full stop in csv": ("e a b", "*,e,a,b\ne,e,a,b\na,a,a,a\nb,b,b,b."),
    "full stop in an array": ("e a b", ARRAY.replace(r"b \end", r"b. \\ \hline \end")),
    "words as names": ("one two six", "Here is the table for the three words.\n    one two six\none one two six\ntwo two two two\nsix six six six\nThat is all there is."),
    "a letter in the corner": ("e a b", "m e a b\ne e a b\na a a a\nb b b b"),
    "grid in a docstring": ("e a b", f'def product(x, y):\n    """The table:\n\n    {GRID}    """\n    return TABLE[x][y]\n'),
    "grid in comments": ("e a b", "".join(f"// {line}\n" for line in GRID.splitlines()) + "int n = 3;"),
    "grid in a block comment": ("e a b", "/**\n" + "".join(f" * {line}\n" for line in GRID.splitlines()) + " */"),
    "grid in a mail of a mail": ("e a b", "".join(f"> > {line}\n" for line in GRID.splitlines())),
    "grid beside an old one": ("e a b", "# * | e a\n# e | e a\n# a | a e\n" + GRID),
    "org mode": ("e a b", "* Heading\n#+NAME: t\n" + MARKDOWN.replace("|---|---|---|---|", "|---+---+---+---|")),
    "restructured text": ("e a b", "Title\n=====\n\n== = = =\n\\* e a b\n== = = =\ne  e a b\na  a a a\nb  b b b\n== = = =\n"),
    "gap with other lists": ("1 2 3", "gap> Orbits(G);\n[ [ 1, 2 ], [ 3 ] ]\ngap> m := [[1,2],[3,4]];;\ngap> MultiplicationTable(G);\n"
                                      "[ [ 1, 2, 3 ], [ 2, 2, 2 ], [ 3, 3, 3 ] ]\ngap> Size(G);\n3\ngap> info;\nrec( gens := [ [ 2, 1 ] ], size := 3 )"),
    "python with other lists": ("0 1 2", f"import itertools\nPAIRS = [[0, 1], [1, 2], [0, 2]]\nop = {LIST}\nSETTINGS = {{'n': 3}}\nprint(op[op[0][1]][2])"),
    "table under another key": ("e a b", json.dumps({"monoid": {"elements": [*"eab"], "op": SHAPE, "tags": ["small"]}})),
    "c array": ("0 1 2", "#include <stdio.h>\nint mul[3][3] = {\n  {0, 1, 2}, /* e */\n  {1, 1, 1},\n  {2, 2, 2}\n};"),
    "julia matrix": ("1 2 3", "julia> t = [1 2 3\n            2 2 2\n            3 3 3]\n3×3 Matrix{Int64}:\n 1  2  3\n 2  2  2\n 3  3  3"),
    "yaml rows": ("1 2 3", "name: left\ntable:\n  - [1, 2, 3]\n  - [2, 2, 2]\n  - [3, 3, 3]"),
    "dict of pairs": ("e a b", "op = " + str({(x, y): y if x == "e" else x for x in "eab" for y in "eab"})),
    "dict of number pairs": ("0 1 2", str({(x, y): SHAPE[x][y] for x in range(3) for y in range(3)})),
    "list in a cell": ("0 1 2", f'id;table;note\n7;"{LIST}";left zeros'),
    "mace4 cooked": ("0 1 2", "% Interpretation of size 3\n\ne = 0.\n\n" + "".join(f"*({x},{y}) = {SHAPE[x][y]}.\n" for x in range(3) for y in range(3)) + "\nf(0) = 0.\n"),
    "mace4 raw": ("0 1 2", "% Interpretation of size 3\n\n% Function * / 2 : \n\n  0  1  2\n  1  1  1\n  2  2  2\n\n% Relation R / 2 : \n\n  0  1  0\n  0  1  0\n  0  1  0\n"),
    "mace4 portable": ("0 1 2", f'[\n [3,\n [ "=(number,1)" ],\n [\n ["function", "e", 0, 0],\n ["function", "*", 2,\n {LIST} ]]]]'),
    "mace4 tabular": ("0 1 2", " ' :\n     0 1 2\n   -------\n     0 1 2\n\n * :\n   | 0 1 2\n --+------\n 0 | 0 1 2\n 1 | 1 1 1\n 2 | 2 2 2\n"),
    "mace4 xml": ("0 1 2", '<interp size="3"><op2 type="function"><sym><![CDATA[*]]></sym>'
                           + "".join(f"<row><i>{x}</i>" + "".join(f"<v>{z}</v>" for z in row) + "</row>" for x, row in enumerate(SHAPE)) + "</op2></interp>"),
    "mace4 tex": ("0 1 2", "\\begin{table}[H]  \\centering % size 3\n\\begin{tabular}{r|rrr}\n*: & 0 & 1 & 2\\\\\n\\hline\n"
                           "  0 & 0 & 1 & 2 \\\\\n  1 & 1 & 1 & 1 \\\\\n  2 & 2 & 2 & 2\n\\end{tabular}\n\\end{table}"),
    "mace4 in a question": ("0 1 2", "Mace4 gave me\n\n    interpretation(3, [function(*(_,_), [0,1,2,1,1,1,2,2,2])])\n\nbut is x*y = y*x?"),
    "equations with remarks": ("e a b", "We are given these:\n1. e*e = e (the identity)\n2. e*a = a*e = a, since e is the identity\n3) e*b = b*e = b -- likewise\n"
                                        "- a*a = a*b = a  // a absorbs\n(iv) b*a = b [by Exercise 3]\nFinally, b*b = b holds as well."),
    "equations in a paragraph": ("e a b", "Let S = {e, a, b}. Define e*e = e, e*a = a*e = a*a = a*b = a and e*b = b*e = b*a = b*b = b. Is it a group?"),
    "array that lost its ampersands": ("e a b", ARRAY.replace("&", "")),
    "wiki with a negative cell": ("e a -1", spelt(WIKI, b="-1").replace("| -1 ||", "|-1 ||")),
    "lists beside numbers in a sheet": ("0 1 2", f'3,"{LIST}"\n3,none'),
    "equations in an array": ("e a b", r"\begin{array}{lcl} e*e &=& e \\ e*a = a*e = a*a = a*b &=& a \quad \text{(given)} \\ e*b = b*e = b*a = b*b &=& b \end{array}"),
    "names listed under any name": ("e a b", "G = ['e', 'a', 'b']\nT = [['e', 'a', 'b'], ['a', 'a', 'a'], ['b', 'b', 'b']]"),
    "html struck out": ("e a b", HTML.replace("<td>e", "<td><del>b</del>e<span style='display:none'>0</span>")),
    "markdown struck out": ("e a b", MARKDOWN.replace("| e | e |", "| e | ~~b~~ e |")),
    "latex struck out": ("e a b", ARRAY.replace("e & e &", r"e & \cancel{b} e &")),
    "equations with a citation": ("e a b", "Source: a book\ne*e = e, e*a = a*e = a*a = a*b = a, e*b = b*e = b*a = b*b = b"),
    "equations with a degree sign": ("e a b", "e°e = e, e°a = a°e = a°a = a°b = a, e ° b = b°e = b°a = b°b = b"),
}

NO_TABLE = {
    "prose": ("I have a group of order three, but I lost its table.\nIt is abelian, and it is cyclic.\nIs it simple?", "in this text"),
    "prose with an equation": ("Let G be a group in which x*y = y*x for all x and y.\nShow that f: G -> G is a morphism.", "in this text"),
    "prose with a product": ("My notes are lost.\nWe have a*b = c.\nWhat next?", "in this text"),
    "the same line again": ("the cat sat on the mat\n" * 9, "in this text"),
    "bullets": ("- a\n- b\n- c\n\n* a b\n* b a\n* a a", "in this text"),
    "mace4 input": ("assign(domain_size, 3).\nformulas(sos).\n0 * 0 = 1.\nend_of_list.", "input file for Mace4"),
    "mace4 without a model": ("====== Mace4 ======\nformulas(sos).\n0 * 0 = 1.\nend_of_list.\nExiting with failure.", "holds no model"),
    "python": ("def mul(a, b):\n    c = a*b\n    return c % 3\n", "source code"),
    "haskell": ("data T = E | A\nmul :: T -> T -> T\nmul E x = x\nmul x E = x\nmul A A = E", "source code"),
    "coq": ("Definition mul x y := match x, y with\n | e, e => e\n | e, a => a\n | a, e => a\n end.", "source code"),
    "relations": ("a^4 = e\nb^2 = e\nba = a^3b", "presentation"),
    "long words": ("f: A -> B\ng: B -> A\nf*g*f = f", "`brandt make FILE`"),
    "presentation": ("G = <a, b | a^2 = b^3 = 1, ab = ba>", "presentation"),
    "page": ("<html><body><table><tr><td>Home<td>About<tr><td>News<td>Contact</table></body></html>", "other kinds"),
    "picture": ("Is this a group?\n\n![table](table.png)", "picture"),
    "settings": ('{"name": "x", "version": [1, 2]}', "in this text"),
    "cells that touch": ("012\n111\n222", "put spaces"),
    "triples": ("(a,a,a)\n(a,b,b)\n(b,a,b)\n(b,b,a)", "triples"),
    "presentation on two lines": ("Let\n$$G = \\langle r,s \\mid r^{3} = s^2 = 1,\n srs = r^{-1} \\rangle.$$", "presentation"),
    "labels on the right": ("a b | *\n----+--\na b | a\nb a | b", "header"),
    "a rotation": (r"\begin{pmatrix} \cos t & -\sin t \\ \sin t & \cos t \end{pmatrix}", "other kinds"),
}
# fmt: on


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_the_table_is_found_in_its_document(kind):
    names, text = DOCUMENTS[kind]
    assert read(text)[0] == [Table(names.split(), SHAPE)]


@pytest.mark.parametrize("kind", NO_TABLE)
def test_a_text_without_a_table_is_called_what_it_is(kind):
    text, seems = NO_TABLE[kind]
    with pytest.raises(InputError, match="no table was found") as caught:
        read(text)
    assert seems in caught.value.cause


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (
            "<html>\n<p>One<br>two</p>\n" + HTML.replace("<tr>", "\n<tr>").replace("<td>b</t", "<td>b<td>b</t"),
            "line 7: ",
        ),
        ("Text\n" + ARRAY.replace(r"\\", "\\\\\n").replace("a & a & a & a", "a & a & a & a & a"), "line 4: "),
        (notebook(["x"], ["Look:\n\n" + GRID.replace("a a a", "a a a a")]), "line 5: in cell 2, "),
    ],
)
def test_a_fault_is_placed_in_the_file(text, place):
    with pytest.raises(InputError, match=f"^{place}"):
        read(text)


def test_a_file_of_mixed_formats_gives_all_its_tables():
    tables = [Table([f"{x}{k}" for x in "eab"], SHAPE, [0], inverse=[0, UNKNOWN, 2]) for k in range(7)]
    formats = ["latex", "grid", "csv", "json", "markdown", "html", "gap"]
    for turn in range(len(formats)):
        text = "\n".join(map(dumps, tables, formats[turn:] + formats[:turn]))
        assert read(text) == (tables, "")
    assert len(read(f"{GRID}\n{LIST}\n\n{WIKI}\n{ARRAY}\n\n0 1\n1 0\n\nx*x = y*y = x\nx*y = y*x = y")[0]) == 6


@pytest.mark.parametrize(
    ("aside", "what"),
    [
        ("The swap is [[0, 1], [1, 0]] here.", "a list"),
        (r"$\begin{pmatrix} 0&1 \\ 1&0 \end{pmatrix}$", "a matrix"),
        ("x*x = y\nx*y = z\ny*y = x", "equations"),
        ("[[0, 1], [1, 7]]", "a list"),
    ],
)
def test_what_may_be_a_table_is_not_passed_over_in_silence(aside, what):
    tables, notes = read(f"{GRID}\n{aside}")
    assert (len(tables), notes.partition(";")[0]) == (1, f"line 6: passed over {what}")


def test_equations_that_repeat_the_table_are_no_other():
    assert read(f"{GRID}\na*a = a\na*b = a\nb*a = b\nb*b = b") == (parse(GRID), "")


@pytest.mark.parametrize(
    "text",
    [
        "n p q\np q n\nq n p",
        "n,p,q\np,q,n\nq,n,p.",
        r"\begin{pmatrix} n&p&q \\ p&q&n \\ q&n&p \end{pmatrix}",
        "n | p q\np | q n\nq | n p",
        str([[*"npq"], [*"pqn"], [*"qnp"]]),
    ],
)
def test_a_whole_square_without_a_border_is_read(text):
    (table,), notes = read(text)
    assert (table.elements, drawn(table), "no border" in notes) == (("n", "p", "q"), "n p q/p q n/q n p", True)


def test_a_square_of_numbers_may_name_its_elements():
    (table,), _ = read("1 3 5 7\n3 1 7 5\n5 7 1 3\n7 5 3 1")
    assert (table.elements, table.product[1].tolist()) == (("1", "3", "5", "7"), [1, 0, 3, 2])


@pytest.mark.parametrize(
    ("text", "product"),
    [
        ("n p q\np\nq", "n p q/p . ./q . ."),
        ("e a b\na ? e\nb ? ?", "e a b/a ? e/b ? ?"),
        ("e a b\na a a\nb b b", "e a b/a a a/b b b"),
        ("o,u,v\nu,,\nv,,u", "o u v/u . ./v . u"),
        ("| 1 | r | s |\n|-|-|-|\n| r | s | |\n| s | | |", "1 r s/r s ./s . ."),
        ("p q n\nq n p\nn p q", "p q n/q n p/n p q"),
        ("0 1 2\n1 1 1\n2 2 2", "0 1 2/1 1 1/2 2 2"),
        ("[['e', 'a'], ['a', '?']]", "e a/a ?"),
    ],
)
def test_a_square_that_may_have_a_border_needs_no_header(text, product):
    with pytest.raises(InputError, match="--no-header"):
        read(text)
    assert [*map(drawn, read(text, no_header=True)[0])] == [product]


def test_no_header_is_refused_where_there_is_one():
    with pytest.raises(InputError, match="has a header"):
        read(GRID, no_header=True)


@pytest.mark.parametrize(
    ("text", "marks"),
    [
        ("*,p,q\np,p,q\nq,q,*", ["*"]),
        ("+ | p q\np | p q\nq | q (1)", ["(1)"]),
        (r"\begin{array}{c|cc} & p & q \\ p & p & q \\ q & q & \boxed{1} \end{array}", ["1"]),
        ("[[0, 1], [1, -1]]", ["-1"]),
        ("[[0, 1], [1, x]]", ["x"]),
        ("0 1\n1 *", ["*"]),
    ],
)
def test_a_mark_of_ones_own_is_a_stray_until_it_is_named(text, marks):
    assert [*read(text)[0][0].strays] == marks
    (table,), _ = read(text, unknown=marks)
    assert (table.product.tolist(), table.strays) == ([[0, 1], [1, UNKNOWN]], ())


def test_unknown_zero_counts_from_one():
    assert [*map(drawn, read("[[1, 0], [0, 0]]", unknown=["0"])[0])] == ["1 ?/? ?"]


def test_a_zero_is_dropped():
    text = "* | z a b\nz | z z z\na | z a z\nb | z z b"
    assert read(text, zero="z") == ([Table("ab", [[0, UNDEFINED], [UNDEFINED, 1]])], "")
    assert "no zero" in read(text, zero="a")[1]
    with pytest.raises(InputError, match="none of the elements z a b"):
        read(text, zero="0")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("gap> T;\n[ [ 1, 1 ], [ 1, 1 ] ]", ("1", "2")),
        ("T := [ [ 1, 1 ], [ 1, 1 ] ];", ("1", "2")),
        ("[[1, 1], [1, 1]]\n[[0, 1], [1, 0]]", ("0", "1")),
        ("1 1\n1 1\n\n1 2\n2 1", ("1", "2")),
    ],
)
def test_the_surroundings_tell_the_base(text, names):
    assert read(text)[0][0].elements == names


def test_tables_that_disagree_tell_no_base():
    with pytest.raises(InputError, match="--base"):
        read("[[1, 1], [1, 1]]\n[[0, 1], [1, 0]]\n[[1, 2], [2, 1]]")


@pytest.mark.parametrize(("p", "q"), [("id_p", "id_q"), ("idP", "idQ"), ("1P", "1Q"), ("ID_P", "identityQ")])
def test_declared_identities_are_taken(p, q):
    (table,), notes = read(f"{p} :: P -> P\n{q} :: Q -> Q\nu :: P -> Q\nv :: Q -> P\nu;v = {p}\nv;u = id_Q")
    assert drawn(table) == f"{p} - u -/- {q} - v/- u - {p}/v - {q} -"
    assert "taken for the identities" in notes


def test_listed_names_give_the_order_of_the_rows():
    square = "\nT = [['b', 'a', 'e'], ['a', 'e', 'b'], ['e', 'b', 'a']]"
    (table,), notes = read("names = ['a', 'e', 'b']" + square)
    assert (table.multiply("a", "a"), table.multiply("e", "b")) == ("b", "b")
    assert "order of the list" in notes
    with pytest.raises(InputError, match="more than one order"):
        read("names = ['a', 'e', 'b']\nothers = ['e', 'a', 'b']" + square)


def test_one_element_with_a_stray_product_is_not_lost():
    stray = r"\matrix{ & a \cr a & z}"
    assert [drawn(table) for table in read(f"The orbits are [[1, 2], [3]].\n{stray}\n{stray}")[0]] == ["z", "z"]


def test_identities_may_be_listed_among_the_arrows():
    assert read("Morphisms: f : X → Y, 1_X, 1_Y")[0] == read("f: X -> Y")[0]
    assert read("f: X -> Y\ng: Y -> X\ng*f = 1")[0] == read("f: X -> Y\ng: Y -> X\ng*f = id_Y")[0]


@pytest.mark.parametrize("square", ["0 1 2\n1 2 0\n2 0 1\n", "1 2 3\n2 3 1\n3 1 2\n"])
def test_a_square_may_have_its_size_above_it(square):
    assert read("3\n" + square) == read("3 3\n" + square) == read(square)
    assert read(f"2\n0 1\n1 0\n3\n{square}")[0] == read(f"0 1\n1 0\n\n{square}")[0]


@pytest.mark.parametrize("line", ["a*x = x for all x", "a*b = b?", "a*b = a but b*a ≠ a"])
def test_a_rule_a_question_or_a_denial_gives_no_product(line):
    with pytest.raises(InputError, match=r"line 2: .*no single product"):
        read(f"a*a = a\n{line}\nb*b = b\n")


def test_a_bgroid_row_may_start_with_a_stray():
    assert drawn(read("2 1\n1 1\n1 1\n0 0\n1 2\nz 1")[0][0]) == "1 2/z 1"


@pytest.mark.parametrize("space", [" ", "  ", "\t", " \n"])
def test_bgroid_numbers_may_have_any_white_space_between_them(space):
    n = 40
    product = [[(x + 2 * y) % n for y in range(n)] for x in range(n)]
    table = Table([str(x + 1) for x in range(n)], product, [0], [0] * n, [0] * n, [0] * n)
    assert read(space.join(dumps([table] * 2, "bgroid").split()), format="bgroid")[0] == [table] * 2


def test_a_corner_that_suggests_the_transpose_is_noted():
    assert "the row is the left factor" in read(GRID.replace("*", "y\\x"))[1]


def test_haskell_composes_with_a_dot():
    assert read("f :: A -> B\ng :: B -> A\ng . f = id_A")[0] == read("Arrows: f: A -> B, g: B -> A\nf*g = id_A")[0]


def test_a_fault_is_not_hidden_by_a_table_on_its_line():
    with pytest.raises(InputError, match="2 entries"):
        read(f"[{LIST}, [[0, 1, 2], [1, 1, 1], [2, 2]]]")


def test_a_long_text_is_read_as_a_short_one():
    prose = "Some notes on groups, and the like.\n\n- one\n- two\n\n" * 2500
    assert read(prose.join([GRID, HTML, "units: e\n" + MARKDOWN]))[0] == [*parse(GRID) * 2, Table("eab", SHAPE, [0])]


def test_an_arrow_that_may_be_idempotent_stays_one():
    (table,), notes = read("e_P: P -> P")
    assert (table.elements, "were added" in notes) == (("id_P", "e_P"), True)


def test_the_ring_is_noted_where_it_reverses():
    (table,), notes = read("a∘b = a")
    assert (drawn(table), "reverses" in notes) == (". ./a .", True)
    assert read(GRID.replace("*", "∘"))[1] == ""


def test_macros_and_entities_do_not_grow():
    bomb = "".join(f"\\def\\m{x}{{{f'{chr(92)}m{y}' * 9}}}" for x, y in zip("abcdefghi", "bcdefghia", strict=True))
    assert read(bomb + ARRAY.replace(r"b \end", r"\ma \end"))[0][0].strays == (r"\ma",)
    with pytest.raises(InputError, match="not expanded"):
        read('<!DOCTYPE g [<!ENTITY r "0">]><multtable><row>&r;</row></multtable>')


PROSE = [
    "Is this a group?", "Let S = {a, b, c} and define * as below.", "a is the identity", "- a\n- b", "1. a\n2. b",
    "* one\n* two", "We have a*b = b*a = c.", "Note: see [[Cayley table]].", "gap> Size(G);\n4", "# Heading",
    "The orbits are [[1, 2], [3]].", r"$\begin{pmatrix} 0 & 1 \\ 1 & 0 \end{pmatrix}$", "rec( size := 3 )", "a b",
    "Source: a book", "Identity: it is a", "| x | order |\n|---|---|\n| a | 1 |\n| b | 2 |", "f: G -> H", "1 2 3",
    "It costs $5, or 50% less.", 'He said "a, b', "<b>Bold</b> and <i>a</i>", "a, b, c", "...", "a < b & c > d", "7",
]  # fmt: skip
NAMES = ["a b c d", "e r s t", "0 1 2 3", "1 2 3 4", "one two six ten", "r_0 r_1 s_0 s_1", "1 -1 i -i", "x y z w"]


def laid_out(rows, start, before, between, after, end):
    return start + "".join(before + between.join(row) + after for row in rows) + end


CONTAINERS = [
    lambda rows: laid_out(rows, "", "", " ", "\n", ""),
    lambda rows: laid_out([[row[0], " ".join(row[1:])] for row in rows], "", "", " | ", "\n", ""),
    lambda rows: laid_out([rows[0], ["---"] * len(rows), *rows[1:]], "", "| ", " | ", " |\n", ""),
    lambda rows: laid_out(rows, "", "", ",", "\n", ""),
    lambda rows: laid_out(rows, "", "", "\t", "\n", ""),
    lambda rows: laid_out(rows, r"$$\begin{array}{c|ccc}", "", " & ", r" \\ ", r"\end{array}$$"),
    lambda rows: laid_out(rows, "<table>", "<tr><td>", "<td>", "\n", "</table>"),
    lambda rows: laid_out(rows, "{|\n", "|-\n| ", " || ", "\n", "|}"),
    lambda rows: json.dumps({"elements": rows[0][1:], "product": [row[1:] for row in rows[1:]]}),
]


@settings(max_examples=200)
@given(st.data())
def test_a_table_in_any_prose_is_read_rightly(data):
    names = data.draw(st.sampled_from(NAMES)).split()[: data.draw(st.integers(2, 4))]
    n = len(names)
    product = data.draw(st.lists(st.lists(st.integers(UNKNOWN, n - 1), min_size=n, max_size=n), min_size=n, max_size=n))
    table = Table(names, product)
    rows = [["*", *names], *([name, *map(table.text, row)] for name, row in zip(names, product, strict=True))]
    # The line `1 2 3` three times would be a table too.
    above, below = (data.draw(st.lists(st.sampled_from(PROSE), max_size=4, unique=True)) for _ in range(2))
    text = "\n\n".join([*above, data.draw(st.sampled_from(CONTAINERS))(rows), *below])
    assert read(notebook([text]) if data.draw(st.booleans()) else text)[0] == [table]


def test_macros_with_arguments_are_written_out_in_key_lines_too():
    (table,) = read("\\newcommand{\\el}[1]{\\mathsf{#1}}\nunits: \\el{e}\n" + spelt(ARRAY, e=r"\el{e}"))[0]
    assert (table.elements, table.units.tolist()) == (("e", "a", "b"), [0])


def test_macros_that_alone_set_names_apart_stay():
    colours = r"\newcommand{\warm}[1]{\textcolor{red}{#1}} \newcommand{\cold}[1]{\textcolor{blue}{#1}}"
    assert read(colours + spelt(ARRAY, a=r"\warm{x}", b=r"\cold{x}"))[0] == [
        Table(["e", r"\warm{x}", r"\cold{x}"], SHAPE)
    ]
