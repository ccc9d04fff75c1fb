import re
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from tests.support.plugins import PLAIN_PLUGIN
from tests.support.server import running_app


def test_a_pipeline_with_a_plugin_is_composed_and_walked_through(visit, tmp_path):
    (tmp_path / "width.py").write_text(PLAIN_PLUGIN)
    with running_app(tmp_path, "--plugin", "width.py") as server:
        user = visit("trees?form=transformed&transform=parent:label=S", server)
        menu = user.main.get_by_role("combobox", name="Transform")
        expect(menu).to_have_value("Parent annotation of S only")
        user.main.locator(".st-key-compose button:visible").click()
        box = user.main.get_by_label("Pipeline")
        expect(box).to_have_value("parent:label=S")
        user.press("Add a step")
        user.page.get_by_role("menuitem", name="width").click()
        expect(user.labels(1).nth(1)).to_have_text("S^ROOT_3")

        user.main.get_by_text("shout", exact=True).click()
        expect(user.labels(1, "found").first).to_have_text("DT!")
        user.main.get_by_label("most", exact=True).fill("2")
        user.page.keyboard.press("Enter")
        expect(box).to_have_value("parent:label=S+width:shout=on,most=2")
        expect(user.labels(0, "word").first).to_be_in_viewport()

        onward = user.main.locator(".st-key-arrow_forward button:visible")
        for title, label in ("After undoing width", "S^ROOT"), ("After undoing Parent", "S"):
            onward.click()
            expect(user.panes.nth(1)).to_contain_text(title)
            expect(user.labels(1).nth(1)).to_have_text(label)

        user.main.get_by_label("depth", exact=True).fill("-5")
        user.page.keyboard.press("Enter")
        expect(user.alert).to_contain_text("not −5")
        user.press("Later")
        expect(box).to_have_value("width:shout=on,most=2+parent:label=S")
        expect(user.page).to_have_url(re.compile("transform-step=2"))
        assert parse_qs(urlsplit(user.page.url).query)["transform"] == [box.input_value()]
        user.press("Remove")
        expect(box).to_have_value("width:shout=on,most=2")
    assert "Traceback" not in server.log.read_text()


def test_a_label_that_matches_nothing_is_pointed_out(visit):
    user = visit("before-and-after?transform=parent:label=np")
    remark = user.main.get_by_text("No tree of this treebank is changed.")
    expect(remark).to_be_visible()
    user.main.get_by_label("label", exact=True).fill("NP")
    user.page.keyboard.press("Enter")
    expect(user.main.get_by_text(re.compile(r"^Changed \([1-9]"))).to_be_visible()
    expect(remark).to_have_count(0)
