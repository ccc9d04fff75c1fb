"""The manual's examples run, and its links lead somewhere."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from functools import cache
from itertools import pairwise, takewhile
from urllib.parse import unquote, urlsplit

import pytest
import typer
from markdown_it import MarkdownIt

import explorer
from explorer.app import settings
from explorer.app.lessons import shelf
from explorer.cli.main import COMMANDS, commands
from tests.support.needs import CHECKOUT

DOCS = CHECKOUT.resolve() / "docs"
PAGES = [
    *sorted(DOCS.parent.glob("*.md")),
    *sorted(DOCS.rglob("*.md")),
    *sorted(DOCS.parent.glob("explorer/papers/*/README.md")),
    DOCS.parent / "sample_data" / "README.md",
]


def name_of(page):
    return page.relative_to(DOCS.parent).as_posix()


@cache
def tokens_of(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def links_in(page):
    """Return the file and the anchor, which may be empty, of each link within the project."""
    inline = [child for token in tokens_of(page) for child in token.children or ()]
    addresses = filter(None, (token.attrGet("href") or token.attrGet("src") for token in inline))
    return [
        ((page.parent / url.path).resolve() if url.path else page, unquote(url.fragment))
        for url in map(urlsplit, addresses)
        if not url.scheme
    ]


def anchors_in(page):
    """Return the anchors that GitHub gives to a page's headings. It numbers a repeated one."""
    anchors, seen = set(), Counter()
    for opening, heading in pairwise(tokens_of(page)):
        if opening.type == "heading_open":
            title = "".join(child.content for child in heading.children)
            anchor = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
            anchors.add(f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor)
            seen[anchor] += 1
    return anchors


EXAMPLES = [
    pytest.param(code, id=name_of(page))
    for page in PAGES
    for code in re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
]


@pytest.mark.parametrize("code", EXAMPLES)
def test_an_example_runs_and_shows_something(code, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_to_files_and_their_headings(page):
    broken = [
        f"{target}#{anchor}"
        for target, anchor in links_in(page)
        if not target.exists() or (anchor and anchor not in anchors_in(target))
    ]
    assert broken == []


def test_links_and_anchors_are_read_as_github_reads_them(tmp_path):
    (page := tmp_path / "page.md").write_text(
        "# A parser's `k_best`, [again](b.md#c)\n## Two\n## Two\n```\n# Code [no](no.md)\n```\n"
        "| a |\n|---|\n| [here](#two) ![picture](d/e.png) [out](https://example.org) |\n"
    )
    assert anchors_in(page) == {"a-parsers-k_best-again", "two", "two-1"}
    assert links_in(page) == [(tmp_path / "b.md", "c"), (page, "two"), (tmp_path / "d/e.png", "")]


def test_the_contents_page_leads_to_every_page():
    linked = {target for target, _ in links_in(DOCS / "README.md")}
    assert set(DOCS.rglob("*.md")) - linked - {DOCS / "README.md"} == set()


def test_the_reference_names_every_public_name():
    page = (DOCS / "reference" / "python.md").read_text(encoding="utf-8")
    assert set(explorer.__all__) - set(re.findall(r"`(\w+)[`(]", page)) == set()


def test_the_reference_lists_every_command():
    page = (DOCS / "reference" / "commands.md").read_text(encoding="utf-8")
    assert set(COMMANDS) - set(re.findall(r"^\| `(\w+) ", page, re.MULTILINE)) == set()


def test_the_manuals_command_lines_use_real_commands_and_flags():
    text = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
    lines = re.findall(r"^treebank-explorer (.*)", text, re.MULTILINE)
    assert lines
    group = typer.main.get_command(commands)
    for line in lines:
        name, *arguments = shlex.split(line, comments=True)
        options = group.commands[name].params
        known = {flag for option in options for flag in (*option.opts, *option.secondary_opts)}
        before_dashes = takewhile(lambda argument: argument != "--", arguments)
        assert {word for word in before_dashes if word.startswith("-")} <= known, line


def test_ci_runs_the_readmes_test_command():
    readme = (CHECKOUT / "README.md").read_text(encoding="utf-8")
    [command] = re.findall(r"^.*/pytest$", readme, re.MULTILINE)
    assert command.replace(" && ", "\n") in (CHECKOUT / ".ci" / "run").read_text()


def test_the_notebook_goes_from_a_file_to_a_score_table(tmp_path, sample):
    notebook = json.loads((DOCS / "score-table.ipynb").read_text(encoding="utf-8"))
    code = ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"]
    (file := tmp_path / "mine.mrg").write_text("\n".join(map(str, sample.trees[:300])), "utf-8")
    names = {}
    exec("\n".join(code).replace("PATHS = []", f"PATHS = [{str(file)!r}]"), names)
    assert names["table"].f1["parent"] == explorer.evaluate(explorer.load(file), "parent").f1


def test_the_manuals_lesson_loads():
    page = (DOCS / "teaching.md").read_text(encoding="utf-8")
    [text] = re.findall(r"```markdown\n(.*?)```", page, re.DOTALL)
    assert shelf.checked(text, "parents.md").steps[0].after.page == "scores"


def test_the_table_of_link_parameters_is_current(tmp_path):
    script, written = CHECKOUT / "scripts" / "write_links.py", tmp_path / "links.md"
    subprocess.run([sys.executable, script, written], check=True, capture_output=True)
    listed = (DOCS / "reference" / "links.md").read_text(encoding="utf-8")
    assert listed == written.read_text(encoding="utf-8"), "Run python scripts/write_links.py."


def test_the_contributors_example_needs_only_its_folder_and_the_registries(tmp_path):
    for name in "explorer", "sample_data":
        shutil.copytree(CHECKOUT / name, tmp_path / name, ignore=shutil.ignore_patterns("kernels"))
    shutil.copy(CHECKOUT / "app.py", tmp_path)
    text = (CHECKOUT / "CONTRIBUTING.md").read_text(encoding="utf-8")
    for name, registry, code in re.findall(r"```py\n# (\S+)(?:, in (\w+))?\n(.*?)```", text, re.S):
        file = tmp_path / name
        if registry:
            before = file.read_text(encoding="utf-8")
            at = before.index("{", before.index(f"\n{registry}")) + 1
            code = before[:at] + code + before[at:]
        else:
            assert name.startswith("explorer/papers/branching/")
            file.parent.mkdir(exist_ok=True)
            (file.parent / "__init__.py").touch()
        file.write_text(code, encoding="utf-8")

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        command = [sys.executable, *arguments]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.decode()

    left = run("-m", "explorer", "evaluate", "-m", "branching:side=left", "--dev", "--json")
    f1 = f"F1 {json.loads(left)[0]['f1']:.1f}"
    assert f1 in run("-m", "explorer", "branching", "--side", "left", "--dev")
    assert f1 not in run("-m", "explorer", "branching", "--dev")
    assert f1 in re.sub("</?abbr.*?>", "", run("-c", OPEN_THE_PAGE))


OPEN_THE_PAGE = """
from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash
from explorer.app import work
app = AppTest.from_file("app.py", default_timeout=120)
app.query_params.update({"branching-side": "left", "score-on": "dev"})
app._page_hash = calc_hash("branching")  # AppTest can switch only to pages that are files
with work.ahead_of_time():
    print([part.proto.body for part in app.run().get("html")], app.exception)
"""


def test_no_two_link_settings_share_a_name():
    settings.load_all()
    assert len({setting.name for setting in settings.ALL}) == len(settings.ALL)
