"""Every option, command-line number and link parameter at its extremes, under a memory cap.

They are read off the registries, so a new one is tried with no change here. A case may succeed or
be refused. It may not crash, hang or fill the memory. The tests try a part of the cases;
`python -m tests.support.extremes [specs|commands|PAGE ...]` tries them all.
"""

import faulthandler
import inspect
import io
import multiprocessing
import os
import resource
import sys
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import redirect_stderr, redirect_stdout, suppress
from typing import get_args
from unittest.mock import patch

from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash
from typer.main import get_command

import explorer
from explorer.app import navigation, settings, work
from explorer.app.settings.kinds import ALL, Setting
from explorer.cli.main import commands, main
from explorer.evaluation.registry import MODELS, read_model
from explorer.runtime.options import MAX_NUMBER, options_of
from explorer.transforms.registry import TRANSFORMS
from explorer.transforms.spec import MAX_STEPS, pipeline

MAX_ADDRESS_SPACE, MAX_RESIDENT = 6 * 2**30, 2 * 2**30
MAX_PAGE_BYTES = 3 * 2**20
NUMBERS = -(10**30), -1, 0, MAX_NUMBER, 10**30
TEXTS = (
    "x" * 4000,
    "9" * 4000,
    "1," * 2000,
    "(" * 4000,
    "a " * 249,
    "I saw the man" + " with the dog" * 81,
    "(S " * 900 + "a" + ")" * 900,
    "(S" + " (NP a)" * 500 + ")",
    "NP " * 1300,
    "+".join(["parent"] * 12),
    "+".join(["parent"] * 20),
)
_NEEDED_ARGUMENTS = {
    "parse": ["-s", "I saw the man" + " with the dog" * 8],
    "search": ["NP"],
    "wgrammar": ["runaway", "-s", "a " * 30],
}
TREES = 60
_NOT_RUN = "app", "download"


def largest(read, least=1):
    """The largest whole number that `read` accepts, if it accepts `least`."""

    def accepts(number):
        with suppress(explorer.ExplorerError):
            read(number)
            return True
        return False

    low, high = least, MAX_NUMBER + 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if accepts(middle) else (low, middle)
    return low


def specs(registry, read):
    """Each option of each transform or model at its extremes."""
    for name, kind in registry.items():
        for key, option in options_of(kind).items():
            start = f"{name}:{key}="
            if option.kind is int:
                most = largest(lambda number, start=start: read(f"{start}{number}"), option.default)
                yield from (f"{start}{number}" for number in {*NUMBERS, 1, most})
            elif option.kind is str and not option.choices:
                yield start + TEXTS[0]


def evaluations():
    """Arguments for `evaluate`."""
    yield from (["-t", spec] for spec in specs(TRANSFORMS, pipeline))
    yield from (["-t", "+".join([name] * MAX_STEPS)] for name in TRANSFORMS)
    yield from (["-m", model] for model in specs(MODELS, read_model))


def command_lines():
    """Each command with each of its numbers at its extremes. Shared options are tried once."""
    seen = set()
    for command in (one.callback for one in commands.registered_commands):
        name = command.__name__
        flags = {one.name: one.opts[0] for one in get_command(commands).commands[name].params}
        for key, parameter in inspect.signature(command).parameters.items():
            kind = next(iter(get_args(parameter.annotation)), None)
            kinds = {kind, *get_args(kind)}
            option = key, parameter.default
            if kinds & {int, float} and name not in _NOT_RUN and option not in seen:
                seen.add(option)
                for number in *NUMBERS, *["nan", "inf", "1e-300"] * (float in kinds):
                    yield [name, *_NEEDED_ARGUMENTS.get(name, []), f"{flags[key]}={number}"]


def run_command(*arguments):
    with (
        patch.object(sys, "argv", ["treebank-explorer", *map(str, arguments)]),
        redirect_stdout(io.StringIO()),
        redirect_stderr(io.StringIO()),
        suppress(SystemExit),
    ):
        main()


def choices_of(setting):
    is_function = inspect.isfunction(setting.read)
    return inspect.getclosurevars(setting.read).nonlocals.get("choices", ()) if is_function else ()


