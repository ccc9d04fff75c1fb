"""The corpus's dags, and what relative frequencies and a random field make of them."""

import streamlit as st

from explorer.app.components.table import Cell
from explorer.app.tables import show_numbers
from explorer.app.text import alert, say
from explorer.papers.fields.experiments.study import Study
from explorer.papers.fields.model.dag import Dag
from explorer.papers.fields.views import arithmetic, gallery, source
from explorer.papers.fields.views import settings as link
from explorer.papers.fields.views.arithmetic import divergence, normaliser, pretty
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_THEORY = r"""
An **attribute-value grammar** is a context-free grammar whose rules also say that two paths lead to
the same node. It derives **dags**: trees, but for those shared nodes. A derivation fails if it
gives one node two labels.

The **ERF** (empirical relative frequency) of a rule is its count over the count of all its label's
rules. A dag's weight is the product of its rules' weights, and $Z$ is the total weight of the
language. For a context-free grammar these weights are the best. With constraints they are not,
because a choice that an equation forced is counted as if it were free.

A **random field** gives a weight $\beta_i$ to any small subgraph of a dag, called a feature:

$$q(x) = \frac{1}{Z}\, p_0(x) \prod_i \beta_i^{f_i(x)} \qquad
D(\tilde p \,\|\, q) = \sum_x \tilde p(x) \ln \frac{\tilde p(x)}{q(x)}$$

The **divergence** $D$ is 0 only if $q$ is the corpus's own distribution $\tilde p$.
All this is from Steven Abney, *Stochastic Attribute-Value Grammars* (1997).
"""


def show(treebank: Treebank) -> None:
    with (bar := source.toolbar()):
        source.show_options()
    if not (study := source.study()):
        return
    corpus = study.corpus
    with bar:
        gallery.show_pager(corpus)
        size = f"has {len(study.language):,}" if study.language else "is too large to list"
        ring = " A double ring is a shared node." if any(map(Dag.shared, corpus.dags)) else ""
        say(f"{count(len(corpus), 'different dag')}; the language {size}.{ring}", kind="small")
    gallery.show_corpus(corpus, height=190)
    if found := source.induced(study):
        _show_comparison(study, found)
    with st.expander("The theory"):
        st.markdown(_THEORY)


def _show_comparison(study: Study, found: source.Induced) -> None:
    corpus, erf, last = study.corpus, found.induction.erf, found.stages[-1]
    chart, summary = st.columns([7, 4], gap="medium", vertical_alignment="center")
    with chart:
        bars = {"Corpus": corpus.shares, "ERF": erf.probabilities, "Field": last.fit.probabilities}
        arithmetic.show_bars(corpus, bars, height=270)
    with summary, st.container(gap="xsmall"):
        lost = "failed derivations take the rest" if erf.log_z < -1e-9 else "no derivation fails"
        say(
            f"The rules' relative frequencies (ERF) diverge from the corpus by {divergence(erf)}. "
            f"{normaliser(erf)}: {lost}.",
            lead="Counting rules.",
        )
        features = count(len(last.field.features), "feature")
        say(f"With {features} it diverges by {divergence(last.fit)}.", lead="A random field.")
        st.button("Watch it being induced", on_click=link.VIEW.set, args=("induce",))
    for warning in last.warnings:
        alert(warning, "warning")
    st.subheader("The relative frequencies", anchor=False)
    _show_rules(study)
    st.subheader("Their divergence", anchor=False)
    products = arithmetic.rule_products(corpus, study.erf_weights)
    arithmetic.show_working(corpus, erf, products, "erf-divergence")
    st.subheader("The field's divergence", anchor=False)
    products = arithmetic.field_products(found.induction, last.field)
    arithmetic.show_working(corpus, last.fit, products, "field-divergence")


def _show_rules(study: Study) -> None:
    grammar, counts = study.grammar, study.rule_counts
    totals = {label: counts[rules].sum() for label, rules in grammar.expansions.items()}
    rows = [
        [
            Cell(f"{index + 1}.  {rule}"),
            Cell(pretty(counts[index])),
            Cell(pretty(totals[rule.lhs])),
            Cell(pretty(study.erf_weights[index])),
        ]
        for index, rule in enumerate(grammar.rules)
    ]
    header = [Cell(title) for title in ("Rule", "Uses", "Uses of its label", "Weight")]
    note = "A label that the corpus never uses has equal weights." if 0 in totals.values() else ""
    show_numbers("erf-weights", header, rows, note=note, height=420)
