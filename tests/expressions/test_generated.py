import random
from itertools import product as tuples

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import brandt
from brandt import InputError, Stopped, make
from brandt.algebra.isomorphism import isomorphism
from brandt.direct.checker import level_of
from brandt.kernel import options
from brandt.tasks.clock import running
from oracles.samples import mistyped

MAPS = st.integers(1, 4).flatmap(
    lambda k: st.lists(st.tuples(*[st.integers(1, k)] * k), min_size=1, max_size=3, unique=True)
)


def same(a, b):
    return isomorphism(a.product, b.product) is not None


def written(maps):
    return f"<{', '.join(str(list(f)) for f in maps)}>"


def composed(f, g):
    return tuple(g[x - 1] for x in f)


@pytest.fixture
def little_room(monkeypatch):
    monkeypatch.setattr(options, "COSETS_MOST_BYTES", 400_000)


@pytest.mark.parametrize(
    ("expression", "level", "name"),
    [
        ("<(1 2 3), (1 2)>", None, "S3"),
        ("⟨(1,2,3)(4,5), ()⟩", "semigroup", "Z6"),
        ("<(123), (12)(34)>", "group", "A4"),
        ("<(0 1)(1 2)>", None, "Z3"),
        ("<(1,10), [2,1,3,4,5,6,7,8,9,10]>", None, "S3"),
        ("<a, b | a^2 = 1, b^4 = 1, ba = ab^3>", None, "D4"),
        ("<x y | x⁴, x² = y², y⁻¹xy = x'>", None, "Q8"),
        ("<r, s | r^{5} = s**2 = e, r^s = r^(-1)>", "groupoid", "D5"),
        ("<x1, x2 | x1^2, x2^3, [x1, x2]>", None, "Z6"),
        ("<i, d | i^2, d^3, id = di>", None, "Z6"),
        ("<s, t | (st)^2 = s^3 = t^5>", None, "SL(2,5)"),
        ("<a, b | a^2, b^3, (a*b)^7, [a,b]^4>", None, "PSL(2,7)"),
        ("<a, b | ab^2 = b^3a, ba^2 = a^3b>", None, "1"),
        ("<a,b,c,d,e,f,g | ab=c, bc=d, cd=e, de=f, ef=g, fg=a, ga=b>", None, "Z29"),
        ("<a, b | ab = 1, a^3 = 1>", "monoid", "Z3"),
        ("<a | a^6 = a>", "semigroup", "Z5"),
        ("action(<(1 2 3), (1 2)>)", None, "pair(3) x Z2"),
        ("action(<(2 3)>) + U(15)", None, "Z2 + pair(2) + Z2 x Z4"),
        ("f: A -> B", "groupoid", "pair(2)"),
        ("f: A -> B; g: B → A\nf*g = id_A  # an isomorphism\nf o g = 1_B", None, "pair(2)"),
        ("objects: C\nf, g: A -> B\n(f*g^-1)^3 = 1", "groupoid", "1 + pair(2) x Z3"),
        ("t: A -> A\nt;t;t = id(A)", "monoid", "Z3"),
        ("idP: P -> P\nf: P -> P\nf*f = 1P", None, "Z2"),
        ("$f: A \\to B$\n$g: B \\to A$\n$g \\circ f = 1_A$\n$f \\circ g = 1_B$", None, "pair(2)"),
        ("generators: a, b\na^2 = b^3 = e\nab = ba", None, "Z6"),
        ("objects: A B", None, "null(2)"),
        ("G = <x | x^5>.", None, "Z5"),
        (r"Let $G = \langle a,b \mid a^{4}=1, b^2=a^2, a^{b}=a^{-1}\rangle$ be a group.", None, "Q8"),
        (r"\langle a, b \mid a^3, b^2, a^{ab} = a^{-1} \rangle", None, "S3"),
        (r"$\mathbb{Z}_{2} \times S_3$", None, "D6"),
        ("ℤ₂×ℤ₁₀ x Z/3Z x Z_{7}", None, "Z2 x Z210"),
        ("Group((1,2,3), (1,2)) x Group([ (1,2) ])", None, "D6"),
    ],
)
def test_known_groups_and_groupoids(expression, level, name):
    table = make(expression, level)
    assert brandt.describe(table).name == name
    assert brandt.parse(brandt.dumps(table)) == [table]


