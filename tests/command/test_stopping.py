"""How a command ends when it is stopped or fails: its status, its files and its workers."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from typer.testing import CliRunner

import brandt
from brandt.errors import RunError
from brandt_cli.commands import app
from conftest import BRANDT, MODELS, blank, command

posix = pytest.mark.skipif(os.name != "posix" or not shutil.which("ps"), reason="needs ps and signals")

ENDLESS = ("classify", "9", "--as", "monoid")


def run(*words):
    return CliRunner().invoke(app, [*map(str, words)], catch_exceptions=False)


def eventually(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


def started(*arguments):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*BRANDT, *map(str, arguments)], **pipes, encoding="utf-8", start_new_session=True)


def workers(process):
    """The other living processes of its group."""
    lines = subprocess.run(["ps", "-A", "-o", "pgid=,pid=,stat="], capture_output=True, text=True).stdout
    rows = [line.split() for line in lines.splitlines()]
    return [pid for group, pid, state in rows if int(group) == process.pid != int(pid) and state[0] != "Z"]


@posix
def test_ctrl_c_prints_what_was_found():
    with started(*ENDLESS, "--json") as process:
        first = os.read(process.stdout.fileno(), 100)
        process.send_signal(signal.SIGINT)
        out, errors = process.communicate()
    report = json.loads(first.decode() + out)
    assert (process.returncode, errors) == (130, "")
    assert (report["exhaustive"], report["stopped"], report["count"]) == (False, "cancelled", len(report["tables"]))
    assert report["count"] > 0


@posix
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGTERM", 143), ("SIGKILL", -9)])
def test_a_signal_leaves_no_workers(name, status):
    with started(*ENDLESS, "--count", "--jobs", 2) as process:
        assert eventually(lambda: workers(process))
        (os.kill if name == "SIGKILL" else os.killpg)(process.pid, getattr(signal, name))
        assert (process.communicate()[1], process.returncode) == ("", status)
    assert eventually(lambda: not workers(process))


@posix
def test_sigterm_keeps_the_old_file_and_leaves_no_draft(tmp_path):
    (path := tmp_path / "list.json").write_text("mine")
    with started(*ENDLESS, "-o", path) as process:
        assert eventually(lambda: any(draft.stat().st_size for draft in tmp_path.glob(".brandt*")))
        process.terminate()
        errors = process.communicate()[1]
    assert (process.returncode, path.read_text()) == (143, "mine")
    assert sorted(os.listdir(tmp_path)) == ["list.json", "list.partial.json"]
    assert "list.partial.json" in errors
    with (tmp_path / "list.partial.json").open() as partial:
        assert brandt.check(brandt.parse(partial.readline())[0], "monoid", engine="numpy")


@pytest.mark.parametrize(("error", "status"), [(brandt.Stopped("timeout"), 3), (MemoryError(), 5)])
def test_a_partial_list_goes_beside_the_file(error, status, tmp_path, monkeypatch):
    def one_and_no_more(*arguments, each, **options):
        each(brandt.make("Z4"))
        raise error

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(brandt, "classify", one_and_no_more)
    done = run("classify", 4, "-o", "list.csv")
    assert (done.exit_code, os.listdir()) == (status, ["list.partial.csv"])
    assert "list.partial.csv" in done.stderr
    run("classify", 4, "-o", "list.csv")
    assert brandt.read("list.partial-2.csv") == brandt.read("list.partial.csv") == brandt.make("Z4")


@pytest.mark.parametrize("words", [("classify", 3), ("complete", MODELS / "case-1.2.txt")])
def test_the_output_does_not_overwrite_the_checkpoint(words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = run(*words, "-o", "kept", "--checkpoint", tmp_path / "kept")
    assert (done.exit_code, os.listdir()) == (2, [])
    assert "overwrite the checkpoint" in done.stderr


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (MemoryError(), "not enough memory"),
        (RunError("z3 gave up"), "z3 gave up"),
        (KeyError("x"), "KeyError"),
        (RecursionError(), "RecursionError"),
        (ImportError("no z3"), "cannot be loaded"),
    ],
)
def test_a_crash_is_never_a_no(error, words, monkeypatch):
    def crash(*arguments, **options):
        raise error

    monkeypatch.setattr(brandt, "complete", crash)
    done = CliRunner().invoke(app, ["complete", "-"], input=brandt.dumps(blank(2)), env={"BRANDT_TRACEBACK": ""})
    assert (done.exit_code, done.stdout, done.stderr.count("\n")) == (5, "", 1)
    assert words in done.stderr


@pytest.mark.parametrize(
    "source",
    [
        "raise ImportError('a broken install')",
        pytest.param(
            "import ctypes; ctypes.PyDLL(None).exit(1)",
            marks=pytest.mark.skipif(not os.path.exists("/etc/ld.so.conf"), reason="needs glibc"),
        ),
    ],
)
def test_a_crash_at_import_is_never_a_no(source, tmp_path):
    (tmp_path / "numpy.py").write_text(source)
    done = command("classify", 3, PYTHONPATH=os.pathsep.join([str(tmp_path), *sys.path]), BRANDT_TRACEBACK="")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (5, "", 1)


def test_a_repair_that_reaches_its_limit_is_no_finished_run(monkeypatch):
    monkeypatch.setattr("brandt.solving.repairs.turns._SEARCHING_WORK", 0)
    done = run("repair", "mod(20, x*y)", "--as", "loop", "--law", "commutative")
    assert done.exit_code == 3
    assert "a loop under `commutative`" in done.stdout
    assert "--timeout" in done.stdout


@posix
def test_a_time_limit_does_not_wait_for_a_silent_pipe():
    with subprocess.Popen([*BRANDT, "check", "-", "--timeout", "0"], stdin=subprocess.PIPE) as process:
        assert process.wait(60) == 3
