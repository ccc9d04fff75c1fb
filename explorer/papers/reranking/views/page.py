"""A conditional field that chooses among a PCFG's best parses."""

from functools import partial

import streamlit as st

from explorer.app import controls, results, work
from explorer.app.text import say
from explorer.papers.reranking.experiments.review import Review
from explorer.papers.reranking.views import features, scores, sentences
from explorer.papers.reranking.views import settings as link
from explorer.transforms.registry import NAMED_PIPELINES, PAPER_TRANSFORMS
from explorer.treebank.treebank import Treebank

_PARTS = {
    "scores": ("Scores", scores.show),
    "features": ("Strongest features", features.show),
    "sentences": ("Sentences", sentences.show),
}
_THEORY = """
A PCFG lists its best parses of a sentence *x*. The field gives each parse *y* in that list the
probability q(*y* | *x*) ∝ p(*y*)^*w₀* · ∏ βᵢ^*fᵢ*(*y*), where p is the PCFG and *fᵢ* counts a
small tree fragment. Its weight is ln βᵢ. The sum runs over one list, so nothing is sampled.

A grammar parses its own training sentences far too well to learn from. So the training trees are
cut into folds, and each fold's lists come from a grammar of the others: a **jackknife**. Features
are chosen by **gain**, as on Grow a field but thousands at a time. A Gaussian **prior** keeps
the weights small, and the dev set chooses its variance.

The **oracle** looks at the gold tree and takes the parse with the fewest errors. It shows how much
the lists leave to be won.
"""


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        titles = {name: title for name, (title, _) in _PARTS.items()}
        part = controls.choice("Part", link.PART, titles)
        st.space("stretch")
        st.text("Rerank the parses of")
        _pipeline_picker()
        st.toggle(
            "Other models",
            help="Add the scores of Collins's model, DOP and the frame model as features.",
            **link.SCORERS.widget(),
        )
    if review := _review(treebank, link.PIPELINE.value):
        _PARTS[part][1](review)
    else:
        say(
            "The field learns from the PCFG's best parses of each training sentence which tree "
            "fragments mark a good parse. Those lists take most of the time."
        )
    with st.expander("How a field reranks", expanded=review is None):
        st.markdown(_THEORY)


def _pipeline_picker() -> None:
    def store(typed: str | None) -> None:
        if typed and (spec := controls.checked_spec(typed, quote=True)):
            link.PIPELINE.set(spec)
            link.FEATURE.reset()

    offered = [*PAPER_TRANSFORMS, *NAMED_PIPELINES, link.PIPELINE.value]
    controls.titled_menu("Pipeline", offered, 200, **link.PIPELINE.widget(store=store))


def _review(treebank: Treebank, spec: str) -> Review | None:
    options = "" if link.SCORERS.value else ":scores=none"
    scoring = results.evaluation(treebank, f"field-reranker{options}@{spec}")
    if (evaluation := work.result(scoring)) is None:
        return None
    reviewing = work.Task(
        "Comparing the choices",
        partial(Review.of, evaluation),
        weigh=lambda review: 5 * len(review.comparisons),
    )
    return work.result(reviewing)
