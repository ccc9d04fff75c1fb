"""Features as a grid of small trees, each of which can be clicked."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from explorer.app.components.picture import show_picture
from explorer.draw.layout import Style
from explorer.draw.svg import draw_tree
from explorer.papers.reranking.model.field import Field
from explorer.papers.reranking.views.pictures import picture

_SMALL = Style(15, 12, 14, 15, gap=8, padding=2, row_heights=(27, 27))
_CSS = """<style>
.cards { display: grid; gap: 8px; color: var(--ink); font: 0.85rem var(--st-font);
  grid-template-columns: repeat(auto-fill, minmax(172px, 1fr)); }
.card { display: flex; flex-direction: column; gap: 2px; padding: 5px 9px; min-width: 0;
  border: 1px solid var(--st-border-color); border-radius: 8px; }
.card:is(:hover, :focus-visible) { box-shadow: inset 0 0 0 2px var(--st-primary-color); }
.card b { font-size: 1rem; margin-right: 6px; white-space: nowrap; }
.for b { color: var(--st-primary-color); }
.against b { color: var(--accent); }
.card svg { max-width: 100%; height: auto; }
.card p { margin: auto; text-align: center; }
.card small { font-size: 0.8rem; opacity: 0.75; }
.card .label { fill: var(--ink); }
.card .edge { stroke: color-mix(in srgb, var(--ink) 55%, var(--paper)); }
</style>"""


class Card(NamedTuple):
    column: int
    """In `Field.weights`."""
    figure: float
    note: str


def show_cards(field: Field, cards: Sequence[Card], key: str) -> int | None:
    """The column of the card that was just clicked."""
    drawn = "".join(_card(field, card, is_first=not at) for at, card in enumerate(cards))
    clicked = show_picture(f'{_CSS}<div class="cards">{drawn}</div>', key)
    return int(clicked) if clicked else None


def describe(field: Field, column: int) -> str:
    if column < len(field.models):
        return f"the score from {field.models[column]}"
    feature = field.features[column - len(field.models)]
    return f"{feature.template.title.lower()}, {picture(feature)}"


def _card(field: Field, card: Card, is_first: bool) -> str:
    if card.column < len(field.models):
        title, body = field.models[card.column], "<p>that model’s score</p>"
    else:
        feature = field.features[card.column - len(field.models)]
        title, body = feature.template.title, draw_tree(picture(feature), _SMALL)
    figure = f"{card.figure:+.2f}".replace("-", "−")
    return (
        f'<div class="card {"for" if card.figure > 0 else "against"}" role="button" '
        f'tabindex="{0 if is_first else -1}" data-action="{card.column}">'
        f"<span><b>{figure}</b>{escape(title)}</span>{body}<small>{escape(card.note)}</small></div>"
    )