def test_elements_are_named_by_shortest_words():
    assert make("<a | a^4 = a^2>", "monoid").elements == ("1", "a", "a^2", "a^3")
    assert make("<a, b | a^2, b^2, (ab)^5>").elements[5:] == ("aba", "bab", "(ab)^2", "(ba)^2", "(ab)^2a")
    square = make("f: A -> B\ng: B -> D\nh: A -> C\nk: C -> D\ng∘f = h*k")
    assert square.elements == ("id_A", "id_B", "id_D", "id_C", "f", "h", "g", "k", "f*g")
    assert square.multiply("h", "k") == "f*g"
    assert make(f"<{tuple(range(1, 31))}>").elements[:3] == ("1", "a", "a^2")


@pytest.mark.parametrize("relations", ["a^2, b^3, (ab)^5", "a^2, b^2, (ab)^30"])
def test_a_name_spells_its_element(relations):
    table = make(f"<a, b | {relations}>")
    for name in table.elements:
        assert brandt.evaluate(table, name.replace("a", "(a)").replace("b", "(b)")).value == name


@settings(max_examples=40)
@given(MAPS, st.sampled_from(["monoid", "semigroup"]))
def test_maps_generate_what_brute_force_finds(maps, level):
    found = {*maps, *([tuple(range(1, len(maps[0]) + 1))] if level == "monoid" else [])}
    while new := {composed(f, g) for f in found for g in maps} - found:
        found |= new
    table = make(written(maps), level)
    values = [tuple(map(int, name[1:-1])) for name in table.elements]
    assert set(values) == found
    assert np.array_equal(table.product, brandt.tabulate(values, composed).product)


@settings(max_examples=40)
@given(MAPS, st.booleans())
def test_a_category_is_recovered_from_its_cayley_graph(maps, acting):
    """Its relations say that a shortest path to x, and then a generator, is a shortest path to their product."""
    monoid = make(written(maps))
    assume(monoid.n <= 40)
    table = make(f"action({written(maps)})") if acting else monoid
    letters = {"[" + "".join(map(str, f)) + "]" for f in maps}
    generators = [x for x, name in enumerate(table.elements) if name.rpartition(".")[2] in letters]
    lines = [f"g{g}: o{table.source[g]} -> o{table.target[g]}" for g in generators]
    path = {int(unit): f"id_o{unit}" for unit in table.units}
    for x in (reached := list(path)):
        for g in generators:
            if (y := int(table.product[x, g])) in path:
                lines.append(f"{path[x]}*g{g} = {path[y]}")
            elif y >= 0:
                path[y] = f"{path[x]}*g{g}"
                reached.append(y)
    assert same(make("\n".join(lines)), table)


def test_lookaheads_do_not_change_the_result(monkeypatch):
    monkeypatch.setattr("brandt.kernel.options.COSETS_FIRST_ROOM", 4)
    monkeypatch.setattr("brandt.kernel.options.COSETS_BUDGET", 50)
    assert same(make("<s, t | (st)^2 = s^3 = t^5>"), make("SL(2,5)"))
    assert make("<a, b | a^2 = a, b^2 = b, (ab)^9 = (ba)^9>", "monoid").n == 36


@pytest.mark.parametrize(
    ("expression", "level"),
    [("<a>", None), ("<a, b | a^2, b^3, (ab)^7>", None), ("<a, b | ab = 1>", "monoid"), ("f, g: A -> B", "groupoid")],
)
def test_what_does_not_close_is_never_guessed(expression, level, little_room):
    with pytest.raises(InputError, match="did not close, so the table may be large or infinite"):
        make(expression, level)


def test_an_enumeration_is_bounded_in_work_and_time(monkeypatch):
    with pytest.raises(Stopped, match=r"did not close.*time limit"), running(0):
        make("<a | a^5>")
    monkeypatch.setattr(options, "COSETS_MOST_STEPS", 10_000)
    with pytest.raises(InputError, match="did not close"):
        make("<a | a^500>")


def test_a_wrong_enumeration_is_never_returned(monkeypatch):
    monkeypatch.setattr("brandt.expressions.generated.enumerated", lambda *_: np.array([[1, 1], [0, 0]]))
    with pytest.raises(brandt.BrandtError, match="bug"):
        make("<a | a^3>")


@pytest.mark.parametrize(
    ("rule", "function"),
    [
        ("x+y+x*y", lambda x, y: x + y + x * y),
        ("2x - y² + 3", lambda x, y: 2 * x - y**2 + 3),
        ("-x^2y * -(x - 100y)^3", lambda x, y: -(x**2) * y * -((x - 100 * y) ** 3)),
        ("x^999999999999 + y^0", lambda x, y: pow(x, 999999999999, 12) + 1),
        ("17", lambda x, y: 17),
    ],
)
def test_rules(rule, function):
    assert make(f"mod(12, {rule})").product.tolist() == [[function(x, y) % 12 for y in range(12)] for x in range(12)]


