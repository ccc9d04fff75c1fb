"""One sentence at a time: gold beside parse, its mistakes, and why our parser made them."""

import math
from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from explorer.app import controls, settings
from explorer.app.components.viewer import ERRORS, Pane, show_pair, show_tree
from explorer.app.numbers import times
from explorer.app.pages.inspect.runs import Run
from explorer.app.text import alert, as_typed, say
from explorer.evaluation.analysis import Analysis
from explorer.evaluation.evaluate import Evaluation, Outcome
from explorer.evaluation.explanation import Explanation
from explorer.scoring.brackets import score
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
    why = _why(outcome, explanation) if outcome and explanation else ""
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
                "No parse. The fallback is on, so the largest partial parses are scored.", "warning"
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
        _show_factors(outcome, explanation)
        _show_tie(run.evaluation, outcome, explanation)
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
    """Show Previous and Next, and return the sentence in the settings, or else the first."""
    position = controls.sentence_stepper([analysis.indices[at] for at in sentences])
    return sentences[position] if sentences else None


def listing(
    analysis: Analysis, sentences: Sequence[int], at: int, scored: dict[str, Analysis]
) -> None:
    """List the sentences around one, with a column of F1 for each of `scored`."""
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
    """Return both trees, highlighting the brackets behind a selected class or confusion."""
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
    """Convert indices in `Tree.phrases` to indices in `Tree.nodes`."""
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


def _why(outcome: Outcome, explanation: Explanation) -> str:
    if wrong := explanation.wrong_tags:
        return f"The tagger got {count(wrong, 'tag')} wrong."
    if outcome.log_probability is None:
        return _why_unparsed(explanation)
    return _why_this_parse(outcome, explanation)


def _why_unparsed(explanation: Explanation) -> str:
    if explanation.unseen_tags:
        return f"The training trees never have {' or '.join(explanation.unseen_tags)}."
    return f"No rules fit these tags. {_unseen_rules(explanation)}"


def _unseen_rules(explanation: Explanation) -> str:
    first, *others = (factor.rule for factor in explanation.factors if not factor.seen)
    more = f" and {count(len(others), 'more rule')}" if others else ""
    return f"The gold tree needs “{first}”{more}, never seen in training."


def _why_this_parse(outcome: Outcome, explanation: Explanation) -> str:
    tied = " Another parse ties with this one." if explanation.tied_parse else ""
    if not outcome.score.errors:
        return tied.strip()
    if explanation.gold_log_probability == -math.inf:
        return _unseen_rules(explanation) + tied
    if explanation.transformed_gold == outcome.transformed_parse:
        return f"The parse is right; detransforming it made the errors.{tied}"
    log_odds = (outcome.log_probability or 0) - explanation.gold_log_probability
    if math.isclose(log_odds, 0, abs_tol=1e-9):
        return "The gold tree is exactly as probable, and lost the tie."
    return f"The grammar finds the parse {times(log_odds)} as probable as the gold tree.{tied}"


def _show_factors(outcome: Outcome, explanation: Explanation) -> None:
    factors = explanation.factors
    with st.expander("The probabilities, rule by rule"):
        logs = {"gold tree": explanation.gold_log_probability, "parse": outcome.log_probability}
        sums = [f"{log:.2f} for the {name}" for name, log in logs.items() if log is not None]
        say(
            "A tree's probability is the product of its rules' probabilities. Its natural "
            f"logarithm is {' and '.join(sums).replace('inf', '∞').replace('-', '−')}."
        )
        table = {
            "Rule": [str(factor.rule) for factor in factors],
            "Seen in training": [factor.seen for factor in factors],
            "Out of": [factor.out_of for factor in factors],
            "Probability": [factor.probability for factor in factors],
            "Uses in gold": [factor.in_gold for factor in factors],
            "Uses in parse": [factor.in_parse for factor in factors],
        }
        formats = {"Probability": st.column_config.NumberColumn(format="%.5f")}
        st.dataframe(pd.DataFrame(table), hide_index=True, column_config=formats)


def _show_tie(column: Evaluation, outcome: Outcome, explanation: Explanation) -> None:
    if explanation.tied_parse is None or outcome.transformed_parse is None:
        return
    with st.expander("The parse that ties with this one"):
        other = score(outcome.gold, column.pipeline.undo(explanation.tied_parse))
        say(
            "Both have exactly the same probability, and a fixed rule chose the first. "
            f"The second would score an F1 of {other.f1:.1f}."
        )
        chosen, tied = outcome.transformed_parse, explanation.tied_parse
        show_pair(Pane("Chosen", chosen), Pane("Tied", tied), key="tied-trees")
