"""The first page tells one story: two readings, counted rules, a score, and a transform."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from html import escape

import streamlit as st

from explorer.app import (
    controls,
    downloads,
    library,
    links,
    navigation,
    results,
    settings,
    systems,
    work,
)
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_beside
from explorer.app.label_key import phrase_key
from explorer.app.numbers import probability, times
from explorer.app.text import alerting, say
from explorer.app.widgets import pressed
from explorer.app.work import Task
from explorer.evaluation import readings
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.readings import CLASSIC, Readings
from explorer.parsing.pcfg.grammar import Grammar, Rule, rules_of
from explorer.transforms.guard import unguarded
from explorer.transforms.pipeline import Pipeline
from explorer.transforms.spec import pipeline
from explorer.treebank.download import WSJ
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import ROOT_LABELS, Tree
from explorer.wording import count, elided

_NAMES = "A", "B"
_RULES_SHOWN = 4
_ROOM_BELOW_TREES = 22
"""In rem: the three cards and the line under them."""


def show(treebank: Treebank) -> None:
    st.title("The shape of trees decides what a grammar learns", anchor=False)
    plain, spec = _grammar(treebank, "id"), settings.TRANSFORM.value
    call = partial(_sentences, treebank, plain, settings.training_split())
    numbers = Task("Choosing a sentence", call).now()
    number = min(settings.TREE.value, len(treebank)) or numbers[0]
    tree = treebank.trees[number - 1] if number else CLASSIC
    pair = readings.readings(tree, plain)
    # A link that names a transform or a tree was made to show what the transform does.
    is_asked = spec != settings.TRANSFORM.default or bool(settings.TREE.value)
    is_after = settings.START_TREES.value == "after" or (
        is_asked and not settings.START_TREES.value
    )
    shown = spec if is_after else "id"
    fitted = results.fitting(treebank, shown).now()
    trees = [fitted.apply(one) for one in (pair[:2] if pair else [tree])]

    _introduce(tree, pair, numbers, number, is_after)
    _show_trees(trees, pair, is_gold=bool(number))
    rules, score, change = st.container(key="story").columns([1.4, 0.8, 1.2], gap="xsmall")
    with rules, _card(2, "Count the rules"):
        _show_rules(treebank, _grammar(treebank, shown), trees)
    with change, _card(4, "Change the trees"):
        _choose_transform(is_after)
        gain = st.container(gap="xxsmall")
    _offer_real_text()
    status = st.container()
    _show_the_course()
    controls.brackets_and_files(dict(zip(("reading A", "reading B"), trees, strict=False)), number)

    # The scores come last, so that all else is on the screen while the parser compiles.
    with score, _card(3, "Score the parser"), alerting():
        tasks = [results.evaluation(treebank, name) for name in ("id", spec)]
        before, after = found = work.so_far(tasks)
        _show_score(before)
        with gain:
            if before and after:
                _show_gain(before, after)
            work.watch(tasks, found)
        if before:
            with status:
                say(systems.protocol(treebank, [before]), kind="small")


def _grammar(treebank: Treebank, spec: str) -> Grammar:
    fitted = results.fitting(treebank, spec).now()
    call = partial(_count_rules, treebank, fitted, settings.training_split())
    return Task("Counting the rules", call, weigh=lambda grammar: len(grammar) // 10 + 1).now()


def _count_rules(treebank: Treebank, fitted: Pipeline, split: Split) -> Grammar:
    return Grammar.estimate(map(fitted.apply, split.training(treebank)))


def _sentences(treebank: Treebank, grammar: Grammar, split: Split) -> list[int]:
    """Return the numbers of the trees on offer. 0 stands for the textbook's sentence."""
    numbers = [index + 1 for index in readings.examples(treebank, grammar, split)]
    return [0, *numbers] if readings.has_classic(treebank, grammar) else numbers


def _heading(step: int, title: str) -> None:
    st.html(f'<h2 class="te-step"><span>{step}</span>{escape(title)}</h2>', width="content")


