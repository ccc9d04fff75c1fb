"""Why flat rules need smoothing, and why edits should help: Tables 3 and 1, and section 4."""

from functools import partial

import streamlit as st

from explorer.app import work
from explorer.app.components.table import Cell
from explorer.app.tables import show_numbers
from explorer.app.text import say
from explorer.papers.frames.experiments import paper, statistics
from explorer.papers.frames.experiments.clauses import clauses_of, novel_clauses
from explorer.papers.frames.experiments.data import FrameData
from explorer.papers.frames.experiments.neighbours import RARE, check_neighbours
from explorer.papers.frames.experiments.pairs import OFTEN, Pairs, predictive_pairs
from explorer.papers.frames.model.frame import FlatRule, written
from explorer.papers.frames.views import settings as link
from explorer.papers.frames.views import training
from explorer.papers.frames.views.clause_list import show_clauses
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_NOUNS = {"rule": "rule", "frame": "frame", "head": "verb"}


def show_counts(data: FrameData) -> None:
    ours = statistics.statistics(data)
    if novel := ours["test"].novel:
        moral = (
            f"For {novel.frame_tokens:.0f}% even the frame is new, so counting cannot be enough."
        )
        say(
            moral if novel.frame_tokens else "None has a new frame.",
            lead=f"{novel.rule_tokens:.0f}% of test clauses have a rule that training never had.",
        )
    rows = []
    for title, *texts in statistics.rows([*ours.values(), *paper.TABLE_3.values()]):
        what = title.split()[1] if title.startswith("New") else None
        own = [
            Cell(text, f"{part} {what}" if what and text else None)
            for part, text in zip(ours, texts, strict=False)
        ]
        rows.append([Cell(title), *own, *(Cell(t, style="reference") for t in texts[len(ours) :])])
    header = [Cell(""), *(Cell(part.capitalize()) for part in ours)]
    header += [Cell(f"Paper's {part}", style="reference") for part in paper.TABLE_3]
    table, examples = st.columns([3, 2], gap="small")
    with table:
        note = (
            "Tokens count every clause; types count each once. Frames here use "
            f"{count(len(data.labels), 'label')}, and {paper.LABELS} in the paper's Table 3, which "
            "is on the Wall Street Journal. Click a percentage for its clauses."
        )
        if clicked := show_numbers("flat-rule-counts", header, rows, "numeric small", note):
            for setting, value in zip((link.NOVEL_IN, link.NOVEL), clicked.split(), strict=True):
                setting.set(value)
            st.rerun()
    with examples, st.container(gap="xsmall"):
        part, what = link.NOVEL_IN.value, link.NOVEL.value
        if not (held_out := data.dev if part == "dev" else data.test):
            say(f"There is no {part} clause, so none can be new.")
            return
        found = novel_clauses(data, held_out, what)
        say("", lead=f"{count(len(found), f'{part} clause')} with a new {_NOUNS[what]}")
        show_clauses(data, found, "novel-clauses", height=430, letters=52)


def show_pairs(data: FrameData) -> None:
    found: Pairs = work.Task("Pairing frames", partial(predictive_pairs, data)).now()
    if not found.pairs:
        say(f"No frame predicts another here: too few verbs take one frame {OFTEN} times or more.")
        return
    chance = f", against {found.chance_distance:.1f} by chance" if found.chance_distance else ""
    say(
        f"Over {count(len(found.pairs), 'pair')}, the mean distance is {found.mean_distance:.1f} "
        f"edits{chance}.",
        lead="A verb that often takes the first frame tends to take the second.",
    )
    pairs = found.pairs
    chosen = min(link.PAIR.value, len(pairs))
    rows = [
        [
            Cell(written(pair.first), str(at), style="left current" if at == chosen else "left"),
            Cell(written(pair.second), str(at), style="left"),
            Cell(f"{pair.information:.2f}"),
            Cell(str(pair.distance)),
            Cell(str(len(pair.heads))),
        ]
        for at, pair in enumerate(pairs, 1)
    ]
    header = [Cell("First", style="left"), Cell("Second", style="left")]
    header += map(Cell, ("Bits", "Edits", "Verbs"))
    table, examples = st.columns([5, 4], gap="small")
    with table:
        note = (
            f"As in the paper's Table 1, often is {OFTEN} times, and bits are pointwise mutual "
            f"information over {count(found.heads, 'training verb')}. The order is by bits "
            "× verbs. Click a pair for its clauses."
        )
        if clicked := show_numbers("frame-pairs", header, rows, "list numeric small", note, 410):
            link.PAIR.set(int(clicked))
            st.rerun()
    with examples, st.container(gap="xsmall"):
        pair = pairs[chosen - 1]
        say(
            f"Of all {found.heads:,} verbs, {pair.second_heads:,} do. Bits = log₂ of "
            f"({len(pair.heads)} / {pair.first_heads}) / ({pair.second_heads} / {found.heads}).",
            lead=f"Of {pair.first_heads} verbs that often take the first, {len(pair.heads)} take "
            "the second.",
        )
        rules = [FlatRule(head, each) for head in pair.heads for each in (pair.first, pair.second)]
        show_clauses(data, clauses_of(data, rules), "pair-clauses", height=380)


def show_neighbours(treebank: Treebank, data: FrameData) -> None:
    data.held_out("dev")
    call = partial(training.on_rules, check_neighbours, training.flattening(treebank))
    if not (found := work.result(work.Task("Neighbours", call))):
        return
    say(
        "A neighbour is a new rule one edit from a training rule of the same verb. It is rare if "
        f"the 2-gram model gives it under {RARE:g}. If more occur than expected, edits know "
        "something that the 2-gram does not.",
        lead=f"The 2-gram expects {found.expected:.1f} rare neighbours in the dev set, which has "
        f"{len(found.observed):,}.",
    )
    observed, expected = paper.RARE_NEIGHBOURS_OBSERVED, paper.RARE_NEIGHBOURS_EXPECTED
    facts = [
        ("Neighbours, for dev's verbs", f"{found.neighbours:,}", ""),
        ("Rare ones", f"{found.rare:,}", ""),
        ("Dev clauses", f"{found.dev_rules:,}", ""),
        ("Expected to be rare neighbours", f"{found.expected:.1f}", f"{expected}"),
        ("Observed", f"{len(found.observed):,}", f"{observed}"),
        (
            "Observed ÷ expected",
            "" if found.factor is None else f"{found.factor:.1f}",
            f"{observed / expected:.1f}",
        ),
        ("p", f"{found.p:.2g}", ""),
    ]
    rows = [[Cell(name), Cell(own), Cell(its, style="reference")] for name, own, its in facts]
    table, examples = st.columns([2, 3], gap="medium")
    with table:
        note = (
            "p is the share of resampled dev sets with no more than expected. The paper's numbers "
            "are from its section 4, on the Wall Street Journal."
        )
        header = [Cell(""), Cell("Here"), Cell("Paper's", style="reference")]
        show_numbers("rare-neighbours", header, rows, note=note)
    with examples, st.container(gap="xsmall"):
        show_clauses(data, found.observed, "neighbour-clauses", height=400)
