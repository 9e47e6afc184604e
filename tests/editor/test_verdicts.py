"""In the browser: the verdict, Complete and Repair."""

import brandt
from brandt_cli.editor import server


def test_a_lesson_from_the_paper(user, tmp_path):
    user.click("Wrong inverses")
    user.sees("#verdict h2", "Not a groupoid")
    user.sees(".witness", "5·6 = 2")
    assert user.marked("lit") == {(4, 5), (9, 4)}
    user.enter(9, 4, "5")
    user.press("6", "Enter")
    user.sees("#verdict h2", "that is, a group")
    user.sees("#verdict", "Isomorphic to S3")
    assert not user.marked("lit")

    user.click("One way")
    user.sees("#verdict h2", "in exactly one way")
    user.sees("#verdict .vouching", "Found by z3; confirmed by z3 and numpy")
    assert user.marked("ghost") == {(2, 2), (3, 3)}
    user.click("Complete")
    user.sees("#proposal .vouching", "z3 and the kernel each proved that there are no others.")
    user.click("Accept")
    user.sees("#verdict h2", "A groupoid of type (4;2)")

    user.click("Save")
    with user.page.expect_download() as download:
        user.click("Download")
    download.value.save_as(saved := tmp_path / download.value.suggested_filename)
    assert saved.name == "One way.txt"
    assert brandt.describe(saved).name == brandt.describe(brandt.make("Z1 + Z3")).name

    user.click("Not associative")
    user.click("Open")
    user.page.get_by_label("A file").set_input_files(saved)
    user.sees("#verdict h2", "A groupoid of type (4;2)")
    assert (user.row(2), user.row(3), user.marked("ghost")) == ("– a3 a4 a2", "– a4 a2 a3", set())


def test_the_level_and_rows_that_are_found(user):
    user.click("No way back")
    user.sees("#verdict h2", "Not a groupoid")
    user.level("category")
    user.sees("#verdict h2", "A category of type (3;2)")
    assert user.marked("apart") == {(0, 1), (1, 0), (1, 2), (2, 0), (2, 2)}
    user.expect(user.page.get_by_role("img", name="2 units and 1 other arrow")).to_be_visible()

    user.open("inverse: ? b ?\n* | e a b\ne | e a b\na | a b e\nb | b e a")
    user.sees("#verdict", "Isomorphic to Z3")
    assert (user.row(4), user.row(6)) == ("e e e", "e b a")
    assert {place for place in user.marked("ghost") if place[0] == 6} == {(6, 0), (6, 2)}


def test_forced_cells_can_be_hidden(user):
    user.click("One way")
    user.sees("#verdict h2", "in exactly one way")
    user.page.get_by_label("Show forced cells").uncheck()
    assert not user.marked("ghost")
    user.page.get_by_label("Show forced cells").check()
    assert user.marked("ghost") == {(2, 2), (3, 3)}


def test_a_conflict_is_lit_and_leads_to_its_cells(user):
    user.click("No way")
    user.sees("#verdict h2", "It cannot be completed to a groupoid")
    assert user.marked("lit") == {(2, 2), (7, 2)}
    user.click("inverse(a3) = a3")
    assert user.marked("cursor") == {(7, 2)}


def test_completions_are_stepped_through(user):
    user.click("Z6 or S3")
    user.sees("#verdict", "open cells are forced")
    user.cell(3, 1).click()
    user.sees("#status", "c · a can be d, f")
    user.click("Complete")
    user.sees("#proposal", "1 of 2")
    first = user.row(3)
    user.click("Next")
    user.sees("#proposal", "2 of 2")
    second = user.row(3)
    user.click("Accept")
    user.sees("#verdict h2", "A group of order 6")
    assert first != second == user.row(3)


def test_a_proposal_is_dropped_when_a_larger_table_is_opened(user):
    user.click("One way")
    user.click("Complete")
    user.sees("#proposal", "Accept")
    user.click("Three objects")
    user.sees("#verdict h2", "A groupoid of type (9;3)")
    assert not user.marked("proposed")


def test_more_completions_are_fetched_at_the_end_of_the_list(user):
    user.new(5)
    user.level("group")
    user.click("Complete")
    user.sees("#proposal", "1 of 20+")
    user.page.get_by_role("button", name="Next").focus()
    user.press(*["Enter"] * 20)
    user.sees("#proposal", "21 of 30")


def test_a_repair_is_shown_and_can_be_undone(user):
    user.click("One typo")
    user.click("Repair")
    user.sees("#proposal", "1 change makes it a group; no fewer do")
    assert user.marked("proposed") == {(2, 4)}
    user.expect(user.cell(2, 4)).to_have_attribute("data-was", "f")
    user.click("Accept")
    user.sees("#verdict h2", "A group of order 6")
    user.click("Undo")
    user.sees("#verdict h2", "Not a group")
    user.click("Redo")
    user.click("Repair")
    user.sees("#proposal", "No entry needs to change")
    assert user.page.locator("#proposal button").all_text_contents() == ["Dismiss"]


def test_empty_cells_may_be_meant_as_undefined(user):
    user.open("*,u,v\nu,u,\nv,,v")
    user.sees("#verdict", "meant as undefined, it is a groupoid of type (2;2)")
    user.click("Make them undefined")
    user.sees("#verdict h2", "A groupoid of type (2;2)")


def test_a_search_is_cancelled_by_its_button_and_by_an_edit(user, hold):
    search = hold("repair")
    user.click("Repair")
    assert search.began()
    user.click("Cancel")
    assert search.was_cancelled()

    search = hold("complete")
    user.click("Complete")
    assert search.began()
    user.enter(0, 0, "2")
    assert search.was_cancelled()
    user.expect(user.page.locator("#proposal")).to_be_hidden()


def test_a_stale_verdict_is_never_shown(user, hold):
    check = hold("check")
    user.enter(0, 0, "2")
    assert check.began()
    assert user.page.locator("#verdict h2").count() == 0
    user.click("Undo")
    user.sees("#verdict h2", "A groupoid of type (9;3)")
    check.release()
    user.click("Save")
    user.sees("#save-dialog pre", "units:")  # this answer comes after the stale one
    assert user.page.locator("#verdict h2").text_content() == "A groupoid of type (9;3)"


def test_a_search_that_ran_out_of_time_says_so(user, noise, monkeypatch):
    user.open(noise)
    user.level("semigroup")
    user.settle()
    monkeypatch.setattr(server, "MAX_SECONDS", 0)
    user.click("Repair")
    user.sees("#proposal", "stopped by the time limit")
    user.new(12)
    user.sees("#verdict", "Time ran out")


def test_a_none_and_a_single_completion_come_with_a_certificate(user):
    for example, claim in (("No way", "no completion"), ("One way", "exactly 1 completion")):
        user.click(example)
        user.sees("#verdict h2", "cannot be completed" if example == "No way" else "in exactly one way")
        with user.page.expect_download() as download:
            user.click("Download a certificate")
        assert download.value.suggested_filename == f"{example}.cert"
        assert brandt.verify(download.value.path()).summary.endswith(f"has {claim} as a groupoid")