@contextmanager
def _card(step: int, title: str) -> Iterator[None]:
    with st.container(border=True, height="stretch", gap="xxsmall", key=f"card-{step}"):
        _heading(step, title)
        yield


def _introduce(
    tree: Tree, pair: Readings | None, numbers: list[int], number: int, is_after: bool
) -> None:
    def go_on() -> None:
        following = numbers.index(number) + 1 if number in numbers else 0
        settings.TREE.set(numbers[following % len(numbers)])
        settings.START_TREES.set("after" if is_after else "before")

    title = "One sentence and its tree"
    if pair:
        title = f"One sentence, two readings: what does “{_short(pair.phrase())}” go with?"
    key = phrase_key(tree)
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            _heading(1, title)
            say(f"A tree groups words into phrases{': ' if key else ''}{key}.", kind="small")
        st.button(
            "Another sentence",
            icon=":material/refresh:",
            on_click=go_on,
            disabled=numbers == [number],
        )


def _show_trees(trees: Sequence[Tree], pair: Readings | None, is_gold: bool) -> None:
    trees = list(map(_without_root, trees))
    panes = [Pane("The treebank's tree", trees[0])]
    if pair:
        titles = [
            f"{name}. With “{_short(host)}”"
            for name, host in zip(_NAMES, pair.hosts(), strict=True)
        ]
        titles[0] += " (treebank's tree)" if is_gold else ""
        panes = [Pane(title, one, pair.lit(one)) for title, one in zip(titles, trees, strict=True)]
    show_beside(panes, key="start-trees", room_below=_ROOM_BELOW_TREES)


def _short(text: str) -> str:
    return elided(text.split(), most=5, first=2, last=2)


def _without_root(tree: Tree) -> Tree:
    """Leave out the node above the sentence, which tells a beginner nothing."""
    only, *more = tree.children
    return only if tree.label in ROOT_LABELS and isinstance(only, Tree) and not more else tree


