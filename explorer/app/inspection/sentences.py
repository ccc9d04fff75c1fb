"""One sentence at a time: gold beside parse, with its mistakes named."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from explorer.app import controls, settings
from explorer.app.components.viewer import ERRORS, Pane, show_pair, show_tree
from explorer.app.inspection import reasons
from explorer.app.inspection.runs import Run
from explorer.app.text import alert, as_typed, say
from explorer.evaluation.analysis import Analysis
from explorer.scoring.difference import confused
from explorer.scoring.error_classes import CLASS_NAMES, Mistake
from explorer.trees.tree import Tree, label_of
from explorer.wording import count

_ORDERS = {"worst": "Worst first", "best": "Best first", "reading": "In order"}


def show(run: Run) -> None:
    analysis = run.analysis
    with st.container(horizontal=True, vertical_alignment="center"):
        sentences = _choose_sentences(analysis)
        st.space("stretch")
        at = stepper(analysis, sentences)
    if at is None:
        say("No sentence is in this group.")
        return

    gold, parse = analysis.pairs[at]
    result, lead = analysis.measures.scores[at], f"Tree {analysis.indices[at] + 1:,}."
    outcome = run.evaluation.outcomes[at] if run.evaluation else None
    explanation = run.explainer.explain(outcome) if run.explainer and outcome else None
    why = reasons.why(outcome, explanation) if outcome and explanation else ""
    panes = _lit_panes(gold, parse, analysis.mistakes[at])
    if run.evaluation and outcome and settings.AS_PARSED.value:
        lead += " After detransforming:"
        panes = [Pane("Gold", run.evaluation.pipeline.apply(gold))]
        panes += [Pane("Parse", outcome.transformed_parse)] if outcome.transformed_parse else []
    if parse is None:
        missed = f"Recall misses its {count(result.gold, 'gold bracket')}."
        alert(" ".join(filter(None, [lead, "No parse.", why, missed])), "warning")
        show_tree(panes[0], key="inspect-trees")
    else:
        if at in analysis.fallbacks:
            alert(
                "No parse. The fallback is on, so the largest pieces found are scored.", "warning"
            )
        say(
            f"F1 {result.f1:.1f}, with {result.matched} of {count(result.gold, 'gold bracket')} "
            f"found and {result.test - result.matched} wrong. {why}",
            lead,
        )
        show_pair(panes[0], panes[1], key="inspect-trees", names=ERRORS)
        _name_mistakes(gold, parse, analysis.mistakes[at])

    listing(analysis, sentences, at, {"F1": analysis})
    if run.evaluation and outcome and explanation:
        reasons.show_details(run.evaluation, outcome, explanation)
    trees = {"gold": gold} | ({"parse": parse} if parse else {})
    controls.brackets_and_files(trees, analysis.indices[at] + 1)


def _choose_sentences(analysis: Analysis) -> list[int]:
    def reorder(order: str) -> None:
        settings.ORDER.set(order)
        settings.SENTENCE.reset()

    selection = analysis.select(settings.ONLY.value)
    among = selection.sentences if selection else range(len(analysis.pairs))
    # A chosen sentence stays through a change of transform, even if it gains or loses its parse.
    wanted = [at for at in among if analysis.indices[at] == settings.SENTENCE.value - 1]
    if wanted and not analysis.ordered(wanted, settings.ORDER.value):
        settings.ORDER.set("worst" if analysis.pairs[wanted[0]][1] else "unparsed")
    titles = _ORDERS | {"unparsed": f"No parse ({len(analysis.ordered(among, 'unparsed')):,})"}
    order = controls.choice("Order", settings.ORDER, titles, reorder)
    if selection:
        st.button(
            as_typed(selection.title),
            icon=":material/close:",
            help="Only these sentences are shown. Click to show all.",
            on_click=settings.ONLY.set,
            args=("",),
        )
    return analysis.ordered(among, order, settings.ONLY.value)


def stepper(analysis: Analysis, sentences: Sequence[int]) -> int | None:
    """Previous and Next. Returns the sentence in the settings, or else the first, if any."""
    indices = [analysis.indices[at] for at in sentences]
    wanted = settings.SENTENCE.value - 1
    position = indices.index(wanted) if wanted in indices else 0
    controls.step_button("Previous", settings.SENTENCE, indices, position - 1)
    st.text(f"{min(position + 1, len(indices)):,} of {len(indices):,}")
    controls.step_button("Next", settings.SENTENCE, indices, position + 1)
    return sentences[position] if sentences else None


def listing(
    analysis: Analysis, sentences: Sequence[int], at: int, scored: dict[str, Analysis]
) -> None:
    """The sentences around one, with a column of F1 for each of `scored`."""
    position_of = {analysis.indices[position]: position for position in sentences}

    def gold(index: int) -> Tree:
        return analysis.pairs[position_of[index]][0]

    def f1(other: Analysis, index: int) -> str:
        position = position_of[index]
        return (
            f"{other.measures.scores[position].f1:.1f}" if other.pairs[position][1] else "no parse"
        )

    columns = {"Tokens": lambda index: str(len(gold(index).tokens()))}
    columns |= {title: partial(f1, other) for title, other in scored.items()}
    controls.sentence_list(gold, settings.SENTENCE, list(position_of), sentences.index(at), columns)


def _lit_panes(gold: Tree, parse: Tree | None, mistakes: Sequence[Mistake]) -> list[Pane]:
    """With a class or a confusion selected, the brackets that put the sentence there are lit."""
    if parse is None:
        return [Pane("Gold", gold)]
    kind, _, value = settings.ONLY.value.partition(":")
    missed: set[int] = set()
    extra: set[int] = set()
    if kind == "class":
        missed = {index for m in mistakes if m.kind == value for index in m.missed}
        extra = {index for m in mistakes if m.kind == value for index in m.extra}
    elif kind == "confusion":
        missed, extra = confused(gold, parse, *value.partition(" ")[::2])
    return [
        Pane("Gold", gold, _as_nodes(gold, missed)),
        Pane("Parse", parse, _as_nodes(parse, extra)),
    ]


def _as_nodes(tree: Tree, phrases: set[int]) -> frozenset[int]:
    """From indices in `Tree.phrases` to indices in `Tree.nodes`."""
    nodes = enumerate(tree.nodes())
    all_phrases = [index for index, node in nodes if isinstance(node, Tree) and not node.is_tag]
    return frozenset(all_phrases[phrase] for phrase in phrases)


def _name_mistakes(gold: Tree, parse: Tree, mistakes: Sequence[Mistake]) -> None:
    words = gold.words()
    with st.container(gap=None):
        for mistake in mistakes:
            culprit = " ".join(words[mistake.start : mistake.end])
            title, _ = CLASS_NAMES[mistake.kind]
            say(f"“{culprit}”, {count(mistake.brackets, 'bracket')}", f"{title}:", "small")
        for word, one, other in zip(words, gold.tokens(), parse.tokens(), strict=True):
            if label_of(one) != label_of(other):
                say(f"“{word}” is {label_of(one)}, not {label_of(other)}", "Tag:", "small")
