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
from explorer.evaluation import decoding as decodings
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.registry import PCFG, System, read_model, split_name
from explorer.transforms.registry import PAPER_TRANSFORMS
from explorer.treebank.prepare import Preparation
from explorer.treebank.split import Split
from explorer.trees.tree import MAX_LENGTH

TREEBANK = text("treebank")
"""Empty for the server's default."""
UPLOAD = text("file")
"""An uploaded treebank's name, so that a link can say what it needs."""
ADD_ROOT = flag("root", Preparation.add_root)
DROP_EMPTIES = flag("drop-empties", Preparation.drop_empties)
CUT_LABELS = flag("cut-labels", Preparation.cut_labels)
MERGE_UNARIES = flag("merge-unaries", Preparation.merge_unaries)
RETAG_AUX = flag("aux", Preparation.retag_aux)
TRAIN_PERCENT = number("train-percent", Split.train_percent, range(1, 100))
DEV_PERCENT = number("dev-percent", Split.dev_percent, range(99))
SCORE_ON = choice("score-on", ("test", "dev"))
LONGEST = number("max-length", Split.max_length, range(1, MAX_LENGTH + 1))

TRANSFORM = spec("transform", "parent")
MODEL: Setting[str] = Setting("model", "", lambda texts: _model(texts[-1]))
"""As `collins` or `collins@parent`. Empty for the PCFG of `TRANSFORM`."""
COLUMNS: Setting[list[str]] = Setting("column", list(PAPER_TRANSFORMS), systems)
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
TAGS = choice("tags", decodings.TAGS)
DECODER = choice("decoder", decodings.DECODERS)
FALLBACK = flag("fallback", False)
AS_PARSED = flag("as-parsed", False)

SEARCH = text("search")
SEARCH_BY = choice("by", ("pattern", "word", "label", "rule", "length"))
SEARCH_LENGTH = text("length")
MATCH_PAGE = place(number("match-page", 1, range(1, 10**9)))

_PREPARATION = ADD_ROOT, DROP_EMPTIES, CUT_LABELS, MERGE_UNARIES, RETAG_AUX
_SPLIT = TRAIN_PERCENT, DEV_PERCENT, SCORE_ON, LONGEST
SIDEBAR = TREEBANK, UPLOAD, *_PREPARATION, *_SPLIT, TAGS, DECODER, FALLBACK


def preparation() -> Preparation:
    return Preparation(*(step.value for step in _PREPARATION))


def split() -> Split:
    """When training grows into the test set, dev and test share what is left.

    The settings keep what the visitor asked for, so that it returns when there is room again.
    """
    train, dev = TRAIN_PERCENT.value, DEV_PERCENT.value
    if train + dev > 99:
        dev = (100 - train) // 2
    score_on: Any = SCORE_ON.value if dev else "test"
    return Split(train, dev, score_on, LONGEST.value)


def training_split() -> Split:
    """Return the split without what concerns scoring alone, so that such a choice trains nothing."""
    return replace(split(), score_on=Split.score_on, max_length=Split.max_length)


def decoding() -> Decoding:
    chosen: list[Any] = [TAGS.value, DECODER.value, FALLBACK.value]
    return Decoding(*chosen)


def chosen_system() -> str:
    return MODEL.value or TRANSFORM.value


def choose_system(name: str) -> None:
    model, transform = System.read(name)
    MODEL.set("" if model == PCFG else name)
    if model == PCFG:
        TRANSFORM.set(transform)


def _model(text: str) -> str:
    read_model(split_name(text)[0])
    chosen = System.read(text)
    return "" if chosen.model == PCFG else chosen.name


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
