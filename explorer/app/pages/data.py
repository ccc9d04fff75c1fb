"""Load a treebank, and see how its files were read and what they hold."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from explorer.app import downloads, library, navigation, settings, uploads, visitors
from explorer.app.text import alert_later, alerting, say
from explorer.app.widgets import hold_click, take_click, tied
from explorer.app.work import Task, so_far, watch
from explorer.draw.charts import frequency_chart, growth_chart, histogram
from explorer.errors import ExplorerError
from explorer.evaluation.estimation import Growth, rule_growth
from explorer.runtime.progress import Progress
from explorer.treebank.corpus import Corpus
from explorer.treebank.download import PUBLIC_TREEBANKS, PublicTreebank
from explorer.treebank.reading import CLEANUPS, FORMATS, Reading
from explorer.treebank.treebank import Statistics, Treebank, describe
from explorer.trees.reader import Problem
from explorer.wording import count

_BROUGHT = "files brought"
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "latin-1", "gb2312")
_DETECT, _ALWAYS, _NEVER = _CHOICES = ("Detect", "Always", "Never")
_ROWS_SHOWN = 5


def show(treebank: Treebank) -> None:
    entry = library.available()[library.chosen_id()]
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.title("Data", anchor=False, width="content")
        say("A treebank is a collection of sentences with their trees. All pages use this one.")
    say(entry.credit, lead=f"{entry.title}.")
    totals = st.container()
    *public, own = st.columns([*(1 for _ in PUBLIC_TREEBANKS), 1.3], border=True)
    for column, offered in zip(public, PUBLIC_TREEBANKS.values(), strict=True):
        with column:
            _offer(offered)
    with own:
        _ask_for_files()
    if brought := st.session_state.get(_BROUGHT):
        _switch_to(library.uploaded(brought))
    _show_assumptions(treebank.corpus)
    with alerting():
        if entry.id != library.SAMPLE.id and (reading := _reading_form(entry, treebank.corpus)):
            _switch_to(entry.read_as(reading))
    _show_problems(entry, treebank.problems)

    statistics = Task("Counting", partial(describe, treebank)).now()
    train, dev, test = map(len, settings.split().parts(len(treebank)))
    with totals.container(horizontal=True, gap="large"):
        st.metric("Trees", f"{statistics.trees:,}", width="content")
        st.metric(
            "Tokens", f"{statistics.tokens:,}", help="Words and punctuation marks.", width="content"
        )
        st.metric("Mean length", f"{statistics.mean_length:.1f}", width="content")
        st.metric(
            "Train / dev / test",
            f"{train:,} / {dev:,} / {test:,}",
            help="Grammars learn from the training trees. Choices are tried on the dev "
            "trees, and scores come from the test trees.",
            width="content",
        )
        st.metric("Problems in the files", f"{len(treebank.problems):,}", width="content")
    _show_charts(treebank, statistics)


def _offer(treebank: PublicTreebank) -> None:
    with st.container(gap="xxsmall", height="stretch"):
        say("", lead=treebank.title)
        downloads.terms(treebank)
    if treebank.id not in library.available():
        downloads.button(treebank)
        return
    in_use = library.chosen_id() == treebank.id
    label = "In use" if in_use else f"Use {treebank.title}"
    key = f"use-{treebank.id}"
    st.button(label, key, disabled=in_use, on_click=library.choose, args=(treebank.id,))


def _ask_for_files() -> None:
    """Take uploaded or pasted trees. They are read later, where the page can show progress."""
    upload, paste = st.tabs(["Upload your own", "Paste"])
    typed: visitors.Belongings[str, str] = visitors.own("pasted")

    def bring(files: list[tuple[str, bytes]]) -> None:
        st.session_state[_BROUGHT] = files

    def keep(text: str) -> None:
        with alerting():
            typed.keep("trees", text, len(text))

    with upload:
        uploads.take_files("Files of bracketed trees, or a zip of them", "treebank", bring)
    paste.text_area(
        "Bracketed trees",
        placeholder="(S (NP (NNS Owls)) (VP (VBP hoot)))",
        label_visibility="collapsed",
        **tied("pasted", typed.get("trees", ""), keep),
    )
    paste.button(
        "Load these trees",
        key="load-pasted",
        on_click=lambda: bring([("Pasted text", st.session_state.pasted.encode(errors="replace"))]),
    )


def _switch_to(entry: library.Entry) -> None:
    link = None
    try:
        treebank = library.adopt(entry)
    except ExplorerError as error:
        alert_later(f"{error}\n{library.last_shown().title} is still loaded.")
    else:
        link = library.return_to_link(entry)
        _say_what_loaded(entry, treebank, is_on_data=link is None)
    st.session_state.pop(_BROUGHT, None)
    if link is None:
        st.rerun()
    page, is_the_same = link
    if not is_the_same:
        differs = f"This {entry.title} differs from the link's, so its numbers may differ too."
        alert_later(differs, "warning", until=lambda: library.chosen_id() != entry.id)
    navigation.go(page)


def _say_what_loaded(entry: library.Entry, treebank: Treebank, is_on_data: bool) -> None:
    loaded = f"Loaded {count(len(treebank), 'tree')} from {entry.title}"
    if treebank.problems:
        problems = count(len(treebank.problems), "problem")
        alert_later(
            f"{loaded}, with {problems}. The first is in {treebank.problems[0]}.", "warning"
        )
    elif assumed := len(treebank.corpus.assumptions):
        where = "below" if is_on_data else "on the Data page"
        alert_later(f"{loaded}, with {count(assumed, 'assumption')} listed {where}.", "success")
    else:
        alert_later(f"{loaded}.", "success")


def _show_assumptions(corpus: Corpus) -> None:
    if corpus.assumptions:
        st.subheader("What was assumed", anchor=False)
    with st.container(gap="xxsmall"):
        for assumption in corpus.assumptions:
            say(f"{assumption}.", lead=f"{_title(assumption.setting)}.")
        if corpus.passed_over:
            read = ", ".join(str(kind) for kind in corpus.kinds if kind.is_read)
            passed_over = ", ".join(map(str, corpus.passed_over))
            say(f"Read {read}. Passed over {passed_over}.", kind="small")


def _reading_form(entry: library.Entry, corpus: Corpus) -> Reading | None:
    """Show a control for each thing that may be assumed, and return them once submitted."""
    now = entry.reading
    with st.expander("Read these files another way"), st.form(f"reading-{entry.id}", border=False):
        with st.container(horizontal=True):
            encodings = list(dict.fromkeys([*_ENCODINGS, *filter(None, [now.encoding])]))
            encoding = st.selectbox(
                "Encoding",
                encodings,
                encodings.index(now.encoding) if now.encoding else None,
                placeholder="Detect it",
                accept_new_options=True,
            )
            notation = st.selectbox(
                "Notation",
                list(FORMATS),
                list(FORMATS).index(now.notation) if now.notation else None,
                format_func=lambda name: FORMATS[name].title,
                placeholder="Detect it",
            )
            names = list(dict.fromkeys(kind.name for kind in corpus.kinds))
            read = list(dict.fromkeys(kind.name for kind in corpus.kinds if kind.is_read))
            kinds = st.multiselect("Kinds of file", names, read) if names else []
        with st.container(gap="xsmall"):
            choices = {name: _step_choice(name, entry) for name in CLEANUPS}
        st.form_submit_button("Read again", on_click=hold_click, args=("read-again", True))
    if not take_click("read-again"):
        return None
    always = tuple(name for name, choice in choices.items() if choice == _ALWAYS)
    never = tuple(name for name, choice in choices.items() if choice == _NEVER)
    return Reading(encoding, tuple(kinds), notation, always, never)


def _step_choice(name: str, entry: library.Entry) -> str | None:
    now = entry.reading
    with st.container(horizontal=True, vertical_alignment="center", key=f"step-{name}"):
        choice = st.segmented_control(
            _title(name),
            _CHOICES,
            default=_ALWAYS if name in now.always else _NEVER if name in now.never else _DETECT,
            required=True,
            label_visibility="collapsed",
        )
        say(f"{CLEANUPS[name]}.", lead=f"{_title(name)}.", kind="small")
    return choice


def _show_problems(entry: library.Entry, problems: Sequence[Problem]) -> None:
    """Show a table of the problems, and the source lines around the one that is selected."""
    if not problems:
        return
    st.subheader("Problems in the files", anchor=False)
    losses = {
        "tree": sum(problem.lost_tree for problem in problems),
        "whole file": sum(problem.line is None for problem in problems),
    }
    lost = " and ".join(count(number, noun) for noun, number in losses.items() if number)
    summary = f"{lost} could not be read." if lost else "Every tree was read."
    say(f"{summary} Select a row to see its place in the file.", kind="small")
    rows = [(problem.file, str(problem.line or "all"), problem.message) for problem in problems]
    table = pd.DataFrame(rows, columns=["File", "Line", "What happened"])
    selected = st.dataframe(
        table,
        height=35 * (min(len(rows), _ROWS_SHOWN) + 1) + 3,
        hide_index=True,
        on_select="rerun",
        selection_mode="single-row",
        key=f"problems-{entry.id}-{len(rows)}",
    ).selection.rows
    problem = problems[selected[0] if selected else 0]
    say(str(problem))
    if line := problem.line:
        with alerting():
            call = partial(entry.lines_around, problem.file, line)
            st.code(Task("Finding the place", call, weigh=lambda _: 1).now(), language=None)


def _title(setting: str) -> str:
    return setting.replace("-", " ").capitalize()


def _show_charts(treebank: Treebank, statistics: Statistics) -> None:
    st.subheader("Statistics", anchor=False)
    lengths, depths, labels, tags = st.columns(4)
    lengths.altair_chart(histogram(statistics.lengths, "Tokens in the sentence"))
    depths.altair_chart(histogram(statistics.depths, "Depth, in phrases"))
    for column, counts, noun in (
        (labels, statistics.labels, "label"),
        (tags, statistics.tags, "tag"),
    ):
        if counts:
            column.altair_chart(frequency_chart(counts, f"Commonest of {count(len(counts), noun)}"))
    _show_growth(treebank)


def _rule_growth(treebank: Treebank, progress: Progress) -> list[Growth]:
    return rule_growth(treebank.trees, progress)


def _show_growth(treebank: Treebank) -> None:
    task = Task("Rules", partial(_rule_growth, treebank))
    [points] = so_far([task])
    if points:
        say(
            f"{count(points[-1].rules, 'different rule')} in {count(len(treebank), 'tree')}, "
            f"{points[-1].seen_once:,} of them seen only once. "
            "While the curve climbs, new sentences need new rules.",
            lead="How rules grow.",
        )
        st.altair_chart(growth_chart(points))
    watch([task], [points])
