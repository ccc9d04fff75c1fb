"""Build a pipeline, and walk a tree through it and back. Every edit rewrites the spec."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from explorer.app import controls, results, settings, work
from explorer.app.components.viewer import Pane, show_pair
from explorer.app.text import as_words, say
from explorer.app.widgets import tied
from explorer.app.work import Task
from explorer.evaluation import transformation
from explorer.evaluation.titles import title_of
from explorer.evaluation.transformation import RoundTrip, Survey, changed_tags, round_trip
from explorer.parsing.pcfg.grammar import rules_of
from explorer.runtime.options import Option, options_of
from explorer.runtime.progress import Progress
from explorer.scoring.brackets import score
from explorer.transforms.pipeline import Pipeline
from explorer.transforms.registry import NAMED_PIPELINES, TRANSFORMS
from explorer.transforms.spec import expanded_steps, read_step, step_spec
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree
from explorer.wording import count

_STAGES = {"there": "The change", "back": "The way back", "round-trip": "What was lost"}
_NO_CHANGE = "No tree of this treebank is changed. A label in an option must match, capitals too."
_BOX_WIDTH = 110


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Before and after", anchor=False, width="content")
        st.space("stretch")
        picker = st.container(horizontal=True, width="content", key="beside-title")
    spec = controls.transform_buttons()
    steps = expanded_steps(spec)
    chips = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    below_chips = st.container()
    with chips:
        chosen = _choose_step(steps)
        with below_chips if len(steps) > 1 else chips:  # A lone step has no chip.
            set_options(steps, chosen)
        _arrange(steps, chosen)
    with st.container(horizontal=True, vertical_alignment="center"):
        stage = controls.choice("Stage", settings.STAGE, _STAGES)
        with st.container(gap="xxsmall"):
            controls.describe_steps(steps[chosen - 1] if chosen else spec, stage != "there")
            remark = st.container()

    index, fitting = controls.chosen_tree(treebank), results.fitting(treebank, spec)
    trip = round_trip(fitting.now(), treebank.trees[index])
    before, after, back = trip.there[0], trip.there[-1], trip.back[0]
    first, second = _panes(trip, steps, chosen)
    if chosen and len(steps) > 1 and stage != "round-trip" and first.tree == second.tree:
        with remark:
            say("This step changes nothing in this tree.", kind="small")
    show_pair(first, second, key="transform-trees")
    lit = " Tags that differ are boxed in yellow." if first.found or second.found else ""
    say(_verdict(before, after, back) + lit)
    whole_treebank = st.container()
    _show_rules(*(trip.there[level] for level in _levels(steps, chosen)))
    trees = {"before": before, "after": after, "back": back}
    controls.brackets_and_files(trees, index + 1)

    task = Task(title_of(spec), partial(_survey, treebank, fitting))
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


def _choose_step(steps: list[str]) -> int:
    """Show a chip for each step, and return the chosen one, from 1, or 0 for them all."""
    if len(steps) == 1:
        return 1
    chosen = (
        settings.TRANSFORM_STEP.value
        if settings.TRANSFORM_STEP.value in range(len(steps) + 1)
        else 0
    )
    numbers = range(1, len(steps) + 1)
    walk = [("there", 0), *(("there", n) for n in numbers), *(("back", n) for n in numbers[::-1])]
    walk.append(("round-trip", 0))
    here = settings.STAGE.value, chosen
    place = walk.index(here) if here in walk else len(steps)  # Else go on to the way back.
    chips = ["All steps", *(as_words(f"{n} {_step_title(steps[n - 1])}") for n in numbers)]

    _arrow("arrow_back", "Take the tree one step back", walk[place - 1] if place else None)
    st.segmented_control(
        "Step",
        chips,
        required=True,
        label_visibility="collapsed",
        **settings.TRANSFORM_STEP.widget(
            chips[chosen], lambda chip: settings.TRANSFORM_STEP.set(chips.index(chip))
        ),
    )
    _arrow("arrow_forward", "Take the tree one step on", next(iter(walk[place + 1 :]), None))
    return chosen


def _panes(trip: RoundTrip, steps: list[str], chosen: int) -> tuple[Pane, Pane]:
    """Return the two trees that the stage compares, with their changed tags highlighted."""
    start, end = _levels(steps, chosen)
    which = f" {_step_title(steps[start])}" if chosen and len(steps) > 1 else ""
    before = Pane(f"Before{which}", trip.there[start])
    after = Pane(f"After{which}", trip.there[end])
    returning = Pane(f"Before undoing{which}" if which else "After", trip.back[end])
    back = Pane(f"After undoing{which}" if which else "Back again", trip.back[start])
    pairs = {"there": (before, after), "back": (returning, back), "round-trip": (before, back)}
    first, second = pairs[settings.STAGE.value]
    return (
        first._replace(found=changed_tags(first.tree, second.tree)),
        second._replace(found=changed_tags(second.tree, first.tree)),
    )


def _levels(steps: list[str], chosen: int) -> tuple[int, int]:
    """Return the levels of a `RoundTrip` on either side of what is chosen."""
    return (chosen - 1, chosen) if chosen else (0, len(steps))


def _arrow(icon: str, meaning: str, place: tuple[str, int] | None) -> None:
    def go(stage: str, step: int) -> None:
        settings.STAGE.set(stage)
        settings.TRANSFORM_STEP.set(step)

    label = f":material/{icon}:"
    st.button(label, key=icon, help=meaning, disabled=place is None, on_click=go, args=place)


def _arrange(steps: list[str], chosen: int) -> None:
    """Show a menu of steps to add, and buttons for the `chosen` one, which is counted from 1."""

    def add() -> None:
        longer = [*(step for step in steps if step != "id"), st.session_state["add-step"]]
        _write(longer, len(longer))

    st.menu_button(
        "Add a step",
        [name for name in TRANSFORMS if name != "id"],
        format_func=lambda name: as_words(title_of(name)),
        icon=":material/add:",
        key="add-step",
        on_click=add,
    )
    st.space("stretch")
    if not chosen:
        st.caption("Choose a step to change it.", width="content")
        return
    others = steps[: chosen - 1] + steps[chosen:]
    with st.container(horizontal=True, width="content"):
        for label, icon, to in ("Earlier", "west", chosen - 1), ("Later", "east", chosen + 1):
            if others:
                moved = [*others[: to - 1], steps[chosen - 1], *others[to - 1 :]]
                _edit_button(label, icon, moved, to, possible=1 <= to <= len(steps))
        _edit_button("Remove", "close", others or ["id"], 0, possible=steps != ["id"])


def set_options(steps: list[str], chosen: int) -> None:
    """Show a widget for each option of the `chosen` step."""
    if chosen and (options := options_of(TRANSFORMS[read_step(steps[chosen - 1])[0]])):
        with st.container(horizontal=True, vertical_alignment="center", width="content"):
            for option in options.values():
                _option(steps, chosen, option)


def _edit_button(label: str, icon: str, steps: list[str], chosen: int, possible: bool) -> None:
    st.button(
        label,
        icon=f":material/{icon}:",
        type="tertiary",
        disabled=not possible,
        on_click=_write,
        args=(steps, chosen),
    )


def _option(steps: list[str], chosen: int, option: Option) -> None:
    name, values = read_step(steps[chosen - 1])
    key = f"option-{chosen}-{name}-{option.name}"
    value = values.get(option.name, option.default)
    store = partial(_set_option, chosen, name, option.name)
    label, meaning = as_words(option.name.replace("_", " ")), as_words(option.meaning) or None
    if option.kind is bool:
        st.toggle(label, help=meaning, **tied(key, bool(value), store))
        return
    box: dict[str, Any] = {
        "label_visibility": "collapsed",
        "width": _BOX_WIDTH,
        "placeholder": "not set",
    }
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        st.markdown(label, help=meaning, width="content")
        if option.choices:
            st.selectbox(label, option.choices, **box, **tied(key, value, store))
        elif option.kind is str:
            st.text_input(label, **box, **tied(key, "" if value is None else str(value), store))
        else:
            box |= tied(key, None if value is None else option.kind(value), store)
            whole = option.kind is int
            box["value"] = None if option.default is None else "min"  # None lets it be cleared.
            box["width"] += 30  # The − and + buttons need room.
            st.number_input(label, step=1 if whole else 0.1, format="%d" if whole else "%g", **box)


def _set_option(chosen: int, name: str, option: str, given: object) -> None:
    """Edit the pipeline as it is now: another edit may have come in the same request."""
    steps = expanded_steps(settings.TRANSFORM.value)
    name_now, values = read_step(steps[chosen - 1]) if chosen <= len(steps) else ("", {})
    if name_now == name:
        steps[chosen - 1] = step_spec(name, values | {option: None if given == "" else given})
        _write(steps, settings.TRANSFORM_STEP.value)


def _write(steps: list[str], chosen: int) -> None:
    """Set the pipeline, under its name if it has one, and choose a step."""
    spec = "+".join(steps)
    spec = next((name for name, named in NAMED_PIPELINES.items() if named == spec), spec)
    if controls.checked_spec(spec):
        settings.TRANSFORM.set(spec)
        settings.TRANSFORM_STEP.set(chosen if len(steps) > 1 else 0)


def _step_title(step: str) -> str:
    return title_of(read_step(step)[0])
