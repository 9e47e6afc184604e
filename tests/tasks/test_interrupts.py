"""Ctrl-C ends a question in KeyboardInterrupt, wherever it falls."""

import ctypes
import gc
import signal
import sys
import weakref
from contextlib import contextmanager, suppress

import pytest

import brandt
from brandt.tasks.clock import tick
from brandt.tasks.interrupts import interruptible
from conftest import MODELS, blank


def interrupt():
    signal.raise_signal(signal.SIGINT)


class Finalised:
    def __del__(self):
        interrupt()


class Argument:
    @staticmethod
    def from_param(value):
        interrupt()


def in_a_finaliser():
    Finalised()


def in_an_argument():
    function = ctypes.CFUNCTYPE(None)(lambda: None)
    function.argtypes = [Argument]
    function(1)


def swallowed():
    try:
        interrupt()
    except KeyboardInterrupt:
        return


@pytest.fixture(autouse=True)
def _pythons_own_handler():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


@pytest.mark.parametrize("place", [interrupt, in_a_finaliser, in_an_argument, swallowed])
@pytest.mark.parametrize("ticks", [False, True])
def test_it_is_not_lost(place, ticks):
    went_on = False
    with pytest.raises(KeyboardInterrupt), interruptible():
        place()
        if ticks:
            tick()
            went_on = True
    assert not went_on


def test_cleaning_up_after_it_is_not_interrupted_again():
    cleaned = False
    with pytest.raises(KeyboardInterrupt), interruptible():
        try:
            interrupt()
        finally:
            tick()
            cleaned = True
    assert cleaned


@pytest.mark.parametrize(
    "ask",
    [
        lambda: brandt.check(MODELS / "loop.txt"),
        lambda: brandt.witnesses(MODELS / "loop.txt"),
        lambda: brandt.complete(blank(2)),
        lambda: list(brandt.completions(blank(2))),
        lambda: brandt.forced(blank(2)),
        lambda: brandt.steps(blank(2)),
        lambda: brandt.repair(MODELS / "typo.txt"),
        lambda: brandt.puzzle(brandt.make("Z3")),
        lambda: brandt.classify(2, level="monoid", engine="z3"),
        lambda: brandt.counterexample("monoid", law="commutative"),
    ],
)
def test_no_question_loses_one_that_falls_in_a_finaliser(ask):
    with at_first_call(tick.__name__, Finalised), pytest.raises(KeyboardInterrupt):
        ask()


@pytest.mark.parametrize("function", ["__del__", "from_param"])
def test_it_falls_inside_z3(function):
    brandt.complete(blank(2))
    gc.collect()
    with at_first_call(function, interrupt, "z3"), pytest.raises(KeyboardInterrupt):
        brandt.complete(blank(2))


@contextmanager
def at_first_call(function, action, package="brandt"):
    def on_call(frame, event, _):
        if event == "call" and frame.f_code.co_name == function and frame.f_globals["__name__"].startswith(package):
            sys.setprofile(None)
            action()

    sys.setprofile(on_call)
    try:
        yield
    finally:
        sys.setprofile(None)


def test_what_an_interrupted_question_held_is_freed_at_once():
    held = []

    @interruptible()
    def question():
        held.append(weakref.ref(thing := Argument()))
        interrupt()
        return thing

    gc.disable()
    try:
        with suppress(KeyboardInterrupt):
            question()
        assert held[0]() is None
    finally:
        gc.enable()
