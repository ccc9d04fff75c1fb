"""Rules that correct a parser: our PCFG, or any whose output is in a file."""

from dataclasses import replace
from functools import partial

import streamlit as st

from explorer.app import controls, exports, settings, systems, uploads, work
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_against_gold
from explorer.app.text import alert, as_words, say
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.evaluate import expected_seconds
from explorer.evaluation.jackknife import FOLDS
from explorer.evaluation.titles import titles_of
from explorer.papers.bracketing.experiments.correction import (
    OPTIONS,
    Correction,
    Parses,
    correct,
    file_parses,
    pcfg_parses,
    score_corrector,
)
from explorer.papers.bracketing.model.corrector import from_json, to_json
from explorer.papers.bracketing.model.options import Options
from explorer.papers.bracketing.views import sentences
from explorer.papers.bracketing.views import settings as link
from explorer.runtime.progress import Progress
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_PIPELINES = "id", "parent", "best"
_SLOTS = {"gold": "Gold trees", "test": "A parser's output"}
_SAVED = "correcting-rules"
_RULES_SHOWN = 12
_FITS_THRICE = 9
"""Three trees of up to this many tokens fit side by side."""


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        parser = controls.choice("Parser", link.PARSER, {"pcfg": "Our PCFG", "files": "Your files"})
        if parser == "pcfg":
            titles = titles_of([*_PIPELINES, link.PIPELINE.value])
            specs = {spec: as_words(title) for spec, title in titles.items()}
            controls.choice("Pipeline", link.PIPELINE, specs)
        saved = uploads.kept(_SAVED).get("rules")
        st.text("Minimum gain")
        tie = link.CORRECT_MIN_GAIN.widget() | {"disabled": bool(saved)}
        controls.number_box("Minimum gain", 1, 10**6 - 1, 130, **tie)
        with st.popover("Saved rules"):
            uploads.show_slot(_SAVED, "rules", "Rules to use, in place of learning them")
    parsing = (
        _parses_of_pcfg(treebank, scored_only=bool(saved))
        if parser == "pcfg"
        else _parses_in_files()
    )
    if not parsing:
        return
    if not (parses := work.result(parsing)):
        say("The rules learn from a parser's mistakes on sentences that it never saw.")
        return
    if parses.warnings:
        alert("\n".join(parses.warnings[:3]), "warning")
    if saved:
        call = partial(_score_saved, parsing, saved)
    else:
        call = partial(_learn, parsing, replace(OPTIONS, min_gain=link.CORRECT_MIN_GAIN.value))
    task = work.Task("Correcting", call, weigh=lambda found: 1000 + 2 * len(found.sentences))
    if found := work.result(task):
        say(found.verdict(), f"With the rules of {saved.name}." if saved else "")
        _show_sentence(found)
        _show_tables(found)
        data = f"Scored on {count(len(found.sentences), 'sentence')}"
        if found.trained_on:
            folds = f", each by a grammar that did not see it ({FOLDS} folds)"
            unseen = folds if parser == "pcfg" else ""
            data = (
                f"Learned from {count(found.trained_on, 'parse')}{unseen}, and scored on "
                f"{count(len(found.sentences), 'other sentence')}"
            )
        say(
            f"{data}. A gain is in gold brackets won, whatever their labels. "
            "Click a rule to see its sentences.",
            kind="small",
        )


def _learn(parsing: work.Task[Parses], options: Options, progress: Progress) -> Correction:
    return correct(parsing.within(progress), options, progress)


def _score_saved(
    parsing: work.Task[Parses], saved: uploads.Upload, progress: Progress
) -> Correction:
    return score_corrector(from_json(saved.content, saved.name), parsing.within(progress))


def _weigh(parses: Parses) -> int:
    return len(parses.training) + len(parses.scored)


def _parses_of_pcfg(treebank: Treebank, scored_only: bool) -> work.Task[Parses]:
    systems.note_ignored(Decoding())
    spec, split = link.PIPELINE.value, settings.split()
    seconds = expected_seconds(treebank, split, transform=spec) * (1 if scored_only else FOLDS + 3)
    return work.Task(
        "Parsing" if scored_only else "Parsing the training sentences",
        partial(pcfg_parses, treebank, spec, split, scored_only=scored_only),
        weigh=_weigh,
        seconds=seconds,
    )


