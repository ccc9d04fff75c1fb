"""The field's strongest features, as pictures."""

import streamlit as st

from explorer.app import controls, exports
from explorer.app.text import say
from explorer.papers.reranking.experiments.review import Review
from explorer.papers.reranking.model.features import TEMPLATES
from explorer.papers.reranking.views import settings as link
from explorer.papers.reranking.views.pictures import Card, picture, show_cards
from explorer.papers.reranking.views.sentences import open_sentences
from explorer.wording import count

_SHOWN, _EXPORTED = 20, 200
_ALL = "Every kind"


def show(review: Review) -> None:
    field, first = review.field, len(review.field.models)
    kinds = [template.title for template in TEMPLATES]
    named = link.TEMPLATE.value.replace("seam", "boundary")  # as older links have it
    kind = named if named in kinds else ""
    with st.container(horizontal=True, vertical_alignment="center"):
        order = controls.choice("Order", link.ORDER, {"weight": "By weight", "gain": "By gain"})
        st.selectbox(
            "Kind of feature",
            [_ALL, *kinds],
            label_visibility="collapsed",
            width=220,
            **link.TEMPLATE.widget(
                kind or _ALL, lambda k: link.TEMPLATE.set("" if k == _ALL else k)
            ),
        )
        say(
            "Each such tree fragment adds its weight to a parse's score. … is anything, and ‖ the "
            "sentence's edge. Click one for its sentences.",
            kind="small",
        )
    strongest = review.strongest(order, kind)
    if not strongest:
        say("The field chose no such feature. A feature needs several sentences to learn from.")
        return
    cards = [
        Card(
            first + at,
            field.weights[first + at],
            f"gain {field.gains[at]:,.1f} · {count(review.uses[first + at], 'sentence')}",
        )
        for at in strongest[:_SHOWN]
    ]
    if (column := show_cards(field, cards, "rerank-features")) is not None:
        open_sentences(column=column)
    rows: list[list[str | float]] = [
        [
            field.features[at].template.title,
            str(picture(field.features[at])),
            round(float(field.weights[first + at]), 4),
            round(float(field.gains[at]), 2),
        ]
        for at in strongest[:_EXPORTED]
    ]
    exports.table_downloads("features", ["Kind", "Feature", "Weight", "Gain"], rows, "features")
