"""A sentence bracketed, thinned out and labelled, and the scores beside the PCFG's."""

from collections.abc import Sequence

import streamlit as st

from explorer.app import controls, exports, links, numbers, results, settings, systems, work
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import ERRORS, Pane, show_pair
from explorer.app.text import say
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.evaluate import Evaluation, Outcome
from explorer.evaluation.table import ROWS
from explorer.evaluation.titles import title_of
from explorer.papers.bracketing.experiments.labelling import good_example, stages, unlabelled
from explorer.papers.bracketing.model.labeller import KEEP_ABOVE, Decision
from explorer.papers.bracketing.views import sentences
from explorer.papers.bracketing.views.settings import STAGE
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_STAGES = {"bracketed": "1 Bracketed", "dropped": "2 Dropped", "labelled": "3 Labelled"}
_BASELINES = "id", "parent", "best"


def show(treebank: Treebank) -> None:
    decoding = Decoding(settings.decoding().tags)
    systems.note_ignored(decoding)
    tasks = [results.evaluation(treebank, name, decoding) for name in ("brill", *_BASELINES)]
    found = work.so_far(tasks)
    work.watch(tasks, found)
    if not (column := found[0]):
        say("Rules bracket a sentence; then each bracket is labelled or dropped.")
        return
    indices = [outcome.index for outcome in column.outcomes]
    with st.container(horizontal=True, vertical_alignment="center"):
        stage = controls.choice("Stage", STAGE, _STAGES)
        st.space("stretch")
        position = sentences.stepper(indices, good_example(column))
    outcome = column.outcomes[position]
    decisions = _show_stage(column, outcome, stage)
    _show_scores(treebank, [one for one in found if one])
    with st.expander("How each bracket was decided"):
        _show_decisions(outcome, decisions, column.transform)
    f1 = {"F1": lambda index: f"{column.outcomes[indices.index(index)].score.f1:.1f}"}
    controls.sentence_list(treebank.trees.__getitem__, settings.SENTENCE, indices, position, f1)
    trees = {"gold": outcome.gold, "parse": outcome.parse or outcome.gold}
    controls.brackets_and_files(trees, outcome.index + 1)


def _show_stage(column: Evaluation, outcome: Outcome, stage: str) -> list[Decision]:
    found = stages(column, outcome)
    lead = f"Tree {outcome.index + 1:,}."
    gold = Pane("Gold, without labels", unlabelled(outcome.gold))
    if stage == "bracketed":
        say(f"A list of {count(column.rules or 0, 'rule')} gives a binary tree.", lead)
        show_pair(gold, Pane("Bracketed", found.bracketed), "stage", sentences.UNLABELLED)
    elif stage == "dropped":
        say("A bracket is dropped if others like it were seldom phrases in training.", lead)
        show_pair(gold, Pane("After dropping", found.dropped), "stage", sentences.UNLABELLED)
    else:
        f1 = f"F1 is {outcome.score.f1:.1f} here, and {column.f1:.1f} over all the sentences."
        say(f"Each bracket that stays is labelled from its daughters. {f1}", lead)
        show_pair(Pane("Gold", outcome.gold), Pane("Labelled", found.labelled), "stage", ERRORS)
    return found.decisions


def _show_scores(treebank: Treebank, columns: Sequence[Evaluation]) -> None:
    own, *baselines = columns
    names = [
        f"Bracketing rules: {title_of(own.transform)}",
        *(f"PCFG: {title_of(column.transform)}" for column in baselines),
    ]
    rows = [
        [Cell(name, "own" if column is own else column.transform)]
        + [Cell(row.text(column)) for row in ROWS]
        for name, column in zip(names, columns, strict=True)
    ]
    header = ["Model", *(row.title for row in ROWS)]
    clicked = show_table(list(map(Cell, header)), rows, key="labelled", style="numeric")
    if clicked == "own":
        settings.SENTENCE.set(min(own.outcomes, key=lambda outcome: outcome.score.f1).index + 1)
        st.rerun()
    elif clicked:
        links.inspect("worst", clicked)
    say(f"{systems.protocol(treebank, [own])} Click a model for its worst parse.", kind="small")
    values = [
        [name, *(row.value(column) for row in ROWS)]
        for name, column in zip(names, columns, strict=True)
    ]
    exports.table_downloads("labelled-scores", header, values, key="labelled-files")


def _show_decisions(outcome: Outcome, decisions: Sequence[Decision], spec: str) -> None:
    say(
        "Smaller brackets come first. One stays if its likeliest label has a probability above "
        f"{KEEP_ABOVE:.0%}, given its daughters, its sister and the tags beside it. Single words "
        f"are listed only if they become phrases. Labels are those of “{title_of(spec)}”, "
        "undone later.",
        kind="small",
    )
    words = outcome.gold.words()
    rows = [
        [
            Cell(" ".join(words[slice(*site.bracket)]), style="words"),
            Cell(" ".join(site.daughters), style="left"),
            Cell(" over ".join(chain) or "–"),
            Cell(numbers.percent(probability)),
            Cell("kept" if is_kept else "dropped", style="best" if is_kept else ""),
        ]
        for site, chain, probability, is_kept in decisions
        if is_kept or len(site.daughters) > 1
    ]
    header = [Cell("Words"), Cell("Daughters", style="left"), Cell("Label"), Cell("Probability")]
    show_table([*header, Cell("Decision")], rows, key="decisions", style="numeric")
