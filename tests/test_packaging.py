"""Installed outside the checkout, the product runs on what it ships."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.support.needs import CHECKOUT, lacking

SHOW_FIRST_PAGE = """
import explorer
from explorer.bundled import APP_CONFIG, APP_SCRIPT
from streamlit.testing.v1 import AppTest

app = AppTest.from_file(str(APP_SCRIPT), default_timeout=120).run()
assert app.title and not app.exception, app.exception

from explorer import fields, wgrammars
from explorer.app.lessons import shelf

assert len(shelf.for_all()) == 7 and all(map(wgrammars.example_text, wgrammars.EXAMPLES))
assert fields.example("g2")
print(explorer.__file__, APP_SCRIPT, APP_CONFIG.resolve(strict=True), sep="\\n")
"""


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def pip(command, *arguments):
    run(sys.executable, "-m", "pip", command, "--no-deps", "--no-build-isolation", *arguments)


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_install_runs_on_its_own_sample(tmp_path, origin, sample):
    if origin == "wheel":
        pip("wheel", "--wheel-dir", tmp_path, CHECKOUT)
        [source] = tmp_path.glob("*.whl")
    elif (CHECKOUT / ".git").exists():
        source = f"git+{CHECKOUT.as_uri()}"
    else:
        lacking("needs a git checkout")
    site = tmp_path / "site"
    pip("install", "--target", site, source)
    homes = dict.fromkeys(["HOME", "XDG_CACHE_HOME"], str(tmp_path))
    outside = {"cwd": tmp_path, "env": {**os.environ, **homes, "PYTHONPATH": str(site)}}

    paths = run(sys.executable, "-c", SHOW_FIRST_PAGE, **outside).splitlines()
    assert [path.startswith(str(site.resolve())) for path in paths] == [True] * 3
    script = next(site.glob("*/treebank-explorer*"))
    assert json.loads(run(script, "stats", "--json", **outside))["trees"] == len(sample)
    if origin == "git":  # as if installed read-only: the compiled code goes to the user's cache
        shutil.rmtree(site / "explorer" / "__pycache__", ignore_errors=True)
        (site / "explorer" / "__pycache__").touch()
    assert json.loads(run(script, "evaluate", "-t", "id", "--json", **outside))[0]["f1"] > 50
    compiled = {file: file.stat().st_mtime_ns for file in tmp_path.rglob("*.nbc")}
    assert compiled
    run(script, "evaluate", "-t", "parent", **outside)
    assert {file: file.stat().st_mtime_ns for file in tmp_path.rglob("*.nbc")} == compiled
