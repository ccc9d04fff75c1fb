"""DOP1's estimates against the true frequencies, and what EM makes of them."""

import streamlit as st

from explorer.app import work
from explorer.app.components.table import Cell, show_table
from explorer.app.internals import Container
from explorer.app.numbers import percent
from explorer.app.text import say
from explorer.papers.dop.experiments.corpus import EM_STEPS, SHARES, SmallCorpus
from explorer.papers.dop.views import settings as link
from explorer.papers.dop.views.charts import bias_chart, likelihood_chart
from explorer.wording import count

_FRAGMENTS_A_SECOND = 60


def show(corpus: SmallCorpus, text: str, side: Container) -> None:
    with side:
        st.slider("Steps of EM", 1, EM_STEPS, **link.COMPARED_STEPS.widget())
    steps = link.COMPARED_STEPS.value
    fits = work.Task("Running EM", ("dop em", text), lambda _: corpus.fits).now()
    first, later = fits[0], fits[steps]
    ratios = [p / share for p, share in zip(first.probabilities, corpus.shares, strict=True)]
    which = min(link.BIASED.value, len(ratios)) - 1 if link.BIASED.value else _least(ratios)
    share, estimates = corpus.shares[which], [fit.probabilities[which] for fit in (first, later)]
    say(
        f"After {count(steps, 'step')}, EM gives it {estimates[1]:.3f}. The likelihood peaks where "
        "each tree has its frequency, which leaves nothing for new trees.",
        lead=f"Tree {which + 1} has frequency {share:.3f}, and DOP1 gives it {estimates[0]:.3f}.",
    )

    left, right = st.columns(2)
    with right:
        likelihoods = [fit.log_likelihood for fit in fits]
        chart = likelihood_chart(likelihoods, corpus.best_log_likelihood, steps)
        st.altair_chart(chart, width="stretch")
    with left:
        if len(corpus.trees) == 1:
            say("Add a different tree, to see how the two share the probability.")
        elif curves := _curves(corpus, text, which):
            named = {"DOP1": curves[0], "EM": curves[steps]}
            st.altair_chart(bias_chart(SHARES, named, share, estimates), width="stretch")

    rows = []
    for index, tree in enumerate(corpus.trees):
        values = corpus.shares[index], first.probabilities[index], later.probabilities[index]
        number = Cell(str(index + 1), style="current" * (index == which))
        name = Cell(str(tree), str(index + 1), "Plot this tree", "words")
        rows.append([number, name, *(Cell(percent(value)) for value in values)])
    left_over = (Cell(percent(value)) for value in (0, first.unseen, later.unseen))
    rows.append([Cell(""), Cell("All other trees", style="words"), *left_over])
    header = [Cell(""), Cell("Tree", style="words"), *map(Cell, ("Frequency", "DOP1", "EM"))]
    if clicked := show_table(header, rows, "dop-estimates", "list"):
        link.BIASED.set(int(clicked))
        st.rerun()


def _least(values: list[float]) -> int:
    return values.index(min(values))


def _curves(corpus: SmallCorpus, text: str, which: int) -> list[list[float]] | None:
    task = work.Task(
        "The curves",
        ("dop bias", text, which),
        lambda progress: corpus.bias_curves(which, progress),
        seconds=corpus.size / _FRAGMENTS_A_SECOND,
    )
    found = work.so_far([task])
    work.watch([task], found)
    return found[0]
