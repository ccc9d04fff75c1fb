"""The parses under inspection: our parser's on the loaded treebank, or those in a user's files."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import streamlit as st

from explorer.app import controls, results, settings
from explorer.app.text import alert, alerting, as_typed, say
from explorer.app.uploads import Upload, kept, show_slot
from explorer.app.work import Task
from explorer.evaluation.analysis import Analysis, analyse_files
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.explanation import Explainer
from explorer.evaluation.file_scores import FileScores, load_parameters, score_sources
from explorer.runtime.progress import Progress
from explorer.scoring.evalb_parameters import COLLINS, EvalbParameters
from explorer.treebank.files import Source
from explorer.treebank.reading import Reading
from explorer.treebank.treebank import Treebank
from explorer.wording import count

VIEW = "inspect"
_SLOTS = {
    "gold": "Gold trees",
    "test": "A parser's output",
    "second": "Another parser's, to compare",
}


@dataclass(frozen=True)
class Run:
    """One parser's parses, analysed. Ours come with their evaluation, and a user's with files."""

    name: str
    analysis: Analysis
    evaluation: Evaluation | None = None
    explainer: Explainer | None = None
    files: FileScores | None = None


def from_parsers(treebank: Treebank, specs: list[str]) -> list[Run]:
    """Return a run for each spec, or none while any is still being computed."""
    return [
        Run(one.name, results.analysis(one), one, _explainer(one))
        for one in results.evaluations(treebank, specs)
    ]


def _explainer(scores: Evaluation) -> Explainer | None:
    """Return what explains the parses, provided that they are a PCFG's most probable ones."""
    if scores.grammar is None or scores.decoding.decoder != "viterbi":
        return None
    return Task("Reading the grammar", partial(Explainer, scores)).now()


def from_files(both: bool) -> list[Run]:
    """Ask for the files, and return a run for each parser's output, or for the chosen one."""
    uploads = kept(VIEW)
    ready = "gold" in uploads and "test" in uploads
    title = (
        "Files, scored apart from the sidebar's settings"
        if ready
        else "Score any parser: give its output and the gold trees"
    )
    with st.expander(title, expanded=not ready):
        for column, (slot, label) in zip(st.columns(len(_SLOTS)), _SLOTS.items(), strict=True):
            with column:
                show_slot(VIEW, slot, label)
        reading, parameters = show_options()
    if not ready:
        return []
    outputs = {
        which: uploads[slot]
        for which, slot in (("first", "test"), ("second", "second"))
        if slot in uploads
    }
    if not both:
        chosen = _choose_output(outputs, uploads["gold"])
        outputs = {chosen: outputs[chosen]}
    runs: list[Run] = []
    for output in outputs.values():
        call = partial(_score, uploads["gold"], output, reading, parameters)
        with alerting():
            runs.append(scored(call))
    return runs if len(runs) == len(outputs) else []


def show_options() -> tuple[Reading, EvalbParameters | None]:
    """Show how files are read and scored, and return what is chosen."""
    left, middle, right = st.columns(3)
    with left:
        st.text_input("Encoding", placeholder="Detect it", **settings.ENCODING.widget())
    with middle:
        st.space("small")
        st.toggle("Also score as EVALB does", **settings.EVALB.widget())
    if settings.EVALB.value:
        with right:
            show_slot(VIEW, "parameters", "EVALB parameters, if not COLLINS.prm")
    say(
        "The files hold the same sentences in the same order. Function tags and empty elements "
        "are stripped from both, and nothing is merged. "
        "A failed parse is (()) or, with one tree on each line, a blank line.",
        kind="small",
    )
    return Reading(settings.ENCODING.value.strip() or None), _parameters(kept(VIEW))


def scored(call: partial[Run]) -> Run:
    run = Task("Scoring", call, weigh=lambda run: 3 * len(run.analysis.pairs)).now()
    _warn(run)
    return run


def _choose_output(outputs: Mapping[str, Upload], gold: Upload) -> str:
    """Say whose scores these are. With two outputs, either can be chosen."""
    if len(outputs) == 1:
        say(f"scored against {gold.name}.", lead=outputs["first"].name, kind="small")
        return "first"
    names = [upload.name for upload in outputs.values()]
    titles = {
        which: as_typed(upload.name) + (f" ({which})" if names[0] == names[1] else "")
        for which, upload in outputs.items()
    }
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        chosen = controls.choice("Output", settings.OUTPUT, titles)
        say(f"scored against {gold.name}.", kind="small")
    return chosen


def _score(
    gold: Upload,
    test: Upload,
    reading: Reading,
    parameters: EvalbParameters | None,
    progress: Progress,
) -> Run:
    return run_of(gold.source(), test.source(), reading, parameters, progress)


def run_of(
    gold: Source,
    test: Source,
    reading: Reading,
    parameters: EvalbParameters | None,
    progress: Progress,
) -> Run:
    files = score_sources(gold, test, reading, parameters, progress)
    return Run(test.name, analyse_files(files, progress), files=files)


def _warn(run: Run, shown: int = 3) -> None:
    if run.files is None:
        return
    messages = [*run.files.warnings, *map(str, run.files.problems[:shown])]
    if len(run.files.problems) > shown:
        messages.append(f"And {count(len(run.files.problems) - shown, 'more problem')}.")
    if messages:
        alert("\n".join(messages), "warning")


def _parameters(uploads: Mapping[str, Upload]) -> EvalbParameters | None:
    if not settings.EVALB.value:
        return None
    if (upload := uploads.get("parameters")) is None:
        return COLLINS
    return load_parameters(upload.source())
