"""Settings of the sidebar and the general pages. The address holds them.

Grammar, Scores, Your sentence and the papers' pages each have more, in their own folders.
"""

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
    system_names,
    systems,
    text,
)
from explorer.app.text import alert_later
from explorer.bundled import PACKAGE
from explorer.errors import ExplorerError
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.leaderboard import usual_rows
from explorer.evaluation.registry import System, read_model, split_name
from explorer.runtime.options import options_of
from explorer.transforms.registry import PAPER_TRANSFORMS
from explorer.treebank.prepare import Preparation
from explorer.treebank.split import Split

_ANY_TREE = range(10**9)

# The sidebar.
TREEBANK = text(
    "treebank",
    "`sample`, `wsj`, `craft`, `files` for those named on the command line, or `files-2` and so on "
    "for `--also`. Empty for the server's default.",
)
UPLOAD = text(
    "file",
    "An uploaded treebank's name. A link does not carry the upload, and asks for it by this name.",
)
PREPARATION = OptionSettings(Preparation())
SPLIT = OptionSettings(Split())
DECODING = OptionSettings(Decoding())
SIDEBAR = TREEBANK, UPLOAD, *PREPARATION, *SPLIT, *DECODING

# Several pages.
TRANSFORM = spec("transform", "parent", "The pipeline that is shown, or whose PCFG parses.")
MODEL: Setting[str] = Setting(
    "model",
    "",
    lambda texts: _model(texts[-1]),
    "On Inspect and Your sentence, a model in place of the PCFG of `transform`.",
    "a model, as `collins` or `collins@parent`",
)
COLUMNS = systems("column", PAPER_TRANSFORMS, "The columns of Scores, one for each repeat.")
TREE = place(
    number("tree", 0, _ANY_TREE, "A tree's number in reading order, from 1. 0 picks an example.")
)
SENTENCE = place(
    number(
        "sentence",
        0,
        _ANY_TREE,
        "On Inspect and behind a cell of Scores, a held-out tree's number. 0 is the first listed.",
    )
)
TRAINING_TREE = place(
    number(
        "w-tree",
        0,
        _ANY_TREE,
        "The number of the training tree on which a model is explained. 0 picks a short one.",
    )
)
AS_PARSED = flag("as-parsed", False, "Whether parses are shown before detransforming.")

# Start.
START_TREES = choice(
    "start-trees",
    ("", "before", "after"),
    "Whether Start shows its trees before or after `transform`. By default it is after, if "
    "`transform` or `tree` is set.",
)

# Trees.
FORM = choice(
    "form",
    ("prepared", "original", "transformed"),
    "On Trees, the form that is shown and searched.",
)
SEARCH = text("search", "On Trees, what to search for.")
SEARCH_BY = choice("by", ("pattern", "word", "label", "rule", "length"), "How `search` is read.")
SEARCH_LENGTH = text("length", "The sentence lengths searched, as `12`, `5-10`, `40-` or `-10`.")
MATCH_PAGE = place(number("match-page", 1, range(1, 10**9), "The page of the search's matches."))

# Before and after.
STAGE = choice(
    "stage",
    ("there", "back", "round-trip"),
    "On Before and after: the change, the way back, or what was lost.",
)
AMONG = choice(
    "among", ("all", "changed", "not-restored"), "The trees that Previous and Next step through."
)
TRANSFORM_STEP = number(
    "transform-step", 0, range(10**4), "The pipeline's step that is shown, from 1. 0 shows all."
)

# Inspect.
VIEW = choice("view", ("sentences", "errors", "measures", "compare"), "The view of Inspect.")
PARSES = choice(
    "parses", ("ours", "files", "class"), "Whether Inspect shows our parses, yours, or a class's."
)
MARKED = text("marked", "Among a class's files, the one that is open.")
ORDER = choice(
    "order",
    ("worst", "best", "reading", "unparsed"),
    "The order of Inspect's sentences; or only those with no parse.",
)
ONLY = text(
    "only",
    "The sentences that Inspect keeps: `class:KEY`, `label:NP`, `length:1–10`, "
    "`confusion:GOLD TEST`, `complete`, `crossing`, `no-crossing`, `few-crossings` or `mistagged`.",
)
AGAINST = system("against", "id", "The second parser of Inspect's comparison.")
WINNER = choice(
    "winner", ("first", "second", "level"), "The comparison lists the sentences that this one wins."
)
OUTPUT = choice("output", ("first", "second"), "Which of two parsers' files Inspect shows.")
ENCODING = text("encoding", "The encoding of the files on Inspect. Empty to detect it.")
EVALB = flag("evalb", False, "Whether Inspect also scores the files as EVALB does.")

# Leaderboard.
ROWS = systems("row", usual_rows(), "The rows of Leaderboard, one for each repeat.")
PAIR: Setting[list[str]] = Setting(
    "pair",
    [],
    lambda texts: system_names(texts)[-2:],
    "The two rows of Leaderboard that are compared. With fewer, the best rows fill in.",
    "a pipeline or a model; repeat it",
)

# Lessons.
LESSONS_VIEW = choice("lessons-view", ("lessons", "glossary"), "The view of Lessons.")
LESSON = text("lesson", "The open lesson: a bundled one's name, or a loaded one's file name.")
LESSON_STEP = number("step", 1, range(1, 10**4), "The lesson's step.")
IS_ANSWERED = flag("answer", False, "Whether the step shows its result.")
PRESENT = flag("present", False, "Presentation mode: large type, and no sidebar.")


def preparation() -> Preparation:
    return PREPARATION.value


def split() -> Split:
    """Return the sidebar's split. If training leaves too little, dev and test share the rest.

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
    """Return the name of the parser in the settings: a model's, or else a pipeline's."""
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
    """Take the settings from the link, in a new session and on Back and Forward.

    At other times the address follows the settings. Return whether the session is new.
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
    """Declare every page's settings, since a link may hold any of them."""
    for name in modules():
        import_module(name)


def modules() -> list[str]:
    """Name the modules called `settings`, in which a page that has a folder declares its own."""
    paths = sorted(PACKAGE.rglob("settings.py"))
    return [".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts) for path in paths]
