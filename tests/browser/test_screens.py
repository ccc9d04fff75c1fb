"""Nothing overprints or is squeezed, on a projector or on a phone."""

from itertools import combinations, pairwise

from playwright.sync_api import expect

from explorer.app.navigation import PAGES
from explorer.draw.point_labels import Box

PHONE = {"width": 390, "height": 800}


def box(element):
    x, y, width, height = element.bounding_box().values()
    return Box(x + 1, y + 1, x + width - 1, y + height - 1)


def close_sidebar(user):
    user.settle()
    user.sidebar.hover()
    user.page.get_by_test_id("stSidebarCollapseButton").get_by_role("button").click()
    expect(user.page.get_by_test_id("stHeaderLogo")).to_be_visible()


def on_phone(visit, link):
    user = visit(link)
    close_sidebar(user)
    user.page.set_viewport_size(PHONE)
    expect(user.main).to_have_js_property("offsetWidth", PHONE["width"])
    return user


def test_the_presenters_menu_shows_every_page_and_opens_the_one_clicked(visit):
    user = visit("trees?present=1")
    user.settle()
    user.press("Menu")
    links = user.page.locator(".st-key-presenting-menu a")
    expect(links).to_have_count(len(PAGES))
    for link in links.all():
        expect(link).to_be_in_viewport(ratio=0.99)
    links.first.hover()  # which waits for the menu to stop sliding
    assert not any(one.overlaps(other) for one, other in combinations(map(box, links.all()), 2))
    links.filter(has_text="Before and after").click()
    expect(user.page).to_have_title("Before and after · Treebank Explorer")


def test_with_the_sidebar_closed_the_title_is_below_the_logo(visit):
    user = visit("lessons")
    close_sidebar(user)
    assert box(user.page.get_by_test_id("stHeaderLogo")).bottom < box(user.main.locator("h1")).top


def test_a_phone_shows_a_lessons_text_in_full_width_and_the_parsers_scores_first(visit):
    user = on_phone(visit, "?lesson=transforms&step=4&answer=1")
    assert user.main.locator(".te-lesson").bounding_box()["width"] > 0.8 * PHONE["width"]
    expect(user.scores("F1")).to_have_count(2)
    for element in *user.scores("F1").all(), user.main.get_by_role("button", name="More"):
        assert box(element).right < PHONE["width"]


def test_a_phone_shows_the_whole_wording_of_a_rule(visit):
    user = on_phone(visit, "bracketing-rules?brackets-view=edit")
    row = user.main.locator(".row:not(.head)").first
    assert row.locator(".rule").bounding_box()["height"] <= row.bounding_box()["height"]


def test_the_brackets_of_a_very_long_sentence_stand_apart(visit):
    user = visit("bracketing-rules?brackets-text=" + "the owl saw a mouse and " * 25 + "left")
    nodes = user.main.locator(".tree .node")
    expect(nodes).to_have_count(150)
    places = nodes.evaluate_all("nodes => nodes.map(node => node.getCTM().e)")
    assert min(right - left for left, right in pairwise(sorted(places))) > 15


def test_four_views_are_buttons_and_more_names_the_open_one_of_the_rest(visit):
    user = visit("random-fields")
    views = user.main.get_by_role("radiogroup", name="View").get_by_role("radio")
    expect(views).to_have_count(4)
    user.more("Edit")
    expect(user.main.get_by_label("The corpus", exact=True)).to_be_visible()
    user.settle()
    user.page.reload()
    expect(user.main.get_by_role("button", name="More: Edit")).to_be_visible()
    expect(views.and_(user.page.locator('[aria-checked="true"]'))).to_have_count(0)
    views.first.click()
    expect(user.main).not_to_contain_text("More: Edit")
    user.more("Edit")
    expect(user.main.get_by_label("The corpus", exact=True)).to_be_visible()
