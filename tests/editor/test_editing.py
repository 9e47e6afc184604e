"""In the browser: typing, opening, saving, and what is kept."""

import json
from pathlib import Path

import brandt

Z2 = "* | e a\ne | e a\na | a e\n"


def test_typing_is_as_in_a_spreadsheet(user):
    user.new(3, 1)
    user.press("1", "Tab", "2", "Tab", "3", "Tab", "2", "ArrowRight", "3", "Enter", "1", "ArrowLeft", "9", "Escape")
    user.settle()
    assert user.marked("cursor") == {(2, 0)}
    assert {place for place in user.marked("ghost") if place[0] < 3} == {(1, 2), (2, 0), (2, 2)}
    user.click("Fill in what is forced")
    user.sees("#verdict", "Isomorphic to Z3")
    user.press("ControlOrMeta+Home", "Shift+ArrowRight", "Shift+ArrowDown", "Delete")
    user.press("ControlOrMeta+z")
    assert not user.marked("ghost")
    user.press("ControlOrMeta+y")
    assert user.marked("ghost") == {(0, 0), (0, 1), (1, 0), (1, 1)}


def test_enter_after_tabs_begins_the_next_row(user):
    user.new(3)
    user.press("ArrowRight", "2", "Tab", "3", "Enter", "3", "Tab", "1", "Enter")
    assert user.marked("cursor") == {(2, 1)}
    user.sees("#verdict h2", "in exactly one way")


def test_the_keyboard_enters_and_leaves_the_grid(user):
    grid = user.page.get_by_role("grid")
    user.press("ArrowDown", "Tab")
    user.expect(grid).to_have_attribute("aria-activedescendant", "cell_1_1")
    user.press("Escape", "Tab")
    user.expect(user.page.get_by_label("Show forced cells")).to_be_focused()
    user.press("Shift+Tab", "ControlOrMeta+End", "ArrowDown", "Space")
    assert user.row(9) == "✓ ✓ ✓ . . . . . ✓"


def test_blocks_are_copied_and_pasted(user):
    user.click("Not associative")
    user.cell(1, 1).click()
    user.paste("b\tc\r\nd\te\r\n")
    assert (user.row(1), user.row(2)) == ("a b c d b", "b d e a c")
    user.press("ControlOrMeta+c")
    assert user.page.evaluate("navigator.clipboard.readText()") == "b\tc\nd\te\n"
    user.cell(4, 4).click()
    user.press("ControlOrMeta+v")
    user.sees("#notice", "does not fit here")
    user.paste(Z2)
    user.sees("#verdict", "Isomorphic to Z2")


def test_names_are_changed_and_stay_text(user):
    name = "<img src=x><b>"
    user.open(Z2)
    user.enter(-1, 1, name)
    assert user.row(1) == f"{name} e"
    user.enter(-1, 0, name)
    user.sees("#verdict", f"Two elements are called {name}")
    user.click("Undo")
    user.enter(1, 1, "<i>x")
    user.sees(".witness", "<i>x, which is no element")
    assert user.marked("stray") == {(1, 1)}
    assert user.page.locator("main img, main b, #notice b, #grid i, aside i").count() == 0


def test_a_name_may_clash_for_a_moment(user):
    user.new(4)
    user.enter(0, 0, "2")
    user.enter(-1, 0, "1")
    user.press("3", "Enter")
    assert user.marked("stray") == {(-1, 1), (-1, 2)}
    user.press("5", "Enter", "7", "Enter")
    assert (user.row(-1), user.cell(0, 0).text_content(), user.marked("stray")) == ("1 3 5 7", "3", set())
    user.sees("#verdict h2", "It can be completed")


def test_a_table_grows_and_shrinks(user):
    user.open(Z2)
    for n, names in ((3, "e a 3"), (1, "e")):
        user.page.locator("#n").fill(str(n))
        user.press("Enter")
        assert user.row(-1) == names
    user.sees("#verdict h2", "type (1;1)")


def test_a_dropped_file_may_hold_several_tables(user):
    text = "".join(brandt.dumps(brandt.make(name), "json") for name in ("Z3", "pair(2)"))
    script = "text => { const d = new DataTransfer(); d.items.add(new File([text], 'two.json')); return d; }"
    user.page.dispatch_event("#grid", "drop", {"dataTransfer": user.page.evaluate_handle(script, text)})
    user.sees("#verdict", "Isomorphic to Z3")
    user.page.get_by_label("Table of the file").select_option(index=1)
    user.sees("#verdict", "Isomorphic to pair(2)")