def test_opposites_and_zeros():
    table = make("opposite(F(2))")
    assert (level_of(table), table.product.tolist()) == ("monoidoid", make("F(2)").product.T.tolist())
    semigroup = make("zero(pair(2) x Z2)")
    assert (level_of(semigroup), semigroup.n, semigroup.multiply("(1,2).0", "(1,2).0")) == ("semigroupoid", 9, "0")
    assert brandt.with_zero(make("Z2")).elements == ("0", "1", "z")
    assert brandt.opposite(brandt.opposite(table)) == table


def test_an_action_is_conjugation():
    table = make("Z7 :[2] Z3")
    assert brandt.evaluate(table, "(1,0)^(0,1)").value == "(2,0)"
    assert same(make("Z3 :[2; 1] D4"), make("<a, r, s | a^3, r^4, s^2, (rs)^2, a^r = a^2, a^s = a>"))
    assert same(make("Z3 :[1] Z2"), make("Z6"))


def test_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"arrow": "\ufefff: A -> B\r\n", "c.txt": "# cyclic\n<a |\n a^3>\n", "S3": "f: A -> B"}.items():
        (tmp_path / name).write_text(text, "utf-8")
    brandt.write(make("Z2"), "z2.txt")
    assert [make(source).n for source in ("arrow", "c.txt", "S3", tmp_path / "S3", "zero(z2.txt)")] == [3, 3, 6, 3, 3]
    for source in ("arrow", "zero(z2.txt)"):
        with pytest.raises(InputError, match="expected"):
            make(source, files=False)
    with pytest.raises(InputError, match=r"z2\.txt: it holds no arrows"):
        make("z2.txt")


def test_relations_as_people_write_them(tmp_path):
    def made(text, level=None):
        (path := tmp_path / "relations.txt").write_text(text, "utf-8")
        return make(path, level)

    table = made("elements: p z q\np^2 = q\np^3 = z\n")
    assert (table.elements, table.multiply("p", "q")) == (("z", "p", "q"), "z")
    assert made("elements: e a\na^2 = a", "monoid").product.tolist() == [[0, 1], [1, 1]]
    assert made("elements: a b\na^2 = b^3 = 1\nab = ba").n == 6
    assert same(made("a^4 = e\nb^2 = e\nba = a^3b"), make("D4"))
    assert made("f: A -> A\nf*f = f  # as in M = <f | f^2 = f>\n").n == 2
    assert made("# not G = <a | a^2>\na^3 = 1").n == 3
    with pytest.raises(InputError, match="the identity may be `a` or `b`"):
        made("elements: a b\na^2 = b^2")
    with pytest.raises(InputError, match="expected a generator"):
        made("G = <a | a^2> x Z3")


