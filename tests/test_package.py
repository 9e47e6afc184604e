"""The names that the package offers, and those that stored answers call for."""

import pickle
import pkgutil
import subprocess
import sys

import brandt
from brandt.levels import GOALS
from conftest import ROOT

ANSWERS = ROOT / "tests" / "stored" / "answers.pickle"
"""Answers that version 0.1.0 pickled, each with its text and its JSON."""


def test_the_public_names_exist():
    assert all(getattr(brandt, name) is not None for name in brandt.__all__)
    assert sorted(brandt.__all__) == sorted(" ".join(brandt._HOMES.values()).split())


def test_no_room_has_a_public_name():
    rooms = {module.name for module in pkgutil.iter_modules(brandt.__path__)}
    assert "questions" in rooms
    assert not rooms & set(brandt.__all__)


def test_stored_answers_load_and_say_what_they_said():
    stored = pickle.loads(ANSWERS.read_bytes())
    assert len(stored) == 18
    for answer, text, report in stored:
        assert type(answer) is getattr(brandt, type(answer).__name__)
        assert str(answer) == text
        assert report is None or report.items() <= answer.to_json().items()
        assert str(pickle.loads(pickle.dumps(answer))) == text


def test_a_stored_answer_loads_before_brandt_is_imported():
    for module, name in (("entries", "Witness"), ("questions.verdict", "Verdict")):
        pickled_class = f"cbrandt.{module}\n{name}\n.".encode()
        script = f"import pickle; print(pickle.loads({pickled_class}).__name__)"
        assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == name


def test_each_level_is_one_that_the_searches_take():
    for goal in GOALS.values():
        assert not goal.has_inverses or (goal.is_associative and goal.has_identities)
        assert "division" not in goal.axioms or goal.one_unit