def test_a_doubtful_file_is_settled_in_the_dialog_and_a_loss_is_told(user):
    user.paste("[[1, 0], [0, 2]]")
    user.sees("#open-dialog .problem", "“Base: 1”")
    user.page.get_by_label("Base").select_option("1")
    user.page.locator("#open-dialog .primary").click()
    user.sees("#verdict h2", "A groupoid of type (2;2)")
    user.click("Save")
    user.page.locator("#save-dialog select").select_option("bgroid")
    user.sees("#save-dialog .problem", "always gives the units")


def test_a_reload_loses_nothing(user):
    user.click("Not associative")
    user.level("monoid")
    user.enter(0, 0, "a")
    user.press("b")  # still being typed
    user.page.reload()
    user.settle()
    assert (user.row(0), user.row(1)) == ("a a b c d", "b e c d b")
    assert user.page.get_by_label("Level").input_value() == "monoid"
    user.press("ControlOrMeta+z", "ControlOrMeta+z")
    assert (user.row(0), user.row(1)) == ("e a b c d", "a e c d b")


def test_work_outlasts_another_file(user, restart):
    (z2,) = brandt.parse(Z2)
    user.visit(restart(z2, "first.txt"))
    user.enter(1, 1, "a")
    user.visit(restart(brandt.make("Z3"), "second.txt"))
    user.sees("#verdict", "Isomorphic to Z3")
    user.click("Recent")
    user.page.get_by_role("button", name="first 2 elements · edited").click()
    assert user.row(1) == "a a"
    user.visit(restart(z2, "first.txt"))
    assert user.row(1) == "a e"
    user.click("Show my edits")
    assert user.row(1) == "a a"


def test_the_level_is_kept_over_open_and_reload_and_with_each_table(user, restart):
    (z2,) = brandt.parse(Z2)
    user.visit(restart(z2, "first.txt", level="monoid"))
    user.enter(1, 1, "a")
    user.open(Z2)
    level = user.page.get_by_label("Level")
    assert level.input_value() == "monoid"
    user.level("loop")
    user.page.reload()
    user.settle()
    assert level.input_value() == "loop"
    user.click("Recent")
    user.page.get_by_role("button", name="first 2 elements · edited").click()
    assert level.input_value() == "monoid"
    user.visit(restart(None, None, level="group"))
    assert (level.input_value(), user.row(0)) == ("group", ". . . .")


def test_what_the_first_release_stored_opens_whole(user):
    stored = json.loads((Path(__file__).parents[1] / "stored" / "editor-1.json").read_text("utf-8"))
    sheets = {sheet["title"]: sheet for sheet in map(json.loads, stored["localStorage"].values())}
    # A listener that is added last has the last word on what the next page finds.
    script = """stored => addEventListener("pagehide", () => {
      for (const [kind, items] of Object.entries(stored)) window[kind].clear(), Object.assign(window[kind], items);
    })"""
    user.page.evaluate(script, stored)
    user.page.reload()
    user.settle()
    assert (user.page.title(), user.page.get_by_label("Level").input_value()) == ("Homework · brandt", "monoid")
    assert (user.row(1)[:3], user.row(2), user.row(6)) == ("a b", "b e a", "e ? a")
    assert user.page.locator("#unit").locator(":checked").text_content() == "e"
    user.press("ControlOrMeta+z", "ControlOrMeta+y")
    user.click("Recent")
    user.page.get_by_role("button", name="Case 3 4 elements · edited").click()
    assert user.marked("stray") == {(0, 0)}
    for sheet in map(json.loads, user.page.evaluate("Object.values(localStorage)")):
        before = sheets.pop(sheet["title"])
        assert {key: sheet[key] for key in before} == before | {"time": sheet["time"]}
    assert not sheets


def test_what_another_version_stored_is_left_alone(user):
    stored = json.dumps({"version": 99, "table": "of another kind"})
    user.page.evaluate("text => localStorage.setItem('brandt.sheet.other', text)", stored)
    with user.page.context.new_page() as tab:
        tab.goto(user.page.url)
        user.expect(tab.locator("#notice")).to_contain_text("1 table that another version of brandt wrote")
        assert tab.evaluate("localStorage.getItem('brandt.sheet.other')") == stored


def test_of_200_elements_only_those_in_view_are_drawn(user):
    user.open(brandt.dumps(brandt.make("Z200")))
    user.sees("#verdict h2", "type (200;1)")
    assert 0 < user.page.get_by_role("gridcell").count() < 1500
    user.press("ControlOrMeta+End", "0", "Enter")
    for row, column in ((199, 199), (199, -1), (-1, 199)):
        user.expect(user.cell(row, column)).to_be_in_viewport()
    user.sees("#verdict h2", "Not a groupoid")
