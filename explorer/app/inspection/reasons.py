"""Why our own parser chose a parse, in words and in figures."""

import math

import pandas as pd
import streamlit as st

from explorer.app.components.viewer import Pane, show_pair
from explorer.app.numbers import times
from explorer.app.text import say
from explorer.evaluation.evaluate import Evaluation, Outcome
from explorer.evaluation.explanation import Explanation
from explorer.scoring.brackets import score
from explorer.wording import count


def why(outcome: Outcome, explanation: Explanation) -> str:
    if wrong := explanation.wrong_tags:
        return f"The tagger got {count(wrong, 'tag')} wrong."
    if outcome.log_probability is None:
        return _why_unparsed(explanation)
    return _why_this_parse(outcome, explanation)


def show_details(column: Evaluation, outcome: Outcome, explanation: Explanation) -> None:
    _show_factors(outcome, explanation)
    _show_tie(column, outcome, explanation)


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
