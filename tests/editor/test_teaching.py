"""In the browser: what a class uses. Levels with one unit, puzzles, laws, a phone and paper."""

from xml.etree import ElementTree

import brandt
from brandt.table import display

FITS = "grid => grid.scrollWidth <= grid.clientWidth && grid.scrollHeight <= grid.clientHeight"
CUT_SHORT = "texts => texts.filter((text) => text.scrollWidth > text.clientWidth).length"


def test_with_one_unit_the_grid_has_the_room_and_colours(user):
    user.level("group")
    user.make("A4")
    user.sees("#verdict", "Isomorphic to A4")
    assert user.page.locator("#grid .word").all_text_contents() == ["inverse ι"]
    user.expect(user.page.locator("#picture")).to_be_hidden()
    assert user.page.locator("#grid").evaluate(FITS)
    assert user.page.locator("#grid span").count() >= 12 * 12
    assert not user.page.locator("#grid span").evaluate_all(CUT_SHORT)
    user.press("ControlOrMeta+End", "ArrowDown")
    assert user.marked("cursor") == {(15, 11)}
    user.page.get_by_label("Colour").check()
    colours = user.page.locator("[id^=cell_1_]:not(.label)").evaluate_all(
        "cells => cells.map((cell) => cell.style.getPropertyValue('--colour'))"
    )
    assert colours == [display.colours(12)[x] for x in brandt.make("A4").product[1]]


def test_rows_that_are_not_shown_can_be_seen_and_cleared_in_the_menu(user):
    user.level("group")
    user.open("units: a\n* | e a\ne | e a\na | a e")
    user.sees("#verdict h2", "Not a group")
    user.page.locator("#unit").select_option(label="any")
    user.sees("#verdict h2", "A group of order 2")
    user.click("Fill in what is forced")
    assert user.page.locator("#unit").locator(":checked").text_content() == "any"


def test_a_student_solves_a_puzzle_with_hints(user):
    user.click("Puzzle")
    user.sees("#verdict", "22 cells to go")
    assert (user.marked("ghost"), user.marked("clue")) == (set(), {(0, 0), (2, 4), (3, 3)})
    user.click("Hint")
    user.sees("#proposal", "t is the identity")
    assert (2, 4) in user.marked("used")
    user.click("Accept")
    assert user.row(4) == "p q r u t"
    user.enter(0, 1, "q")
    user.sees("#verdict h2", "It cannot be completed")
    user.click("Undo")
    user.page.reload()
    assert (user.marked("ghost"), len(user.marked("own"))) == (set(), 8)
    user.click("Steps")
    with user.page.expect_download() as download:
        user.click("LaTeX")
    assert download.value.suggested_filename == "Puzzle steps.tex"
    assert download.value.path().read_text("utf-8").rstrip().endswith(r"\end{document}")
    user.page.locator("#proposal .steps button").last.click()
    user.click("Accept")
    user.sees("#verdict", "Isomorphic to Z5")


def test_a_teacher_sets_a_puzzle_and_prints_it(user):
    user.level("group")
    user.make("S3")
    user.click("Set a puzzle")
    user.page.get_by_label("Seed").fill("7")
    user.click("Create")
    user.sees("#verdict h2", "to a group, in exactly one way")
    made = brandt.puzzle(brandt.make("S3"), "group", seed=7, shuffle=True).table
    assert [*map(user.row, range(6))] == [" ".join(map(made.text, row)) for row in made.product]
    user.page.emulate_media(media="print")
    printed = user.page.locator("body").inner_text()
    controls = user.page.locator("button:visible, select:visible, input:visible").count()
    user.page.emulate_media(media="screen")
    assert " ".join(word for word in printed.split() if word not in {*made.elements} - {"a"}).endswith(
        "exactly one way"
    )
    assert controls == 1  # the title


def test_a_bad_expression_or_law_is_kept_for_correction(user):
    user.click("Make")
    user.page.get_by_label("Expression").fill("Z300")
    user.press("Enter")
    user.sees("#make-dialog .problem", "256")
    user.press("Escape")
    user.law("x*y = ")
    user.sees("#law-problem", "column")
    assert user.page.get_by_label("A law", exact=True).input_value() == "x*y = "


def test_laws_bear_on_the_verdict_and_the_completions(user):
    user.click("Z6 or S3")
    user.law("commutative")
    user.sees("#verdict h2", "that obeys the law, in exactly one way")
    user.make("S3")
    user.sees("#verdict h2", "breaks")
    assert len(user.marked("lit")) == 2
    user.page.locator("#laws").get_by_label("Remove").click()
    user.sees("#verdict.yes h2", "A group of order 6")


def test_the_verdict_speaks_at_the_level_that_was_asked(user):
    user.click("Not associative")
    user.sees("#verdict h2", "Not a group, but a loop")
    user.level("quasigroup")
    user.enter(1, 1, "a")
    user.sees("#verdict", "not a Latin square")
    assert (1, 1) in user.marked("lit")
    user.level("magma")
    user.law("xx = e")
    user.sees("#verdict", "“e” is a variable here")
    user.enter(1, 1, "z")
    user.sees("#verdict", "not closed")
    assert not user.page.locator("#grid .word").count()


def test_what_the_reader_assumed_is_shown(user):
    user.open("e a b\na b e\nb e a")
    user.sees("#notes", "no border")


def test_on_a_phone_the_verdict_is_in_view(user):
    user.page.set_viewport_size({"width": 360, "height": 640})
    user.click("Two groups")
    user.settle()
    user.expect(user.page.locator("#verdict h2")).to_be_in_viewport(ratio=1)
    assert user.page.evaluate("document.documentElement.scrollWidth") <= 360
    user.click("Puzzle")
    user.click("Hint")
    for seen in (user.cell(0, 0), user.page.locator("#proposal .steps")):
        user.expect(seen).to_be_in_viewport()


def test_the_labels_of_six_units_are_readable(user):
    user.make("pair(6)")
    user.sees("#verdict", "Isomorphic to pair(6)")
    boxes = [label.bounding_box() for label in user.page.locator("#picture text").all()]
    assert len(boxes) == 6
    assert min(box["height"] for box in boxes) >= 13
    user.expect(user.page.locator("#picture svg")).to_be_in_viewport(ratio=0.95)


def test_the_picture_is_saved_as_one_file_with_the_names_of_the_objects(user, tmp_path):
    for example, labels in (("Arrows", {"A", "B", "f"}), ("Two groups", set())):
        user.click(example)
        user.settle()
        with user.page.expect_download() as download:
            user.click("Save the picture")
        download.value.save_as(saved := tmp_path / download.value.suggested_filename)
        drawing = ElementTree.parse(saved).getroot()
        assert (saved.name, len(drawing.findall(".//{*}rect"))) == (f"{example}.svg", 2)
        assert labels <= {text.text for text in drawing.findall(".//{*}text")}
