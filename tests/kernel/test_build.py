"""What goes into the kernel's library, and its table of options."""

import re

from brandt import limits
from brandt.kernel import build, options


def test_the_sources_are_those_in_all_folders_that_are_not_hidden(tmp_path, monkeypatch):
    monkeypatch.setattr(build, "SOURCES", tmp_path / ".installed")
    (build.SOURCES / "search" / ".old").mkdir(parents=True)
    (source := build.SOURCES / "search" / "search.c").write_text("one")
    name = build.library_name()
    for hidden in (".#search.c", "._search.h", ".old/search.c"):
        (source.parent / hidden).write_text("two")
    assert (build.sources("*.c"), build.library_name()) == ([source], name)
    source.with_suffix(".h").write_text("three")
    assert len({name, build.library_name(), build.library_name(build.CHECKED)}) == 3


def test_each_option_is_explained_and_used():
    table = build.SOURCES / "options.h"
    users = "".join(
        path.read_text("utf-8") for path in build.sources("*.[ch]") + build.sources("*.py") if path != table
    )
    rows = re.findall(r"^#define (\w+) +(.+)", table.read_text("utf-8"), re.MULTILINE)
    assert len(rows) > 15
    for name, rest in rows:
        assert re.fullmatch(r"\S+ +/\* .+ \*/", rest), name
        assert re.search(rf"\b{name}\b", users), name


def test_the_kernel_has_room_for_the_stated_limits():
    assert options.MOST_ELEMENTS >= limits.MAX_SEARCH
    assert options.LAW_REGISTERS > 2 * limits.MAX_LAW_SYMBOLS  # variables, and operations
