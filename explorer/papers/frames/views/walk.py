"""A seeded random walk, one step at a time."""

import math

import streamlit as st

from explorer.app import controls, numbers
from explorer.app.components.graph import graph_downloads, show_graph
from explorer.app.components.table import Cell
from explorer.app.tables import show_numbers
from explorer.app.text import say
from explorer.papers.frames.experiments.subgraph import (
    ROWS,
    Link,
    Scope,
    Subgraph,
    choose,
    links_of,
)
from explorer.papers.frames.model.frame import FlatRule, written
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.walks import random_walk
from explorer.papers.frames.views import settings as link
from explorer.papers.frames.views import verb as verbs
from explorer.papers.frames.views.details import amount
from explorer.papers.frames.views.frame_graph import HALT_ID, frame_graph, part_id
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_SEEDS_TRIED = 30


def show(treebank: Treebank) -> None:
    controls.introduce(
        "The model picks a frame, the pattern of phrases around a verb, by a random walk: it "
        "starts at one, edits it, and halts."
    )
    model, row = verbs.model_and_row(treebank)
    if not model:
        return
    with row:
        verb = verbs.pick(model)
        seed = link.SEED.value or good_seed(verb)
        link.SEED.set(seed)  # so that the link holds it, and it is picked only once
        links = walk(verb, seed)
        step = min(link.STEP.value, len(links)) - 1
        controls.step_button("Previous", link.STEP, range(len(links)), step - 1)
        controls.step_button("Next", link.STEP, range(len(links)), step + 1)
        last = 10**9 - 1
        st.button("Another walk", on_click=_start, args=(seed % last + 1,))
        tie = link.SEED.widget(seed, _start)
        icon = ":material/casino:"
        st.number_input("Seed", 1, last, label_visibility="collapsed", icon=icon, width=104, **tie)
    verbs.say_if_unseen(verb)
    say(_told(verb, links, step), lead=f"Step {step + 1} of {len(links)}.")
    dot = frame_graph(scene(verb, links, step), lit=links[: step + 1])
    here = links[step].target
    show_graph(dot, "walk-graph", part_id(here) if here else HALT_ID, height=410, clicks=False)
    _show_steps(verb, links[: step + 1])
    with st.container(horizontal=True, gap="xsmall"):
        graph_downloads(dot, "walk")


def _start(seed: int) -> None:
    link.SEED.set(seed)
    link.STEP.reset()


def _told(verb: Verb, links: list[Link], step: int) -> str:
    arc = links[step]
    frame = arc.target or arc.source or ()
    rule, probability = f"[ {written(frame, verb.head)} ]", amount(arc.probability)
    if step == len(links) - 1:
        tokens = verb.frame(frame).tokens
        seen = f"saw {count(tokens, 'time')}" if tokens else "never saw"
        how = "must halt at so rare a frame" if arc.probability == 1 else "halts"
        how = how if step else "goes straight to HALT"
        return f"The walk {how} (p = {probability}), and yields {rule}, which training {seen}."
    if arc.source is None:
        return f"START chooses {rule} (p = {probability})."
    return f"The walk takes the edit {arc} (p = {probability}), and reaches {rule}."


def _show_steps(verb: Verb, links: list[Link]) -> None:
    rows, log = [], 0.0
    for number, arc in enumerate(links, start=1):
        log += math.log(arc.probability)
        reached = written(arc.target, verb.head) if arc.target else "HALT"
        words = [Cell(str(number)), Cell(str(arc), style="left"), Cell(reached, style="left")]
        rows.append([*words, Cell(amount(arc.probability)), Cell(numbers.probability(log))])
    header = [Cell("Step"), Cell("Arc", style="left"), Cell("To", style="left")]
    show_numbers("walk-steps", [*header, Cell("p"), Cell("Path so far")], rows, "numeric small")


def good_seed(verb: Verb) -> int:
    """Find a seed whose walk about fills one picture, and halts at a frame new to the verb."""
    flaws = {}
    for seed in range(1, _SEEDS_TRIED):
        path = random_walk(verb, seed)
        visits, distinct = len(path.steps) - 1, len({step.frame for step in path.steps})
        flaws[seed] = abs(visits - ROWS) + abs(visits - distinct)
        flaws[seed] += ROWS * bool(verb.model.counts.get(FlatRule(verb.head, path.frame)))
        if not flaws[seed]:
            break
    return min(flaws, key=flaws.__getitem__)


def walk(verb: Verb, seed: int) -> list[Link]:
    return links_of(verb, random_walk(verb, seed))


def scene(verb: Verb, links: list[Link], step: int) -> Subgraph:
    """Return the picture that holds the step, counted from 0. A long walk takes several."""
    edits, each = links[1:-1], ROWS - 1
    first = max(0, min(step, len(edits)) - 1) // each * each
    path = edits[first : first + each]
    if first == 0:
        path.insert(0, links[0])
    if first + each >= len(edits) and len(links) > 1:
        path.append(links[-1])
    return choose(verb, Scope(more_arcs=2), path)