@pytest.mark.parametrize(
    ("expression", "level", "message"),
    [
        ("dihedrl(4)", None, "did you mean Dn"),
        ("mod(5, x+z)", None, "character 10: expected x, y or a number but found `z`"),
        ("mod(5, __import__('os'))", None, "character 8: expected x, y"),
        ("mod(5, x^y)", None, "character 9: an exponent in a rule is a whole number"),
        ("mod(5, x" + "+x" * 300 + ")", None, "300 numbers and variables"),
        ("mod(5, " + "(" * 60 + ")", None, "50 deep"),
        ("<(1 2 1)>", None, "character 2: a point stands twice"),
        ("<(1 2000)>", None, "1,000 points"),
        ("<[1,2], [1,2,3]>", None, "character 9: this map lists 3 images"),
        ("<[1,3]>", None, "3 is no point"),
        ("<[1,1]>", "group", "no permutation"),
        ("<(1 2), (1 2 3 4 5 6 7 8)>", None, "character 1: these generate more than 10,000"),
        ("<a | a^10001>", None, "has 10,001 elements"),
        ("<a | a^999999999999>", None, "more than 100,000 letters"),
        ("<a | " + "[a," * 40 + "a" + "]" * 40 + ">", None, "more than 100,000 letters"),
        ("<a | a^2 = b>", None, "character 12: expected a generator but found `b`"),
        ("<a, a | >", None, "`a` is a generator already"),
        ("<a | a^2", None, "expected `>`"),
        ("<a | a^-1 = a>", "monoid", 'a monoid need have no inverses; for a group say level="group"'),
        ("<a | a^2 = 1>", "semigroup", "no identity"),
        ("<a | a^2>", "grup", "did you mean group"),
        ("f: A -> B\nf*f = f", None, "line 2: .*`A -> B` cannot follow `A -> B`"),
        ("f: A -> B\nf = id_A", None, "line 2: .*the same ends"),
        ("f, g: A -> A\nf g = f", None, "line 2: .*either order"),
        ("f: A -> B\nf: B -> A", None, "line 2: .*rename one"),
        ("f: A -> B\nf*g = f", None, "line 2: .*expected an arrow but found `g`"),
        ("f: A -> B", "group", "not a group"),
        ("Z8 : Z2", None, r"character 4: 3 different groups fit.*`:\[5\]`"),
        ("Z3 : Z5", None, "only trivially"),
        ("Z7 :[3] Z3", None, "character 5: these images give no action"),
        ("Z4 :[2] Z2", None, "no action"),
        ("K4 :[a] Z2", None, "images of a b under 1"),
        ("pair(2) : Z2", None, "must be groups"),
        ("SL(2,4)", None, "character 6: .*prime"),
        ("GL(999,999999)", None, "more than 10,000"),
        ("U(999999999)", None, "more than 10,000"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_errors_name_place_and_cause(expression, level, message):
    with pytest.raises(InputError, match=message):
        make(expression, level)


@pytest.mark.parametrize("expression", ["Z9", "<a | a^9>", "<(1 2 3), (3 4)>", "action(<(1 2 3)>)", "zero(Z8)"])
def test_a_smaller_limit(expression):
    with pytest.raises(InputError, match=r"\b8\b"):
        make(expression, max_size=8)
    assert make(expression, max_size=24).n > 8


PIECES = [
    *"<>|()[],;=^-+*:' \n∘²",
    "->",
    "a",
    "b",
    "x",
    "1",
    "2",
    "0",
    "Z3",
    "mod(3,",
    "zero(",
    "action(",
    "id_a",
    "f:",
]


def test_any_text_gives_a_table_or_a_message(monkeypatch):
    monkeypatch.setattr(options, "COSETS_MOST_BYTES", 10_000)
    texts = ["<a,b|a^2,b²,[a,b]>", "<(1 2),(2 3)>", "<[2,2]>", "f: a -> b\n", "Z3:[2]Z2", "mod(3,x+1)", "zero(Z3) + 1"]
    rng, made, refused = random.Random(0), set(), set()
    for _ in range(600):
        text = mistyped(rng.choice(texts), PIECES, rng)
        try:
            assert make(text, max_size=100).n <= 100
            made.add(text)
        except InputError as error:
            assert error.cause
            refused.add(text)
    assert made > set(texts)
    assert min(len(made), len(refused)) > 25


def test_tabulate():
    subsets = [set(), {1}, {2}, {1, 2}]
    assert brandt.tabulate(subsets, set.symmetric_difference).multiply("{1}", "{1, 2}") == "{2}"
    pairs = brandt.tabulate(tuples("ab", repeat=2), lambda x, y: (x[0], y[1]) if x[1] == y[0] else None)
    assert brandt.describe(pairs).name == "pair(2)"
    turns = [np.linalg.matrix_power([[0, -1], [1, 0]], k) for k in range(4)]
    assert brandt.describe(brandt.tabulate(turns, np.matmul)).name == "Z4"
    assert "not closed: 2·2 = 4" in str(brandt.describe(brandt.tabulate([1, 2], lambda x, y: x * y)))
    for elements in ([], [1, 1.0], [None], range(10**9)):
        with pytest.raises(InputError):
            brandt.tabulate(elements, max)


@pytest.mark.parametrize(
    ("text", "level", "elements"),
    [
        ("<t | t^3 = 0>", "semigroup", {"t", "t^2", "0"}),
        ("<t | 0 = t^3>", "monoid", {"1", "t", "t^2", "0"}),
        ("<a, b | aba = a, bab = b, a^2 = b^2 = 0>", "semigroup", {"a", "b", "ab", "ba", "0"}),
        ("generators: t\nt^2 = 0", "monoid", {"1", "t", "0"}),
    ],
)
def test_a_zero_in_a_presentation(text, level, elements):
    table = brandt.make(text, level)
    assert (set(table.elements), brandt.describe(table).zero) == (elements, "0")


def test_a_group_has_no_zero():
    with pytest.raises(brandt.InputError, match="a group has no zero"):
        brandt.make("<t | t^3 = 0>")
    assert brandt.make("<t | t^10 = t^0>").n == 10
