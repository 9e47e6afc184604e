"""The checker accepts no false claim. Its rules are held against every small table, and its verdicts against brute
force on claims and proofs that have been tampered with."""

import ast
import itertools
import json
import random
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import brandt
from brandt.proofs import checker
from brandt.questions import certify
from brandt.questions.complete import posed
from conftest import MODELS, ROOT, blank
from oracles import reference
from oracles.isomorphism import frozen

STORED = ROOT / "tests" / "stored"


def status(data):
    try:
        for _ in checker.replay(*checker.opened(data)):
            pass
    except checker.NoCertificate:
        return 2
    except checker.Failure:
        return 1
    return 0


def joined(claim, lines):
    return "\n".join([json.dumps(claim), *lines]).encode()


def split(data):
    first, *lines = data.decode().splitlines()
    return json.loads(first), lines


# Each rule is true of each table.

AXIOM_RULES = {
    **dict.fromkeys(["after-some", "unit-is-source", "identity-is", "own-source"], 1),
    **dict.fromkeys(["divide", "source-is-unit", "sole-unit", "neutral", "not-all-units", "some-unit"], 2),
    **dict.fromkeys(["keeps-source", "composable", "meet", "after-one", "after-both", "inverse"], 3),
    **dict.fromkeys(["cancel", "no-inverse"], 4),
    **dict.fromkeys(["associative", "quotient"], 6),
}


def values_in(lines, term):
    """For each table. A line of -1 is added, so that an undefined argument finds an undefined value."""
    n, tables = lines.shape[2], np.arange(len(lines))
    if isinstance(term, int):
        return np.full(len(lines), term)
    if term == ("identity",):
        return lines[:, n, 0]
    arguments = [values_in(lines, each) for each in term[1:]]
    line = arguments[0] if term[0] == "*" else n + ("s", "t", "inv").index(term[0])
    return np.where(np.min(arguments, axis=0) < 0, -1, lines[tables, line, arguments[-1]])


def truths_in(lines, statement):
    n = lines.shape[2]
    if statement[0] == "unit":
        return (lines[:, n] == statement[1]).any(axis=1)
    _, first, second = statement
    return values_in(lines, first) == values_in(lines, second)


def with_inverses(lines):
    """The last inverse of each element, or undefined."""
    lines, n = lines.copy(), lines.shape[2]
    lines[:, -1] = -1
    for x, y in itertools.product(range(n), repeat=2):
        lines[(lines[:, x, y] == lines[:, n, x]) & (lines[:, y, x] == lines[:, n + 1, x]), -1, x] = y
    return lines


def is_true_of_all(lines, rule):
    supposed, concluded = ([truths_in(lines, each) for each in side] for side in rule)
    return not np.all([*supposed, *np.logical_not(concluded), np.ones(len(lines), bool)], axis=0).any()


