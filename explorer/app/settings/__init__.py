"""The settings that pages share, and the address that holds them.

A module beside this one holds each further page's own.
"""

import pkgutil
from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import Any

import streamlit as st

from explorer.app import internals
from explorer.app.settings.kinds import (
    ALL,
    OptionSettings,
    Setting,
    choice,
    flag,
    number,
    place,
    spec,
    system,
    systems,
    text,
)
from explorer.app.text import alert_later
from explorer.bundled import PACKAGE
from explorer.errors import ExplorerError
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.registry import System, read_model, split_name
from explorer.runtime.options import options_of
from explorer.transforms.registry import PAPER_TRANSFORMS
from explorer.treebank.prepare import Preparation
from explorer.treebank.split import Split

TREEBANK = text("treebank")
"""Empty for the server's default."""
UPLOAD = text("file")
"""An uploaded treebank's name, so that a link can say what it needs."""
PREPARATION = OptionSettings(Preparation())
SPLIT = OptionSettings(Split())
DECODING = OptionSettings(Decoding())

TRANSFORM = spec("transform", "parent")
MODEL: Setting[str] = Setting("model", "", lambda texts: _model(texts[-1]))
"""As `collins` or `collins@parent`. Empty for the PCFG of `TRANSFORM`."""
COLUMNS = systems("column", PAPER_TRANSFORMS)
TREE = place(number("tree", 0, range(10**9)))
"""A tree's number in reading order, from 1. With 0, the page picks a good example."""
SENTENCE = place(number("sentence", 0, range(10**9)))
"""The same, for the held-out tree on Inspect."""
TRAINING_TREE = place(number("w-tree", 0, range(10**9)))
"""The same, for the tree on which a model is taken apart."""
FORM = choice("form", ("prepared", "original", "transformed"))
STAGE = choice("stage", ("there", "back", "round-trip"))
AMONG = choice("among", ("all", "changed", "not-restored"))
ORDER = choice("order", ("worst", "best", "reading", "unparsed"))
PARSES = choice("parses", ("ours", "files"))
VIEW = choice("view", ("sentences", "errors", "measures", "compare"))
ONLY = text("only")
"""The figure whose sentences Inspect shows, as `Analysis.select` names it. Empty for all."""
RIVAL = system("against", "id")
WINNER = choice("winner", ("first", "second", "level"))
OUTPUT = choice("output", ("first", "second"))
"""Which of two parsers' files Inspect shows, in the views that show one."""
ENCODING = text("encoding")
"""That of the files on Inspect. Empty to detect it."""
EVALB = flag("evalb", False)
AS_PARSED = flag("as-parsed", False)

SEARCH = text("search")
SEARCH_BY = choice("by", ("pattern", "word", "label", "rule", "length"))
SEARCH_LENGTH = text("length")
MATCH_PAGE = place(number("match-page", 1, range(1, 10**9)))

SIDEBAR = TREEBANK, UPLOAD, *PREPARATION, *SPLIT, *DECODING


def preparation() -> Preparation:
    return PREPARATION.value


def split() -> Split:
    """When training grows into the test set, dev and test share what is left.

    The settings keep what the visitor asked for, so that it returns when there is room again.
    """
    asked = {name: SPLIT[name].value for name in options_of(Split)}
    if asked["train_percent"] + asked["dev_percent"] > 99:
        asked["dev_percent"] = (100 - asked["train_percent"]) // 2
    if not asked["dev_percent"]:
        asked["score_on"] = "test"
    return Split(**asked)


def training_split() -> Split:
    """Return the split without its choices about scoring, so that they cause no training."""
    return replace(split(), score_on=Split.score_on, max_length=Split.max_length)


def decoding() -> Decoding:
    return DECODING.value


def chosen_system() -> str:
    return MODEL.value or TRANSFORM.value


def choose_system(name: str) -> None:
    chosen = System.read(name)
    MODEL.set("" if chosen.is_default else name)
    if chosen.is_default:
        TRANSFORM.set(chosen.transform)


def _model(text: str) -> str:
    read_model(split_name(text)[0])
    chosen = System.read(text)
    return "" if chosen.is_default else chosen.name


def follow_address() -> bool:
    """A new session takes its settings from the link, and so do Back and Forward.

    Otherwise the address follows the settings. Returns whether the session is new.
    """
    load_all()
    is_arriving = "linked" not in st.session_state
    st.session_state["linked"] = True
    if is_arriving or internals.is_back_or_forward():
        for setting in ALL:
            if texts := st.query_params.get_all(setting.name):
                _take(setting, texts)
            elif not is_arriving:
                setting.reset()
    return is_arriving


def _take(setting: Setting[Any], texts: list[str]) -> None:
    try:
        setting.set(setting.parse(texts))
    except ExplorerError as error:
        setting.reset()
        message = f"{error} The default is shown."
        alert_later(message, "warning", until=lambda: setting.value != setting.default)


@cache
def load_all() -> None:
    """A link may hold any page's settings, so all must be known before a page is opened.

    They are in the modules beside this one, and in each paper's module called `settings`.
    """
    for module in pkgutil.iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    for path in sorted((PACKAGE / "papers").rglob("*settings.py")):
        import_module(".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts))
