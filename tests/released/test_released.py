"""What a release promised still holds: its names, arguments, flags, JSON keys and links.

A release is pinned by files beside this one, which are never written again. `NAME.txt` lists facts
about the library and the command line, and `NAME-links.txt` the pages and parameters of links.
`NAME-values.txt`, which may be left out, gives each parameter values other than its default.
"""

import importlib
import inspect
import json
import re
from html import unescape
from itertools import zip_longest
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash
from typer.testing import CliRunner

from explorer.bundled import APP_SCRIPT
from explorer.cli.main import commands

JSON_ARGUMENTS = {
    "brackets": ["--max-rules", "3"],
    "dependencies": ["--max-length", "12"],
    "evaluate": ["-t", "id", "--max-length", "12"],
    "parse": ["--sentence", "She left."],
    "search": ["NP < PP"],
}
LITTLE_WORK = {"train-percent": "3", "dev-percent": "94", "max-length": "12"}


def lines(pattern):
    files = sorted(Path(__file__).parent.glob(pattern))
    return [line.split() for file in files for line in file.read_text("utf-8").splitlines()]


def promised(kind):
    """What follows the word `kind` on the lines of every list."""
    found = {tuple(rest) for first, *rest in lines("*.txt") if first == kind}
    assert found
    return found


def find(name):
    module, _, short = name.rpartition(".")
    return getattr(importlib.import_module(module), short)


def output(*arguments):
    result = CliRunner().invoke(commands, arguments, env={"COLUMNS": "200"}, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def visit(link, page="lessons"):
    app = AppTest.from_file(APP_SCRIPT, default_timeout=120)
    app.query_params.update(link)
    app._page_hash = calc_hash(page)  # `switch_page` knows only pages that are files
    assert not app.run().exception
    return app


def text_of(app):
    return unescape(" ".join(element.proto.body for element in app.get("html")))


def is_kept(app, name, value):
    """The app writes the address from its settings, so what it ignored is no longer there."""
    return app.query_params.get(name) in (value, [value])


def test_every_line_is_of_a_kind_that_is_checked():
    kinds = {"name", "member", "argument", "flag", "key", "page", "parameter", "value"}
    assert {line[0] for line in lines("*.txt")} <= kinds


def test_names_are_exported():
    for (name,) in promised("name"):
        find(name)
        assert name.rpartition(".")[2] in find(f"{name.rpartition('.')[0]}.__all__"), name


def test_classes_keep_their_members():
    for (name,) in promised("member"):
        owner, _, member = name.rpartition(".")
        assert member in dir(find(owner)), name


def test_arguments_keep_their_names_and_places():
    for name, argument, *place in promised("argument"):
        parameters = inspect.signature(find(name)).parameters
        assert argument in parameters, name
        if place:
            assert list(parameters).index(argument) == int(place[-1]), (name, argument)
            assert parameters[argument].kind != inspect.Parameter.KEYWORD_ONLY, (name, argument)


def test_commands_keep_their_flags():
    flags = promised("flag")
    offered = {
        (command, flag)
        for command in {command for command, _ in flags}
        for flag in re.findall(r"(?<![\w-])--[a-z][a-z-]+", output(command, "--help"))
    }
    assert flags - offered == set()


@pytest.mark.parametrize("command", sorted({command for command, _ in promised("key")}))
def test_json_keeps_its_keys(command):
    answer = json.loads(output(command, *JSON_ARGUMENTS.get(command, []), "--json"))
    keys = {key for owner, key in promised("key") if owner == command}
    assert keys - set(answer[0] if isinstance(answer, list) else answer) == set()


@pytest.mark.parametrize("page", sorted(page for (page,) in promised("page")))
def test_a_page_opens(page):
    app = visit(LITTLE_WORK, page)
    assert app._finished_page_script_hash == calc_hash(page)  # an unknown page leads to Start
    assert "te-alert te-error" not in text_of(app)


def test_every_parameter_is_read():
    """A value that is made up is either taken, or refused by name."""
    names = {name for (name,) in promised("parameter")} - {name for name, *_ in promised("value")}
    app = visit(dict.fromkeys([*names, "made-up"], "17"))
    read = {name for name in names if is_kept(app, name, "17") or f" {name}=17 " in text_of(app)}
    assert names - read == set()
    assert not is_kept(app, "made-up", "17")


def test_every_value_is_taken_from_the_link():
    choices = [[(name, value) for value in values] for name, *values in sorted(promised("value"))]
    for pairs in zip_longest(*choices):
        link = dict(filter(None, pairs))
        app = visit(link)
        assert {name for name, value in link.items() if not is_kept(app, name, value)} == set()