def tables_of(level, units):
    lines = with_inverses(reference.with_units(brandt.Table("abc", blank(3).product, units=units), level, ()))
    claim = checker.Claim(level, [], checker.Table([*"abc"], {}, units and [None] * len(units)))
    return lines[:: 1 + len(lines) // 2000], claim.question(3)


@pytest.mark.parametrize("units", [None, [brandt.UNKNOWN] * 2], ids=["any units", "two units"])
@pytest.mark.parametrize("level", ["semigroupoid", "category", "groupoid"])
def test_each_rule_holds_in_each_table_with_several_units(level, units):
    each_rule_holds(*tables_of(level, units))


@pytest.mark.parametrize("level", ["magma", "quasigroup", "loop", "semigroup", "monoid", "group"])
def test_each_rule_holds_in_each_table_with_one_unit(level):
    each_rule_holds(*tables_of(level, None))


def each_rule_holds(lines, question):
    rules = []
    for (name, count), is_dual in itertools.product(AXIOM_RULES.items(), (False, True)):
        for elements in itertools.product(range(3), repeat=count):
            rules += allowed(checker.by_axioms, question, name, list(elements), is_dual)
    terms = ["(0 * 1)", "((0 * 1) * inv(2))", "s(1 * 2)", "(t(0) * -1)", "inv(1)", "(2 * (2 * 2))"]
    names = {"some": 0, "one": 2, "defined": 0, "first-undefined": 0, "last-undefined": 0, "evaluate": 3, "look-up": 2}
    for text, (name, count) in itertools.product(terms, names.items()):
        for values in itertools.product(range(-1, 3), repeat=count):
            rules += allowed(checker.about_term, question, name, list(values), checker.parse(text, 3))
    rules += checker.meaning(checker.parse("((0 * 1) = inv(2))", 3), 3)
    assert len(lines) > 0
    assert len(rules) > 500
    assert [rule for rule in rules if not is_true_of_all(lines, rule)] == []


def allowed(rule, *arguments):
    try:
        return [rule(*arguments)]
    except ValueError:
        return []


def test_no_rule_of_the_axioms_is_left_out_of_that_test():
    source = ast.parse(brandt.checker_source())
    (function,) = (node for node in source.body if getattr(node, "name", "") == "by_axioms")
    names = {node.value.value for node in ast.walk(function) if isinstance(node, ast.MatchValue)}
    assert names == AXIOM_RULES.keys()


# Tampering.


def tampered_claims(claim, chance):
    """Each with what has been done to it."""
    n, tables, table = len(claim["table"]["elements"]), claim["completions"], claim["table"]
    x, y = chance.randrange(n), chance.randrange(n)
    for what, entry in (("a clue dropped", "?"), ("a clue changed", chance.choice([None, *table["elements"]]))):
        product = [list(row) for row in table["product"]]
        product[x][y] = entry
        yield what, claim | {"table": table | {"product": product}}
    for key in table.keys() - {"elements", "product"}:
        yield "a row dropped", claim | {"table": {other: table[other] for other in table if other != key}}
    for level in checker.LEVELS:
        yield "another level", claim | {"level": level}
    if tables:
        k = chance.randrange(len(tables))
        yield "a completion hidden", claim | {"completions": tables[:k] + tables[k + 1 :]}
        yield "a completion hidden", claim | {"completions": tables[:-1]}
        yield "a completion repeated", claim | {"completions": [*tables, tables[k]]}
        yield "a completion replaced", claim | {"completions": [tables[k], *tables[1:]]}
    if claim["laws"]:
        yield "a law removed", claim | {"laws": claim["laws"][:-1]}


def is_true(claim, laws):
    """By brute force."""
    table, level = brandt.as_table(claim["table"]), claim["level"]
    listed = [frozen(brandt.as_table(each).product) for each in claim["completions"]]
    return sorted(listed) == sorted(reference.completions(table, level, laws[: len(claim["laws"])]))


@settings(max_examples=80)
@given(reference.problems(), st.randoms(use_true_random=False))
def test_a_tampered_claim_holds_only_if_it_is_true(problem, chance):
    table, level, laws = problem
    assume(table.n <= 3 and not table.strays and len(reference.completions(table, level, laws)) < 40)
    claim, lines = split(certify.of_completions(posed(table, level, laws)))
    assert status(joined(claim, lines)) == 0
    for what, other in tampered_claims(claim, chance):
        if status(joined(other, lines)) == 0:
            assert is_true(other, laws), what


def tampered_lines(lines, chance):
    k = chance.randrange(len(lines))
    yield lines[:k] + lines[k + 1 :]
    yield lines[:k]
    yield [*lines[:k], lines[chance.randrange(len(lines))], *lines[k + 1 :]]
    words = lines[k].split()
    for word in ("-1", "-2", "0", "1", "2", "3", "99999", "swap", "given", "other", "law", "dual-" + words[0], ":", ""):
        at = chance.randrange(len(words))
        yield [*lines[:k], " ".join([*words[:at], word, *words[at + 1 :]]), *lines[k + 1 :]]


@settings(max_examples=60)
@given(reference.problems(), st.randoms(use_true_random=False))
def test_no_tampering_with_the_proof_hides_a_completion(problem, chance):
    table, level, laws = problem
    assume(0 < len(reference.completions(table, level, laws)) < 20)
    claim, lines = split(certify.of_completions(posed(table, level, laws)))
    false = claim | {"completions": claim["completions"][:-1]}
    assert {status(joined(false, other)) for _ in range(5) for other in tampered_lines(lines, chance)} == {1}


@pytest.mark.parametrize("stored", sorted(STORED.glob("certificate-*")), ids=lambda stored: stored.name)
def test_a_step_removed_or_a_file_cut_short_is_refused(stored):
    data, chance = stored.read_bytes(), random.Random(1)
    claim, lines = split(data)
    for k in chance.sample(range(len(lines)), 10):
        assert status(joined(claim, lines[:k] + lines[k + 1 :])) == 1
    assert {status(data[: chance.randrange(len(data) - 1)]) for _ in range(10)} <= {1, 2}


@pytest.mark.parametrize(
    "change",
    [
        {"none_up_to": 6, "counterexample": None},
        {"none_up_to": 4},
        {"level": "monoid"},
        {"level": "groupoid"},
        {"breaks": "all x ((x * x) = x)"},
        {"breaks": "associativity"},
        {"laws": ["all x ((x * x) = identity)"]},
    ],
)
def test_a_tampered_claim_about_a_counterexample_fails(change):
    claim, lines = split((STORED / "certificate-1-counterexample.cert").read_bytes())
    assert status(joined(claim | change, lines)) == 1


def test_a_swap_needs_elements_that_are_alike():
    claim, _ = split(certify.of_completions(posed(blank(2), "group")))
    none = claim | {"completions": []}
    given = none | {"table": claim["table"] | {"product": [["a", "?"], ["?", "?"]]}}
    for each, is_allowed in (
        (none, True),
        (claim, False),
        (given, False),
        (none | {"laws": ["((0 * 0) = 0)"]}, False),
        (none | {"table": claim["table"] | {"units": ["a"]}}, False),
        (none | {"table": claim["table"] | {"inverse": ["a", "?"]}}, False),
    ):
        with pytest.raises(checker.Failure) as failure:
            list(checker.replay(*checker.opened(joined(each, ["some : (0 * 0)", "swap 2 0 1"]))))
        assert ("tells these elements apart" not in failure.value.reason) == is_allowed


# Files that are no certificates.

CLAIM = {"format": 1, "level": "group", "laws": [], "table": {"elements": ["a"], "product": [["?"]]}, "completions": []}


@pytest.mark.parametrize(
    "data",
    [
        *(b"", b"\xff\xfe", b"[]", b"{}", b"[" * 100_000, b'{"format": 1, "format": 1}', b"9" * 10_000),
        *(joined(CLAIM | {key: value}, []) for key in CLAIM for value in (None, True, 2, "x", [[]], {"a": 1})),
        joined(CLAIM | {"up_to_iso": True}, []),
        joined(CLAIM | {"laws": ["__import__('os').abort()"]}, []),
        joined(CLAIM | {"laws": ["not " * 4000 + "(0 = 0)"]}, []),
        joined(CLAIM | {"laws": ["(0 = 1)"]}, []),
        joined(CLAIM | {"laws": ["exists x ((x * x) = -1)"]}, []),
        joined(CLAIM | {"level": "semigroup", "laws": ["(identity = 0)"]}, []),
        joined(CLAIM | {"level": "monoid", "table": CLAIM["table"] | {"inverse": [None]}}, []),
        *(joined(CLAIM | {"table": {"elements": ["a"], "product": [[mark]]}}, []) for mark in ("-", "", "b", [])),
        joined(CLAIM | {"table": {"elements": ["?"], "product": [["?"]]}}, []),
        joined(CLAIM | {"table": CLAIM["table"] | {"name": "a caption"}}, []),
        joined(CLAIM | {"laws": ["all x all x (x = x)"]}, []),
        joined(CLAIM | {"table": {"elements": [*map(str, range(300))], "product": []}}, []),
        joined(CLAIM | {"completions": [{}] * 10_001}, []),
    ],
    ids=lambda data: repr(data[-40:]),
)
def test_a_malformed_file_is_refused(data):
    is_about_a_listed_table = data.endswith(b'"completions": [[]]}')
    assert status(data) == (1 if is_about_a_listed_table else 2)


@pytest.mark.parametrize("what", ["bytes", "literals", "operations"])
def test_an_oversized_file_is_refused(monkeypatch, what):
    monkeypatch.setattr(checker, f"MOST_{what.upper()}", 100)
    with pytest.raises(brandt.InputError, match=f"the limit of 100 {what}"):
        brandt.verify(STORED / "certificate-1-list.cert")


def test_the_printed_checker_stands_alone_and_needs_no_assert(tmp_path):
    source = subprocess.check_output([sys.executable, "-m", "brandt_cli", "verify", "--checker"])
    (tmp_path / "checker.py").write_bytes(source)
    nodes = list(ast.walk(ast.parse(source)))
    assert not [node for node in nodes if isinstance(node, ast.Assert)]
    assert not {node.id for node in nodes if isinstance(node, ast.Name)} & {"eval", "exec", "getattr", "__import__"}
    data = (STORED / "certificate-1-list.cert").read_bytes()
    (tmp_path / "windows").write_bytes(b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n"))
    (tmp_path / "short").write_bytes(data[: data.rindex(b"resolve")])
    for file, expected in (("windows", 0), ("short", 1), (MODELS / "loop.txt", 2), ("absent", 2)):
        alone = [sys.executable, "-O", "-I", "-S", "checker.py", file]
        assert subprocess.run(alone, cwd=tmp_path, capture_output=True).returncode == expected


def test_the_words_come_from_what_was_checked_and_names_stay_text(tmp_path):
    table = brandt.Table(["\x1b[31m", "-"], [[brandt.UNKNOWN] * 2] * 2, name="a monoid")
    brandt.complete(table, "group", laws='"-" "-" = 1 & exists y y != 1', certificate=tmp_path / "c")
    assert str(brandt.verify(tmp_path / "c")).split("\n")[:3] == [
        "the certificate holds: this table has exactly 2 completions as a group",
        '  it obeys: ((("-"*"-") = 1) & exists x not (x = 1))',
        '               * | "\\u001b[31m" "-"',
    ]
