"""The manual's examples run, and its links lead somewhere."""

import json
import re

import pytest

import explorer
from explorer.app import settings
from explorer.app.lessons import shelf
from tests.support.needs import CHECKOUT

PAGES = [
    CHECKOUT / "README.md",
    *sorted((CHECKOUT / "docs").rglob("*.md")),
    *sorted((CHECKOUT / "explorer" / "papers").glob("*/README.md")),
]
EXAMPLES = [
    pytest.param(code, id=page.name)
    for page in PAGES
    for code in re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
]


@pytest.mark.parametrize("code", EXAMPLES)
def test_an_example_runs_and_shows_something(code, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([\w./-]+\.(?:md|png|ipynb))[)#]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_ci_runs_the_readmes_test_command():
    [command] = re.findall(r"^.*/pytest$", PAGES[0].read_text(encoding="utf-8"), re.MULTILINE)
    assert command.replace(" && ", "\n") in (CHECKOUT / ".ci" / "run").read_text()


def test_the_notebook_goes_from_a_file_to_a_score_table(tmp_path, sample):
    notebook = json.loads((CHECKOUT / "docs" / "score-table.ipynb").read_text(encoding="utf-8"))
    code = ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"]
    (file := tmp_path / "mine.mrg").write_text("\n".join(map(str, sample.trees[:300])), "utf-8")
    names = {}
    exec("\n".join(code).replace("PATHS = []", f"PATHS = [{str(file)!r}]"), names)
    assert names["table"].f1["parent"] == explorer.evaluate(explorer.load(file), "parent").f1


def test_the_manuals_lesson_loads():
    page = (CHECKOUT / "docs" / "teaching.md").read_text(encoding="utf-8")
    [text] = re.findall(r"```markdown\n(.*?)```", page, re.DOTALL)
    assert shelf.checked(text, "parents.md").steps[0].after.page == "scores"


def test_no_two_link_settings_share_a_name():
    settings.load_all()
    assert len({setting.name for setting in settings.ALL}) == len(settings.ALL)
