"""Nothing that a category's record says is passed over or overturned."""

import json

import pytest

import brandt

ARROWS = {"objects": ["A", "B"], "arrows": [["f", "A", "B"], ["g", "B", "A"]], "identities": {"A": "stay", "B": "rest"}}


def table(**more):
    (found,) = brandt.parse(json.dumps(ARROWS | more))
    return found


def test_a_list_that_names_arrows_under_another_key_is_refused():
    with pytest.raises(brandt.InputError, match="`relations` names arrows"):
        table(relations=["f*g = stay"])
    with pytest.raises(brandt.InputError, match="`triples` names arrows"):
        table(composition=[], triples=[["f", "g", "stay"]])
    assert table(meta={"title": "on f and g"}) == table()


def test_inverses_give_both_composites():
    assert table(inverses={"f": "g"}) == table(composition=[["f", "g", "stay"], ["g", "f", "rest"]])
    arrows = [{"name": "f", "source": "A", "target": "B", "inverse": "g"}, ["g", "B", "A"]]
    assert table(arrows=arrows) == table(inverses={"f": "g"})


@pytest.mark.parametrize("composition", [[{"first": "f", "then": "g", "result": "rest"}], {"g∘f": "rest"}])
def test_a_stated_order_is_kept_though_the_ends_suggest_the_other(composition):
    assert table(composition=composition).multiply("f", "g") == "rest"


def test_objects_are_drawn_by_their_own_names():
    assert 'label="A"' in brandt.dot(table())


def test_a_rule_of_dashes_takes_the_place_of_no_row():
    with pytest.raises(brandt.InputError):
        brandt.parse("- - -\nb b c\nd c b\nc c c")
    assert len(brandt.parse("Table 1\n0 1\n1 0\n\nTable 2\n0 1\n- -")) == 2
