"""The examples in the README and the manual.

In a `console` block each `$ brandt …` must print the lines below it, where a line `...` stands for any lines.
They may be wrapped at 80 columns, or not at all.
`$ cat NAME` shows a file, which is created if there is none. A `pycon` block is a doctest.
"""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

import brandt
from brandt_cli.commands import app
from conftest import MODELS, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    shutil.copytree(MODELS, tmp_path / "models")
    monkeypatch.chdir(tmp_path)


def printed(line, columns=None):
    piped = None
    for stage in re.split(r" \| (?=brandt )", line):
        program, *arguments = shlex.split(stage)
        assert program == "brandt"
        done = CliRunner().invoke(app, arguments, input=piped, env={"COLUMNS": columns}, catch_exceptions=False)
        piped = done.stdout
    return done.output


@pages_with("console")
def test_commands(page):
    before, *examples = re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)
    assert (before, len(examples) > 0) == ("", True)
    for example in examples:
        line, expected = example.split("\n", 1)
        if line.startswith("cat "):
            if not (path := Path(line[4:])).exists():
                path.write_text(expected, "utf-8")
            assert path.read_text("utf-8") == expected
            continue
        pattern = re.escape(expected).replace(re.escape("...\n"), "(.*\n)*")
        if not re.fullmatch(pattern, output := printed(line, "80")) and not re.fullmatch(pattern, printed(line)):
            assert output == expected, line


@pages_with("pycon")
def test_python(page):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert (failed, tried > 0) == (0, True)


def links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
    return re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose)


@pytest.mark.parametrize("page", [*filter(links, PAGES)], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in links(page):
        target = page.parent / name if name else page
        assert target.exists(), name
        headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_public_name_exists_and_is_in_the_manual():
    manual = (ROOT / "docs" / "library.md").read_text("utf-8")
    for name in brandt.__all__:
        assert getattr(brandt, name) is not None
        assert re.search(rf"`{name}\b", manual), name