def _show_rules(treebank: Treebank, grammar: Grammar, trees: Sequence[Tree]) -> None:
    own = readings.telling_rules(*trees) if len(trees) > 1 else [rules_of(trees[0])]
    training = count(len(settings.training_split().training(treebank)), "tree")
    say(f"A phrase with its parts is a rule. Counted in {training}:", kind="small")
    uses = [Counter(rules) for rules in own]
    # Where there is no room for all, each tree shows its rarest rules, which weigh the most.
    room = _RULES_SHOWN - min(len(uses[-1]), _RULES_SHOWN // 2) * (len(uses) - 1)
    rows: list[list[Cell]] = []
    for name, used in zip(_NAMES, uses, strict=False):
        rarest = sorted(used, key=grammar.probability)[: room - len(rows)]
        rows += [_rule_row(grammar, name, rule, used[rule]) for rule in used if rule in rarest]
        room = _RULES_SHOWN
    header = [
        Cell("In", hint="Rules that both trees use cancel out.", style="left"),
        Cell("Rule", style="words"),
    ]
    if rows:
        show_table([*header, Cell("Seen"), Cell("Share")], rows, "start-rules", "list small tight")
    more = f" with {hidden} more" if (hidden := sum(map(len, uses)) - len(rows)) else ""
    say(f"Multiplied{more}, {_verdict([grammar.log_probability(one) for one in trees])}")


def _rule_row(grammar: Grammar, name: str, rule: Rule, uses: int) -> list[Cell]:
    share = grammar.probability(rule)
    return [
        Cell(name, style="left"),
        Cell(f"{rule}{f' (× {uses})' if uses > 1 else ''}", hint=str(rule), style="words"),
        Cell(f"{grammar.counts.get(rule, 0):,} of {grammar.totals[rule.lhs]:,}"),
        Cell(f"{share:.1%}" if not 0 < share < 0.001 else f"{share:.2%}"),
    ]


def _verdict(logs: Sequence[float]) -> str:
    if len(logs) == 1:
        return f"the shares give this tree a probability of {probability(logs[0])}."
    winner, loser = _NAMES if logs[0] >= logs[1] else _NAMES[::-1]
    if max(logs) == -math.inf:
        return "the shares give 0 for both: each needs a rule never seen."
    if min(logs) == -math.inf:
        return f"the shares allow only {winner}: {loser} needs a rule never seen."
    if math.isclose(*logs):
        return "the shares make A and B equally likely."
    return f"the shares favour {winner}: it is {times(max(logs) - min(logs))} as likely as {loser}."


def _show_number(text: str, remark: str) -> None:
    st.html(f'<p class="te-score"><b>{escape(text)}</b> {escape(remark)}</p>')


def _show_score(scores: Evaluation | None) -> None:
    sentences = count(scores.sentences, "new sentence") if scores else "new sentences"
    say(
        f"A parser picks the likeliest tree. Over {sentences}, F1 says how well its phrases match "
        "the treebank's.",
        kind="small",
    )
    _show_number(f"{scores.f1:.1f}" if scores else "…", "out of 100")
    if scores and pressed("See its mistakes ›", "mistakes-before", type="tertiary"):
        links.inspect("worst", "id")


def _choose_transform(is_after: bool) -> None:
    def choose(spec: str) -> None:
        settings.TRANSFORM.set(spec)
        settings.START_TREES.set("after")

    def switch(is_after: bool) -> None:
        settings.START_TREES.set("after" if is_after else "before")

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        spec = controls.transform_picker(choose, with_composer=False)
        st.toggle("Show it", **settings.START_TREES.widget(is_after, switch))
    first, *more = pipeline(spec).steps
    steps = ", ".join(unguarded(step).title or step.heading for step in [first, *more][:4])
    say(f"{len(more) + 1} steps: {steps}." if more else unguarded(first).summary, kind="small")


def _show_gain(before: Evaluation, after: Evaluation) -> None:
    gain = round(after.f1 - before.f1, 1)
    remark = f"{abs(gain):.1f} {'higher' if gain > 0 else 'lower'}" if gain else "no change"
    sign = "▲ " if gain > 0 else "▼ " if gain else ""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _show_number(f"{after.f1:.1f}", sign + remark)
        is_pressed = pressed("Compare ›", "compare-scores", type="tertiary")
    if is_pressed:
        with links.opening("scores"):
            settings.COLUMNS.set(list(dict.fromkeys([*settings.COLUMNS.value, after.name])))
    rules, unparsed = (
        f"{old:,} → {new:,}" if old != new else f"still {old:,}"
        for old, new in ((before.rules, after.rules), (before.unparsed, after.unparsed))
    )
    say(f"Rules: {rules}\nSentences with no parse: {unparsed}", kind="small")


def _offer_real_text() -> None:
    """Say whose trees these are. On the bundled sample, offer the WSJ's with their licence."""
    entry = library.available()[library.chosen_id()]
    if entry.id != library.SAMPLE.id:
        say(entry.credit, f"{entry.title}.", "small")
        return
    with st.container(horizontal=True, vertical_alignment="center", key="real-text"):
        with st.container(gap=None):
            lead = f"These trees are model-labelled. Try the {WSJ.title}:"
            say("newspaper text from the Penn Treebank.", lead, "small")
            say(f"Licence: {WSJ.licence}", kind="small")
        if WSJ.id in library.available():
            st.button(
                f"Use the {WSJ.title}", type="primary", on_click=library.choose, args=(WSJ.id,)
            )
        else:
            downloads.button(WSJ)


def _show_the_course() -> None:
    with st.expander("What each page is for"), st.container(gap="xxsmall"):
        for name, page in navigation.PAGES.items():
            link, purpose = st.columns([1, 3], vertical_alignment="center")
            with link:
                navigation.link(name)
            with purpose:
                say(page.purpose, kind="small")
