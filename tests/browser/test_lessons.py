import re

import pytest
from playwright.sync_api import expect

from explorer.ui.lessons import course, shelf
from explorer.ui.navigation import PAGES
from tests.browser.test_journeys import shown
from tests.support.needs import CHECKOUT


@pytest.mark.parametrize("name", shelf.for_all())
def test_every_step_opens_its_page_with_its_figures(visit, name):
    lesson, user = shelf.for_all()[name], visit(f"?lesson={name}")
    bar = user.main.locator(".te-lesson")
    for at, (number, is_answered) in enumerate(course.places(lesson)):
        if at:
            user.main.locator(".st-key-lesson-next button").click()
        step = lesson.steps[number - 1]
        expect(bar.locator("h2")).to_contain_text(step.title)
        expect(bar.locator(".te-answer")).to_have_count(int(is_answered))
        page = (step.after if is_answered else step.before).page
        expect(user.page).to_have_title(f"{PAGES[page].title} · Treebank Explorer")
        expect(bar).not_to_contain_text(re.compile("…|not available"))
        user.settle()
        expect(user.main.locator(".te-error")).to_have_count(0)
        assert not user.faults()
    user.press("Finish")
    expect(user.page).to_have_title("Lessons · Treebank Explorer")


def test_a_teachers_lesson_is_loaded_presented_and_linked(visit, sample):
    user, file = visit("lessons"), CHECKOUT / "tests" / "stored" / "version-1.lesson.md"
    broken = file.read_bytes().replace(b"scores?", b"score?")
    user.upload({"name": "broken.md", "mimeType": "text/markdown", "buffer": broken})
    expect(user.alert).to_contain_text("broken.md, line 11: There is no page “score”")
    user.upload(file)
    user.main.locator(".st-key-begin-version-1-lesson-md button").click()
    expect(user.main).to_contain_text(f"There are {len(sample) * 8 // 10:,} trees.")
    user.sidebar.get_by_role("button", name="Present").click()
    expect(user.sidebar).to_be_hidden()
    user.press("Show")
    expect(user.scores("F1")).to_have_text(scores := shown(sample, ["id", "parent"]))
    gap = abs(float(scores[0]) - float(scores[1]))
    expect(user.main.locator(".te-answer")).to_contain_text(f"F1 is {gap:.1f} points")

    friend = visit(user.page.url.split("/", 3)[3])
    expect(friend.alert).to_contain_text("needs the file “version-1.lesson.md”")
    expect(friend.scores("F1")).to_have_text(scores)


def test_back_undoes_a_choice_within_a_page_and_between_pages(visit):
    user = visit("before-and-after?transform=nbar")
    user.press("parent")
    expect(user.labels(1).nth(1)).to_have_text("S^ROOT")
    user.go("Trees")
    user.page.go_back()
    expect(user.labels(1).nth(1)).to_have_text("S^ROOT")
    user.settle()
    user.page.go_back()
    expect(user.labels(1).nth(1)).to_have_text("S")
    expect(user.page).to_have_url(re.compile("transform=nbar$"))
