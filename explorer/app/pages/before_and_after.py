from collections import Counter
from collections.abc import Sequence
from functools import partial

import streamlit as st

from explorer.app import controls, results, settings, work
from explorer.app.components.viewer import show_pair
from explorer.app.composing import composer, stepper
from explorer.app.text import say
from explorer.app.work import Task
from explorer.evaluation import transformation
from explorer.evaluation.transformation import Survey, journey
from explorer.parsing.pcfg.grammar import rules_of
from explorer.runtime.progress import Progress
from explorer.scoring.brackets import score
from explorer.transforms.pipeline import Pipeline
from explorer.transforms.spec import expanded_steps
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree
from explorer.wording import count

_STAGES = {"there": "The change", "back": "The way back", "round-trip": "What was lost"}
_NO_CHANGE = "No tree of this treebank is changed. A label in an option must match, capitals too."


def show(treebank: Treebank) -> None:
    st.title("Before and after", anchor=False)
    with st.container(horizontal=True, vertical_alignment="center"):
        spec = controls.transform_picker(link_to_composer=False)
        st.space("stretch")
        picker = st.container(horizontal=True, width="content")
    steps = expanded_steps(spec)
    chips = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    below_chips = st.container()
    with chips:
        chosen = stepper.choose_step(steps)
        with below_chips if len(steps) > 1 else chips:  # a lone step has no chip
            composer.set_options(steps, chosen)
        composer.arrange(steps, chosen)
    with st.container(horizontal=True, vertical_alignment="center"):
        stage = controls.choice("Stage", settings.STAGE, _STAGES)
        with st.container(gap="xxsmall"):
            controls.describe_steps(steps[chosen - 1] if chosen else spec, stage != "there")
            remark = st.container()

    index, fitting = controls.chosen_tree(treebank), results.fitting(treebank, spec)
    trip = journey(fitting.now(), treebank.trees[index])
    before, after, back = trip.there[0], trip.there[-1], trip.back[0]
    first, second = stepper.panes(trip, steps, chosen)
    if chosen and len(steps) > 1 and stage != "round-trip" and first.tree == second.tree:
        with remark:
            say("This step changes nothing in this tree.", kind="small")
    show_pair(first, second, key="transform-trees")
    lit = " Tags that differ are boxed in yellow." if first.found or second.found else ""
    say(_verdict(before, after, back) + lit)
    whole_treebank = st.container()
    _show_rules(*(trip.there[level] for level in stepper.levels(steps, chosen)))
    trees = {"before": before, "after": after, "back": back}
    controls.brackets_and_files(trees, index + 1)

    task = Task(spec, partial(_survey, treebank, fitting))
    [survey] = work.so_far([task])
    if survey and not survey.changed and steps != ["id"]:
        with remark:
            say(_NO_CHANGE, kind="small")
    with whole_treebank:
        work.watch([task], [survey])
        among = _choose_among(treebank, survey, index) if survey else range(len(treebank))
    with picker:
        controls.tree_picker(treebank, index, among)


def _survey(treebank: Treebank, fitting: Task[Pipeline], progress: Progress) -> Survey:
    return transformation.survey(treebank, fitting.within(progress), progress)


def _verdict(before: Tree, after: Tree, back: Tree) -> str:
    if back == before:
        return "This tree is not changed." if after == before else "This tree comes back exactly."
    result = score(before, back)
    return (
        f"This tree does not come back exactly: {count(result.gold - result.matched, 'bracket')} "
        f"lost, {result.test - result.matched} invented. Even a perfect parser would pay for that."
    )


def _choose_among(treebank: Treebank, survey: Survey, index: int) -> Sequence[int]:
    groups = {
        "all": range(len(treebank)),
        "changed": survey.changed,
        "not-restored": survey.not_restored,
    }
    titles = {"all": "All trees", "changed": "Changed", "not-restored": "Not restored"}

    def jump(group: str) -> None:
        settings.AMONG.set(group)
        if (members := groups[group]) and index not in members:
            settings.TREE.set(min(members, key=treebank.lengths.__getitem__) + 1)

    with st.container(horizontal=True, vertical_alignment="center"):
        titles = {group: f"{titles[group]} ({len(groups[group]):,})" for group in groups}
        chosen = controls.choice("Step through", settings.AMONG, titles, jump)
        scope = "these" if groups[chosen] else "all trees, since this group is empty"
        say(f"Previous and Next step through {scope}.", kind="small")
    return groups[chosen] or groups["all"]


def _show_rules(before: Tree, after: Tree) -> None:
    old, new = Counter(rules_of(before)), Counter(rules_of(after))
    with st.expander("What a grammar learns from this tree"):
        st.caption(
            "A grammar counts each phrase with its children. These are the rules that differ."
        )
        sides = {"Only before": old - new, "Only after": new - old}
        for column, (title, rules) in zip(st.columns(2), sides.items(), strict=True):
            with column:
                say("", lead=title)
                st.code("\n".join(map(str, rules.elements())) or "none", language=None)