def _parses_in_files() -> work.Task[Parses] | None:
    files = uploads.kept("correct")
    is_ready = len(files) == len(_SLOTS)
    with st.expander("Files", expanded=not is_ready):
        for column, (slot, label) in zip(st.columns(2), _SLOTS.items(), strict=True):
            with column:
                uploads.show_slot("correct", slot, label)
        say(
            "The files hold the same sentences in the same order, and the parser must not have "
            "been trained on them. The sidebar's split divides them. A failed parse is (()).",
            kind="small",
        )
    if not is_ready:
        return None
    reading = partial(_read_files, files["gold"], files["test"], settings.split())
    return work.Task("Reading the files", reading, weigh=_weigh)


def _read_files(
    gold: uploads.Upload, test: uploads.Upload, split: Split, progress: Progress
) -> Parses:
    return file_parses(gold.source(), test.source(), split, progress=progress)


def _choose(group: str) -> None:
    link.GROUP.set(group)
    settings.SENTENCE.reset()


def _show_sentence(found: Correction) -> None:
    groups, rules, chosen = found.groups(), found.rules(), link.GROUP.value
    titles = {name: f"{name.capitalize()} ({len(group):,})" for name, group in groups.items()}
    if chosen in map(str, range(1, len(rules) + 1)):
        groups[chosen] = [i for i, one in found.sentences.items() if int(chosen) - 1 in one.fired]
        titles[chosen] = f"Rule {chosen} ({len(groups[chosen]):,})"
    elif chosen not in groups:
        link.GROUP.reset()
    with st.container(horizontal=True, vertical_alignment="center"):
        indices = groups[controls.choice("Sentences", link.GROUP, titles, _choose)]
        if not indices:
            say("No scored sentence is in this group.")
            return
        st.space("stretch")
        indices = sorted(indices, key=lambda index: len(found.sentences[index].gold.tokens()))
        # The very shortest is often an odd fragment, so open on one that ends up well.
        short = [i for i in indices if len(found.sentences[i].gold.tokens()) <= _FITS_THRICE]
        best = max(short, key=lambda index: found.sentences[index].after.f1, default=indices[0])
        index = indices[sentences.stepper(indices, indices.index(best))]
    gold, parse, corrected, before, after, fired = found.sentences[index]
    if parse and corrected:
        moves = ", then ".join(f"“{rules[place].text}”" for place in fired)
        say(f"F1 {before.f1:.1f} → {after.f1:.1f}, by {moves}.", f"Tree {index + 1:,}.")
        panes = [Pane("Parser", parse), Pane("Corrected", corrected)]
        show_against_gold(Pane("Gold", gold), panes, key="corrected")
        trees = {"gold": gold, "parse": parse, "corrected": corrected}
        controls.brackets_and_files(trees, index + 1)


def _show_tables(found: Correction) -> None:
    left, right = st.columns([2, 4], gap="medium")
    with left:
        header, scores = ["%", "Parser", "Corrected"], found.scores().items()
        rows = [[Cell(name), *(Cell(f"{n:.1f}") for n in pair)] for name, pair in scores]
        show_table(list(map(Cell, header)), rows, key="corrected-scores", style="numeric")
        values = [(name, *pair) for name, pair in scores]
        exports.table_downloads("corrected-scores", header, values, key="corrected-files")
    if not (rules := found.rules()):
        return
    with right:
        first = f"The first {_RULES_SHOWN} of " if len(rules) > _RULES_SHOWN else ""
        header = [first + count(len(rules), "rule"), "Gain", "Held out"]
        rows = [
            [Cell(text, str(number), text, "words"), Cell(f"{gain:,}"), Cell(f"{held_out:,}")]
            for number, (text, gain, held_out) in enumerate(rules[:_RULES_SHOWN], 1)
        ]
        if clicked := show_table(list(map(Cell, header)), rows, "corrections", "numeric"):
            _choose(clicked)
            st.rerun()
        with st.container(horizontal=True, gap="xsmall"):
            save, file = partial(to_json, found.corrector), "correcting-rules.json"
            exports.file_button("Save the rules", save, file, "application/json", "save-corrector")
            exports.table_downloads("corrections", ["Rule", *header[1:]], rules, key="rule-files")
