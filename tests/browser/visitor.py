"""What a person does in the app."""

import re

from playwright.sync_api import expect

_RUNNING = '[data-testid="stApp"][data-test-script-state="running"]'


class Visitor:
    def __init__(self, browser, url, link="", theme="light"):
        self.page = browser.new_page(viewport={"width": 1280, "height": 720}, color_scheme=theme)
        self.page.set_default_timeout(120_000)
        self._faults = []
        self.page.on("pageerror", lambda error: self._faults.append(str(error)))
        self.page.route(
            lambda address: address.startswith("http") and not address.startswith(url), self._refuse
        )
        self.page.goto(f"{url}/{link}")
        # The end of a run can replace a button in the middle of a click. With a handler,
        # Playwright waits for this element to go before each action and each assertion.
        self.page.add_locator_handler(self.page.locator(_RUNNING), lambda: None)
        self.main = self.page.get_by_test_id("stMain")
        self.sidebar = self.page.get_by_test_id("stSidebar")
        self.panes = self.main.locator(".pane:visible")
        self.alert = self.main.locator(".te-alert")
        self.start_scores = self.main.locator(".te-score b")
        self.treebank = self.sidebar.get_by_role("combobox", name="Treebank")

    def _refuse(self, route):
        self._faults.append(f"an outside request: {route.request.url}")
        route.abort()

    def faults(self):
        return self._faults + self.page.get_by_test_id("stException").all_inner_texts()

    def settle(self):
        expect(self.main.locator("h1, h3").first).to_be_visible()
        expect(self.page.get_by_test_id("stSkeleton")).to_have_count(0)
        expect(self.page.get_by_test_id("stProgress")).to_have_count(0)
        running = "data-test-script-state"
        expect(self.page.get_by_test_id("stApp")).to_have_attribute(running, "notRunning")

    def go(self, title):
        self.settle()
        link = self.sidebar.get_by_role("link", name=title, exact=True)
        if not link.is_visible():
            self.unfold("More methods")
        link.click()
        expect(self.page).to_have_title(f"{title} · Treebank Explorer")
        self.settle()

    def press(self, name):
        label = self.page.get_by_text(name, exact=True)
        self.main.locator("button:visible").filter(has=label).click()

    def more(self, view):
        """Open a view from the menu More."""
        self.settle()
        self.main.locator('[class*="st-key-more-"] button:visible').click()
        self.page.get_by_role("menuitem", name=view, exact=True).click()

    def unfold(self, title):
        """A click inside a fold that is still sliding open can miss."""
        summary = self.page.locator("summary", has_text=title)
        summary.click()
        expect(summary.locator("..")).to_have_attribute("open", "")
        expect(summary.locator("..")).not_to_have_attribute("style", re.compile("height"))

    def type_option(self, text, label=None):
        """Enter adds nothing until the list offers the text."""
        self.settle()
        self.main.get_by_role("combobox", name=label).fill(text)
        expect(self.page.get_by_role("option", name=f"Add: {text}")).to_be_visible()
        self.page.keyboard.press("Enter")

    def choose(self, label, title):
        self.main.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=title, exact=True).click()

    def choose_treebank(self, title):
        self.treebank.click()
        self.page.get_by_role("option", name=title).click()

    def upload(self, files):
        self.settle()
        self.main.locator("input[type=file]").set_input_files(files)

    def paste(self, text):
        self.main.get_by_role("tab", name="Paste").click()
        self.main.get_by_label("Bracketed trees", exact=True).fill(text)
        self.press("Load these trees")

    def scores(self, row):
        return self.main.locator("table.scores tr", has_text=row).locator("td:not(.reference)")

    def labels(self, pane, kind="phrase"):
        return self.panes.nth(pane).locator(f".{kind} .label")
