import re

import pytest
from playwright.sync_api import expect

from explorer import evaluate
from explorer.app.lessons import course, shelf
from explorer.app.navigation import PAGES
from tests.browser.test_journeys import shown
from tests.support.needs import CHECKOUT


def view_of(link):
    return link.page, [texts for name, texts in link.settings.items() if name.endswith("view")]


def expect_the_same(user, friend):
    """Components and charts are drawn a moment after the run ends, so this looks more than once."""
    friend.settle()
    for _ in range(100):
        if (pressed := user.main.aria_snapshot()) == (opened := friend.main.aria_snapshot()):
            break
        friend.page.wait_for_timeout(200)
    assert pressed == opened


@pytest.mark.parametrize("name", shelf.for_all())
def test_every_step_opens_its_page_with_its_numbers(visit, name):
    lesson, user = shelf.for_all()[name], visit(f"?lesson={name}")
    bar, last = user.main.locator(".te-lesson"), lesson.steps[0].before
    for at, (number, is_answered) in enumerate(course.places(lesson)):
        if at:
            user.main.locator(".st-key-lesson-next button").click()
        step = lesson.steps[number - 1]
        expect(bar.locator("h2")).to_contain_text(step.title)
        expect(bar.locator(".te-answer")).to_have_count(int(is_answered))
        link = step.after if is_answered else step.before
        expect(user.page).to_have_title(f"{PAGES[link.page].title} · Treebank Explorer")
        expect(bar).not_to_contain_text(re.compile("…|not available"))
        user.settle()
        expect(user.main.locator(".te-error")).to_have_count(0)
        assert not user.faults()
        # While a view stays on the screen, its components can keep what the last step showed.
        if view_of(link) == view_of(last) and link.settings != last.settings:
            expect_the_same(user, visit(f"?lesson={name}&step={number}&answer={is_answered:d}"))
        last = link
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
    gap = abs(evaluate(sample, "id").f1 - evaluate(sample, "parent").f1)
    expect(user.main.locator(".te-answer")).to_contain_text(f"F1 is {gap:.1f} points")

    friend = visit(user.page.url.split("/", 3)[3])
    expect(friend.alert).to_contain_text("needs the file “version-1.lesson.md”")
    expect(friend.scores("F1")).to_have_text(scores)


def test_back_undoes_a_choice_within_a_page_and_between_pages(visit):
    user = visit("before-and-after?transform=nbar")
    user.press("Parent annotation")
    expect(user.labels(1).nth(1)).to_have_text("S^ROOT")
    user.go("Trees")
    user.page.go_back()
    expect(user.labels(1).nth(1)).to_have_text("S^ROOT")
    user.settle()
    user.page.go_back()
    expect(user.labels(1).nth(1)).to_have_text("S")
    expect(user.page).to_have_url(re.compile("transform=nbar$"))