def link_values(setting):
    """The extremes that a link may give a setting, each as its list of repeats."""
    if isinstance(setting.default, bool) or choices_of(setting):
        return []
    if isinstance(setting.default, int):
        most = largest(lambda number: setting.parse([str(number)]), setting.default)
        tried = [[str(number)] for number in (most, 0, 1)]
    elif isinstance(setting.default, float):
        tried = [[text] for text in ("nan", "inf", "1e300", "1e-300", "-4", "4", "0")]
    else:
        tried = [[text] for text in TEXTS]
    if isinstance(setting.default, list):
        for repeats in 12, 30, 1000:
            tried.append([f"parent:depth={number + 1}" for number in range(repeats)])
            tried.append(["NP " * number + "_" for number in range(repeats)])
    accepted = []
    for texts in tried:
        with suppress(explorer.ExplorerError):
            if setting.parse(texts) != setting.default:
                accepted.append(texts)
    return accepted


def open_link(page, link):
    """Draw a page once all its work is done. Returns the names of the settings that it read."""
    read, value = set(), Setting.value

    def noting(setting):
        if any(frame.f_code.co_name == "show" for frame, _ in traceback.walk_stack(None)):
            read.add(setting.name)
        return value.fget(setting)

    app = AppTest.from_file(explorer.bundled.APP_SCRIPT, default_timeout=3600)
    app.query_params.update(link)
    app._page_hash = calc_hash(page)  # AppTest can switch only to pages that are files
    with (
        patch.object(Setting, "value", property(noting)),
        patch.object(work._ahead, "is_set", lambda: True),
    ):
        main_module = sys.modules["__main__"]
        app.run()
        sys.modules["__main__"] = main_module  # Or else a new process would run the app's script.
    assert not app.exception, (app.exception[0].message[:200], app.exception[0].stack_trace[-2:])
    size = sum(part.proto.ByteSize() for part in app._tree if getattr(part, "proto", None))
    assert size < MAX_PAGE_BYTES, f"The page has {size:,} bytes."
    return read


def views(page):
    """Yield a link to each view of a page, and the settings that the view reads.

    Every switch and choice is tried. Two links that read the same settings are the same view.
    """
    known, seen, waiting = set(settings.SIDEBAR), set(), [{}]
    for link in waiting:  # the list grows as it is read
        names = open_link(page, link)
        read = [setting for setting in ALL if setting.name in names]
        for one in (one for one in read if one not in known):
            others = [str(int(not one.default))] * isinstance(one.default, bool)
            waiting += [link | {one.name: other} for other in [*choices_of(one)[1:], *others]]
        known.update(read)
        if frozenset(names) not in seen:
            seen.add(frozenset(names))
            yield link, read


def guarded(cases, seconds):
    """Run each (function, arguments) in another process. Yields the case, and any fault."""
    pool = None
    for case in cases:
        pool = pool or ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _prepare)
        try:
            fault, is_spent = pool.submit(_attempt, *case, seconds).result()
        except BrokenProcessPool:
            fault, is_spent = f"crashed, or hung for {seconds} seconds", True
        if is_spent:
            pool = pool.shutdown()
        yield case, fault
    if pool:
        pool.shutdown()


def _prepare():
    resource.setrlimit(resource.RLIMIT_AS, (MAX_ADDRESS_SPACE, MAX_ADDRESS_SPACE))


def _attempt(function, arguments, seconds):
    faulthandler.dump_traceback_later(seconds, exit=True)
    try:
        function(*arguments)
        fault = None
    except Exception:
        fault = traceback.format_exc(-3)
    faulthandler.cancel_dump_traceback_later()
    resident = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    if resident > MAX_RESIDENT:
        return f"took {resident / 2**30:.1f} GB. {fault or ''}", True
    return fault, False


def cases(group):
    if group == "specs":
        yield from ((run_command, ("evaluate", *arguments)) for arguments in evaluations())
    elif group == "commands":
        yield from ((run_command, tuple(line)) for line in command_lines())
    else:
        tried = set() if group == "scores" else set(settings.SIDEBAR)
        for link, read in views(group):
            for setting in (one for one in read if one not in tried):
                tried.add(setting)
                for texts in link_values(setting):
                    yield open_link, (group, link | {setting.name: texts})


if __name__ == "__main__":
    from tests.support import extremes  # The other process must be able to import each function.

    faults = 0
    os.environ["TREEBANK_EXPLORER_SAMPLE_TREES"] = str(TREES)
    for group in sys.argv[1:] or ["specs", "commands", *navigation.PAGES]:
        started, tried = time.monotonic(), 0
        for (_, arguments), fault in extremes.guarded(extremes.cases(group), 90):
            tried, faults = tried + 1, faults + bool(fault)
            if fault:
                print(f"{str(arguments)[:200]}: {fault}", flush=True)
        print(f"{group}: {tried} cases in {time.monotonic() - started:.0f} s", flush=True)
    sys.exit(bool(faults))
