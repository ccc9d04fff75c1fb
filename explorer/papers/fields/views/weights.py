"""Move the weights of rules, or of the field's features, and watch the divergence."""

from collections.abc import Iterable
from functools import partial

import numpy as np
import streamlit as st

from explorer.app import controls
from explorer.app.settings.kinds import Setting
from explorer.app.text import alerting, as_typed, say
from explorer.app.widgets import tied
from explorer.app.work import Task
from explorer.papers.fields.experiments.study import Study
from explorer.papers.fields.model.arrays import Floats
from explorer.papers.fields.model.erf import Fit, relative_weights
from explorer.papers.fields.model.field import Field
from explorer.papers.fields.model.grammar import Grammar
from explorer.papers.fields.views import arithmetic, source
from explorer.papers.fields.views import settings as link
from explorer.papers.fields.views.arithmetic import divergence, from_log
from explorer.treebank.treebank import Treebank

_PARTS = {"rules": "Rules", "features": "The field's features"}
_MAX_SLIDERS = 8
_MAX_FOR_ONE_LABEL = 40
_MIN_WEIGHT = 0.001
"""A rule with no weight would make the divergence infinite."""
_LOG_END = 3.0


def show(treebank: Treebank) -> None:
    controls.introduce(
        "Choose the weights yourself, and try to bring your bars level with the corpus's."
    )
    with (bar := source.toolbar()):
        part = controls.choice("Part", link.WEIGHTS_PART, _PARTS)
    if not (study := source.study()):
        return
    with bar:
        if part == "rules":
            _show_presets(study)
        else:
            st.button("As induced", on_click=link.LOG_WEIGHTS.reset)
            source.show_options()
    (_show_rules if part == "rules" else _show_features)(study)


def _store(setting: Setting[str], values: Iterable[float]) -> None:
    setting.set(",".join(f"{value:.10g}" for value in values))


def _show_presets(study: Study) -> None:
    st.button("As counted", on_click=link.RULE_WEIGHTS.reset)
    st.button("All equal", on_click=_store, args=(link.RULE_WEIGHTS, [1] * len(study.erf_weights)))

    def find_the_best() -> None:
        if (best := study.best_rule_weights) is not None:
            _store(link.RULE_WEIGHTS, best)

    st.button(
        "Find the best",
        disabled=study.language is None,
        help=None if study.language else "This needs a language that can be listed.",
        on_click=find_the_best,
    )


def _rule_weights(study: Study) -> Floats:
    """Return the present weights. A slider asks anew, since another may have just _with_weight."""
    typed = link.numbers_in(link.RULE_WEIGHTS.value)
    if len(typed) != len(study.erf_weights):
        return study.erf_weights
    return relative_weights(study.grammar, np.maximum(typed, 1e-12))


def _log_weights(induced: Field) -> tuple[float, ...]:
    typed = link.numbers_in(link.LOG_WEIGHTS.value)
    return tuple(typed) if len(typed) == len(induced.features) else induced.log_weights


def _show_rules(study: Study) -> None:
    weights = _rule_weights(study)
    sliders, result = st.columns([4, 8], gap="medium")
    with sliders, st.container(gap="xxsmall"):
        _show_rule_sliders(study, weights)

    def fit(these: Floats) -> Fit:
        return Task("Weighing", partial(study.fit, these), weigh=lambda _: 10).now()

    with result, st.container(gap="xsmall"), alerting():
        erf, yours = fit(study.erf_weights), fit(weights)
        _show_result(study, yours, erf, "Counting gives")
        products = arithmetic.rule_products(study.corpus, weights)
        arithmetic.show_working(study.corpus, yours, products, "your-divergence")


def _show_rule_sliders(study: Study, weights: Floats) -> None:
    grammar = study.grammar
    free = {label: rules for label, rules in grammar.expansions.items() if len(rules) > 1}
    shown = [rule for rules in free.values() for rule in rules]
    if not shown:
        say("No label has a choice of rules, so there is no weight to move.")
        return
    if len(shown) > _MAX_SLIDERS:
        label = link.LABEL.value if link.LABEL.value in free else next(iter(free))
        st.selectbox("The rules for", free, **link.LABEL.widget(label))
        shown = free[label][:_MAX_FOR_ONE_LABEL]

    def move(rule: int, weight: float) -> None:
        _store(link.RULE_WEIGHTS, _with_weight(grammar, _rule_weights(study), rule, weight))

    for rule in shown:
        weight = float(np.clip(weights[rule], _MIN_WEIGHT, 1 - _MIN_WEIGHT))
        st.slider(
            " → ".join(map(as_typed, grammar.rules[rule].skeleton.split(" → "))),
            _MIN_WEIGHT,
            1 - _MIN_WEIGHT,
            step=_MIN_WEIGHT,
            format="%.3f",
            **tied(f"field-rule-{rule}", weight, partial(move, rule)),
        )
    say("A label's weights sum to 1, so its other rules give way.", kind="small")


def _show_features(study: Study) -> None:
    if not (found := source.induced(study)):
        return
    last = found.stages[-1]
    features, logs = last.field.features, _log_weights(last.field)

    def move(index: int, log: float) -> None:
        now = _log_weights(last.field)
        _store(link.LOG_WEIGHTS, [*now[:index], log, *now[index + 1 :]])

    sliders, result = st.columns([4, 8], gap="medium")
    with sliders, st.container(gap="xxsmall"):
        for index, (feature, log) in enumerate(zip(features, logs, strict=True)):
            end = max(_LOG_END, abs(last.field.log_weights[index]))
            showing = float(np.clip(log, -end, end))
            tie = tied(f"field-feature-{index}", showing, partial(move, index))
            label = f"{as_typed(str(feature))}, weight {from_log(log)}"
            st.slider(label, -end, end, step=0.01, **tie)
        logs_note = "A slider sets the weight's logarithm. At 0 its feature has no effect."
        say(logs_note if features else "The field has no features.", kind="small")
    with result, st.container(gap="xsmall"):
        field = Field(features, logs)
        yours = found.induction.fit(field)
        _show_result(study, yours, last.fit, "The induced weights give")
        products = arithmetic.field_products(found.induction, field)
        arithmetic.show_working(study.corpus, yours, products, "your-divergence")


def _show_result(study: Study, yours: Fit, baseline: Fit, baseline_gives: str) -> None:
    say(
        f"A perfect fit has 0. {baseline_gives} {divergence(baseline)}.",
        lead=f"Your weights diverge from the corpus by {divergence(yours)}.",
    )
    arithmetic.show_bars(study.corpus, {"Corpus": yours.shares, "Yours": yours.probabilities})


def _with_weight(grammar: Grammar, weights: Floats, rule: int, weight: float) -> Floats:
    """Set one weight. Its label's other rules share the rest in their old proportions."""
    others = [other for other in grammar.expansions[grammar.rules[rule].lhs] if other != rule]
    old = weights[others] if weights[others].any() else np.ones(len(others))
    new = weights.copy()
    new[rule], new[others] = weight, (1 - weight) * old / old.sum()
    return new
