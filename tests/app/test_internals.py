"""What the app assumes of Streamlit. A new version that renames any of it fails here."""

import ast
import inspect
import re
from dataclasses import fields
from pathlib import Path

import pytest
import streamlit
from starlette.exceptions import HTTPException
from streamlit import net_util
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import ScriptRunContext
from streamlit.runtime.uploaded_file_manager import UploadedFileRec
from streamlit.web.server import server_util

from explorer.app import internals

PACKAGE = Path(inspect.getfile(internals)).parents[1]
DOCUMENTED = {"streamlit", "streamlit.testing.v1", "streamlit.typing"}


def test_one_module_imports_the_internals():
    importers = set()
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                modules = [f"{node.module}.*" if node.module == "streamlit" else node.module]
            else:
                modules = [name.name for name in node.names] if isinstance(node, ast.Import) else []
            if any(name.startswith("streamlit") and name not in DOCUMENTED for name in modules):
                importers.add(path.name)
    assert importers == {"internals.py"}


def test_a_run_has_the_fields_that_are_read():
    read = set(re.findall(r"\brun\.(\w+)", inspect.getsource(internals)))
    assert len(read) >= 4
    assert read <= {field.name for field in fields(ScriptRunContext)} | set(dir(ScriptRunContext))


def test_the_outside_lookups_are_those_that_are_switched_off():
    assert "net_util.get_external_ip" in inspect.getsource(server_util)
    lookups = re.findall(r"^def (get_\w+)", inspect.getsource(net_util), re.MULTILINE)
    internals.stay_local()
    assert {getattr(net_util, name).__module__ for name in lookups} == {internals.__name__}


def test_uploads_in_transit_are_limited_for_each_session(monkeypatch):
    monkeypatch.setattr(MemoryUploadedFileManager, "add_file", MemoryUploadedFileManager.add_file)
    internals.limit_uploads_in_transit(1)
    manager = MemoryUploadedFileManager("/")
    first, second = (UploadedFileRec(name, name, "", bytes(600_000)) for name in "ab")
    manager.add_file(session_id="one", file=first)
    manager.add_file(session_id="other", file=first)
    with pytest.raises(HTTPException, match="over 1 MB"):
        manager.add_file(session_id="one", file=second)
    assert manager.get_files("one", ["a", "b"]) == [first]


def test_the_page_has_the_names_that_our_styles_and_scripts_look_for():
    ours = " ".join(
        path.read_text("utf-8")
        for path in PACKAGE.rglob("*")
        if path.suffix in (".css", ".js", ".py")
    )
    names = {
        *re.findall(r"data-testid\W+(st[A-Z]\w+)", ours),
        *re.findall(r"\.(st[A-Z]\w+)", ours),
        *re.findall(r"data-test-[\w-]+|st-key-", ours),
    }
    scripts = (Path(streamlit.__file__).parent / "static").rglob("*.js")
    theirs = " ".join(path.read_text("utf-8") for path in scripts)
    assert len(names) > 10
    assert {name for name in names if not re.search(rf"{name}[`\"'$ ]", theirs)} == set()
