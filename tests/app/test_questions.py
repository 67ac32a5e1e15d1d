"""An upload that lacks its demand, or has a column that only the user can name."""

import pytest
from analyst import QUOTES, User

import pcsolver as pc
from pcsolver.tables.read import Upload

pytestmark = pytest.mark.usefixtures("quick_studies")
FILE = Upload("quotes.csv", QUOTES.encode())
ANSWERS = {"demand": 100, "columns": {"Pick": "instance"}}


def cheapest(user):
    return user.page._session.cheapest.plan.cost


def test_the_page_asks_and_its_answers_stay_for_the_next_upload(ranger, tmp_path):
    user = User().click("upload", FILE)
    assert "Products to build" in user.sees("form") and "Frame Steel North 50" in user.sees("form")
    user.click("answer", ANSWERS)
    assert cheapest(user) == 100 * (50 + 20)
    assert "--demand 100 --column Pick=instance" in user.sees("form")
    whole = Upload("ranger.xlsx", ranger.save(tmp_path / "ranger.xlsx").read_bytes())
    assert cheapest(user.click("upload", whole)) == pytest.approx(162_484.4)
    dearer = Upload("dearer.csv", FILE.data.replace(b",50,", b",51,"))
    assert cheapest(user.click("upload", dearer)) == 100 * (51 + 20)


def test_a_warning_that_may_change_the_plan_is_beside_it_and_on_page_one_until_it_is_answered():
    user = User().click("upload", FILE).click("answer", ANSWERS)
    for place in (user.sees("warnings"), user.first_page()):
        assert "no limit" in place and "Ceiling=capacity" in place and "Note:" not in place
    assert "Note:" in user.sees("notes") and "Products to build: 100." in user.first_page()
    assert " open>" in user.html("form").partition("<summary>")[0]
    user.click("answer", {"columns": {"Ceiling": "capacity"}})
    assert cheapest(user) == 60 * 50 + 40 * 55 + 100 * 20 and not user.html("warnings")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_flags_that_the_page_was_started_with_are_its_first_answers():
    user = User(pc.load(FILE, **ANSWERS)).click("upload", FILE)
    assert "Loaded quotes" in user.sees("notice")


def test_a_quantity_that_the_user_has_named_is_not_questioned_and_small_emissions_show():
    file = Upload("q.csv", b"part,supplier,price,emission,Each\nScrew,North,1,0.02,4\n")
    user = User().click("upload", file)
    user.click("answer", {"demand": 10, "columns": {"Each": "quantity"}}).click("tab", "Purchases")
    assert "North 1.00 0.02 40" in user.sees("body") and not user.html("warnings")


def test_a_plan_uploaded_as_a_case_points_to_the_baseline():
    user = User().click("workbook")
    user.click("upload", Upload("plan.xlsx", user.files["ranger-plan.xlsx"]))
    assert "press Upload a baseline" in user.sees("notice") and not user.html("form")
