"""The corpus's dags, and what relative frequencies and a random field make of them."""

import streamlit as st

from explorer.app import controls
from explorer.app.components.table import Cell
from explorer.app.numbers import percent
from explorer.app.tables import show_numbers
from explorer.app.text import alert, say
from explorer.papers.fields.experiments.induction import Stage
from explorer.papers.fields.experiments.study import Study
from explorer.papers.fields.model.corpus import Corpus
from explorer.papers.fields.model.dag import Dag
from explorer.papers.fields.model.erf import Fit
from explorer.papers.fields.views import arithmetic, gallery, source
from explorer.papers.fields.views import settings as link
from explorer.papers.fields.views.arithmetic import divergence, pretty
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_THEORY = r"""
An **attribute-value grammar** is a context-free grammar whose rules also say that two paths lead to
the same node. It derives **dags**: trees, but for those shared nodes. A derivation fails if it
gives one node two labels.

**Counting** weighs a rule by its share of its label's uses, which the paper calls its ERF
(empirical relative frequency). A dag's weight is the product of its rules' weights. Failed
derivations take some weight away, so we divide by $Z$, the total weight of the dags that are left.
For a context-free grammar these weights are the best. With constraints they are not, because a
choice that an equation forced is counted as if it were free.

A **random field** gives a weight $\beta_i$ to any small subgraph of a dag, called a feature:

$$q(x) = \frac{1}{Z}\, p_0(x) \prod_i \beta_i^{f_i(x)} \qquad
D(\tilde p \,\|\, q) = \sum_x \tilde p(x) \ln \frac{\tilde p(x)}{q(x)}$$

The **divergence** $D$ is 0 only if $q$ is the corpus's own distribution $\tilde p$.
All this is from Steven Abney, *Stochastic Attribute-Value Grammars* (1997).
"""


def show(treebank: Treebank) -> None:
    controls.introduce(
        "Words that agree share a node, which makes a tree a dag. Can counting rules still learn "
        "how common each dag is?"
    )
    with (bar := source.toolbar()):
        source.show_options()
    if not (study := source.study()):
        return
    corpus = study.corpus
    with bar:
        gallery.show_pager(corpus)
        size = f"{len(study.language):,}" if study.language else "too many to list"
        ring = " A double ring is a shared node." if any(map(Dag.shared, corpus.dags)) else ""
        seen = count(len(corpus), "different dag")
        say(f"The corpus has {seen}; the grammar allows {size}.{ring}", kind="small")
    gallery.show_corpus(corpus, height=190)
    if found := source.induced(study):
        _show_comparison(study, found)
    with st.expander("The theory"):
        st.markdown(_THEORY)


def _show_comparison(study: Study, found: source.Induced) -> None:
    corpus, erf, last = study.corpus, found.induction.erf, found.stages[-1]
    chart, summary = st.columns([7, 4], gap="medium", vertical_alignment="center")
    with chart:
        bars = {
            "Corpus": corpus.shares,
            "Counting rules": erf.probabilities,
            "Random field": last.fit.probabilities,
        }
        arithmetic.show_bars(corpus, bars, height=270)
    with summary, st.container(gap="xsmall"):
        _say_verdict(corpus, erf, last)
        st.button("Watch the field grow", on_click=link.VIEW.set, args=("induce",))
    for warning in last.warnings:
        alert(warning, "warning")
    with st.expander("The arithmetic of counting rules"):
        say("A rule's weight is its share of its label's uses. A dag's is its rules' product.")
        _show_rules(study)
        products = arithmetic.rule_products(corpus, study.erf_weights)
        arithmetic.show_working(corpus, erf, products, "erf-divergence")
    with st.expander("The arithmetic of the random field"):
        say("A dag's first weight is multiplied by a feature's, each time that it has the feature.")
        products = arithmetic.field_products(found.induction, last.field)
        arithmetic.show_working(corpus, last.fit, products, "field-divergence")


def _say_verdict(corpus: Corpus, erf: Fit, last: Stage) -> None:
    """Compare the two models on the dag that counting gets most wrong."""
    worst = int(abs(erf.probabilities - corpus.shares).argmax())
    name, share = gallery.name(worst), percent(corpus.shares[worst])
    say(
        f"gives {percent(erf.probabilities[worst])} to {name}, which is {share} of the corpus.",
        lead="Counting rules",
    )
    say(
        "can also weigh small parts of a dag, called features. "
        f"With {len(last.field.features)}, it gives {percent(last.fit.probabilities[worst])}.",
        lead="A random field",
    )
    say(
        f"Over all the dags, the divergence from the corpus goes from {divergence(erf)} to "
        f"{divergence(last.fit)}. A perfect fit has 0.",
        kind="small",
    )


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
