"""Show how a model's distribution and divergence are worked out."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

import streamlit as st

from explorer.app.components.table import Cell
from explorer.app.numbers import probability
from explorer.app.tables import show_numbers
from explorer.papers.fields.experiments.induction import Induction
from explorer.papers.fields.model.arrays import Floats
from explorer.papers.fields.model.corpus import Corpus
from explorer.papers.fields.model.derivation import Rules
from explorer.papers.fields.model.erf import Fit
from explorer.papers.fields.model.field import Field
from explorer.papers.fields.views import gallery
from explorer.papers.fields.views import settings as link
from explorer.papers.fields.views.charts import distribution_bars

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_BARS = 8
_MAX_ROWS = 100
_MAX_DERIVATIONS = 3


def pretty(value: float) -> str:
    """Write a number as a simple fraction if it is one, as the paper does.

    >>> [pretty(value) for value in (7 / 9, 2, 2**0.5, 1e-7, 0, 10_000)]
    ['7/9', '2', '1.414', '1.00×10⁻⁷', '0', '10,000']
    """
    if value >= 1000:
        return f"{value:,.0f}" if value < 1e9 else f"{value:.3g}"
    near = Fraction(value).limit_denominator(120)
    if math.isclose(near, value, rel_tol=1e-9):
        return str(near)
    return f"{value:.4g}" if value > 0.001 else probability(math.log(value))


def from_log(log: float) -> str:
    return pretty(math.exp(log)) if abs(log) < 600 else f"exp({log:.1f})"


def divergence(fit: Fit) -> str:
    return f"{fit.divergence:.3f} ± {fit.error:.3f}" if fit.error else f"{fit.divergence:.4f}"


def normaliser(fit: Fit) -> str:
    return f"Z = {from_log(fit.log_z)}" if fit.error is None else f"Z ≈ {from_log(fit.log_z)}"


def product(powers: Iterable[tuple[float, int]]) -> str:
    """
    >>> product([(0.5, 1), (2 / 3, 2), (7, 0)])
    '1/2 × (2/3)²'
    """
    factors = (
        pretty(base) if n == 1 else f"({pretty(base)}){str(n).translate(_RAISED)}"
        for base, n in powers
        if n
    )
    return " × ".join(factors) or "1"


def rule_product(derivations: Sequence[Rules], weights: Floats) -> str:
    products = [
        product((weights[rule], uses) for rule, uses in Counter(rules).items())
        for rules in derivations[:_MAX_DERIVATIONS]
    ]
    return " + ".join([*products, "…"] if len(derivations) > _MAX_DERIVATIONS else products)


def rule_products(corpus: Corpus, weights: Floats) -> list[str]:
    return [rule_product(each, weights) for each in corpus.derivations[:_MAX_ROWS]]


def field_products(induction: Induction, field: Field) -> list[str]:
    """Write each corpus dag's initial weight, times its features' weights."""
    counts = induction.inducer.table.counts(field.features)[:_MAX_ROWS].tolist()
    return [
        f"{from_log(initial)} × {product(zip(field.weights, row, strict=True))}"
        for initial, row in zip(induction.fit(Field()).log_weights, counts, strict=False)
    ]


def show_bars(corpus: Corpus, series: Mapping[str, Floats], height: int = 250) -> None:
    """Draw bars for some of the corpus's dags, those on show among them, and for the rest."""
    first = max(0, min(gallery.page_of(corpus).start, len(corpus) - _BARS))
    shown = range(first, min(first + _BARS, len(corpus)))
    names = [gallery.name(index) for index in shown]
    bars = {title: [float(values[index]) for index in shown] for title, values in series.items()}
    if len(corpus) <= _BARS and any(sum(values) < 0.9995 for values in bars.values()):
        names.append("others")
        bars = {title: [*values, max(1 - sum(values), 0)] for title, values in bars.items()}
    st.altair_chart(distribution_bars(names, bars, height), width="stretch")


def show_working(corpus: Corpus, fit: Fit, products: Sequence[str], key: str) -> None:
    """Tabulate the steps from each dag's weight to the divergence. A click opens a derivation."""
    titles = "p̃", "Factors", "Weight", "q = weight / Z", "p̃ ln(p̃ / q)"
    rows = [
        [
            Cell(gallery.name(index), str(index), corpus.sentence(index)),
            Cell(pretty(fit.shares[index])),
            Cell(factors, style="remark"),
            Cell(from_log(fit.log_weights[index])),
            Cell(from_log(fit.log_weights[index] - fit.log_z)),
            Cell(f"{term:z.4f}"),
        ]
        for index, (factors, term) in enumerate(zip(products, fit.terms, strict=False))
    ]
    if fit.unseen > 1e-9:
        left = pretty(fit.unseen * math.exp(min(fit.log_z, 600))), pretty(fit.unseen)
        rows.append([Cell(text) for text in ("Others", "0", "", *left, "0")])
    totals = "Sum", "1", "", normaliser(fit), "1", f"D = {divergence(fit)}"
    rows.append([Cell(text, style="best") for text in totals])
    note = (
        "p̃ is a dag's share of the corpus. q is its probability: its weight over Z, the sum of all "
        f"dags' weights. Here {normaliser(fit)}. The last column adds up to the divergence, D. "
        "Click a dag's name to see it derived."
    )
    if len(corpus) > _MAX_ROWS:
        note = f"Only the first {_MAX_ROWS} dags are listed. {note}"
    if fit.error:
        note = f"Z is estimated from random derivations; ± is one standard error. {note}"
    if clicked := show_numbers(key, [Cell("Dag"), *map(Cell, titles)], rows, note=note):
        open_derivation(corpus.derivations[int(clicked)][0])
        st.rerun()


def open_derivation(rules: Sequence[int]) -> None:
    link.RULES.set(",".join(str(rule + 1) for rule in rules) or "0")
    link.STEP.reset()
    link.DERIVE_PART.reset()
    link.VIEW.set("derive")
