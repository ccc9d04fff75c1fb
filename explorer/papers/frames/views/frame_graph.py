"""A part of a verb's transformation graph, as DOT."""

from collections.abc import Collection
from itertools import groupby
from urllib.parse import quote

import graphviz

from explorer.app.numbers import short_probability
from explorer.draw.graphs import COLOURS, digraph, marked_up, plain
from explorer.papers.frames.experiments.subgraph import Link, Subgraph
from explorer.papers.frames.model.frame import Frame, written
from explorer.papers.frames.model.transformation.edits import DELETE, INSERT, SUBSTITUTE, SWAP
from explorer.papers.frames.model.transformation.reports import FrameReport

START_ID, HALT_ID = "START", "HALT"
_EDIT_COLOURS = {INSERT: "blue", DELETE: "orange", SUBSTITUTE: "purple", SWAP: "pink"}
_GAP = '<font point-size="3"> </font><br/>'
_THINNEST, _THICKEST = 0.8, 6.0


def part_id(part: Frame | Link) -> str:
    """Return what a click on a frame or an arc reports. It is the same in every picture."""
    if not isinstance(part, Link):
        return quote(written(part))
    kind, position, new = part.edit
    source = START_ID if part.source is None else part_id(part.source)
    detail = part_id(part.target or ()) if part.source is None else quote(new or "")
    return f"{source}:{kind}:{position}:{detail}"


def frame_graph(graph: Subgraph, lit: Collection[Link] | None = None, inches: float = 13.3) -> str:
    """Draw the subgraph, packed into a width of `inches`. With `lit`, only those arcs are wide."""
    dot = digraph(ranksep="0.32", nodesep="0.2", pad="0.1", ratio="compress", size=f"{inches},999")
    names = {frame: f"f{number}" for number, frame in enumerate(graph.frames)}
    ends = {"shape": "box", "style": "rounded,filled", "height": "0.36", "margin": "0.14,0.03"}
    ends |= {"fillcolor": COLOURS["shade"], "color": COLOURS["grey"]}
    start = f"<<b>START</b>  {_small(f'rest {short_probability(graph.rest(None))}')}>"
    dot.node("START", start, id=START_ID, tooltip="START", **ends)
    by_row = sorted(graph.frames, key=graph.rows.__getitem__)
    for _, frames in groupby(by_row, key=graph.rows.__getitem__):
        row = graphviz.Digraph(graph_attr={"rank": "same"})
        for frame in frames:
            _frame(row, names[frame], graph.frames[frame], graph)
        dot.subgraph(row)
    dot.node("HALT", "<<b>HALT</b>>", id=HALT_ID, tooltip="HALT", **ends)

    most = max((link.flow for link in graph.links.values()), default=0) or 1
    last = max(graph.rows.values(), default=0) + 1
    for link in graph.links.values():
        tail, upper = (names[link.source], graph.rows[link.source]) if link.source else ("START", 0)
        tip, lower = (
            (names[link.target], graph.rows[link.target]) if link.target else ("HALT", last)
        )
        style = _arc_style(link, link.flow / most, None if lit is None else link in lit)
        if upper > lower:  # written the other way round, so that it keeps the rows in order
            tail, tip, style["dir"] = tip, tail, "back"
        dot.edge(tail, tip, minlen=str(abs(lower - upper)), **style)
    return str(dot.source)


def _frame(dot: graphviz.Digraph, name: str, report: FrameReport, graph: Subgraph) -> None:
    head = graph.verb.head
    rule = marked_up(written(report.frame, head))
    seen = f"seen {report.tokens:,}×" if report.tokens else "unseen"
    rest = short_probability(graph.rest(report.frame))
    facts = _small(f"{seen} · p {short_probability(report.probability)} · rest {rest}")
    dot.node(
        name,
        f"<{f'<b>{rule}</b>' if report.tokens else rule}<br/>{_GAP}{facts}>",
        id=part_id(report.frame),
        tooltip=plain(f"{written(report.frame, head)} ({seen})"),
        fontsize="15",
        margin="0.13,0.07",
        style="rounded,filled" if report.tokens else "rounded,filled,dashed",
        fillcolor=COLOURS["tint" if report.tokens else "paper"],
        color=COLOURS["blue" if report.tokens else "grey"],
        penwidth="1.4",
    )


def _arc_style(link: Link, share: float, is_lit: bool | None) -> dict[str, str]:
    colour = COLOURS[_EDIT_COLOURS.get(link.edit.kind, "grey")]
    line = colour if link.edit.kind in _EDIT_COLOURS else COLOURS["faint"]
    if is_lit is not None:
        colour, line = (COLOURS["green"],) * 2 if is_lit else (COLOURS["grey"], COLOURS["faint"])
        share = 0.6 * is_lit
    words = "" if str(link) in ("start", "halt") else f"  {link}   \n"
    ends = written(link.source or (START_ID,)), written(link.target or ("HALT",))
    return {
        "label": plain(f"{words}  {short_probability(link.probability)}  ").replace("\\n", "\\l")
        + "\\l",
        "id": part_id(link),
        "tooltip": plain(f"{link}, from {ends[0]} to {ends[1]}: flow {link.flow:.2g}"),
        "penwidth": f"{_THINNEST + (_THICKEST - _THINNEST) * share:.1f}",
        "arrowsize": f"{0.75 - 0.3 * share:.2f}",
        "fontsize": "13",
        "color": line,
        "fontcolor": colour,
    }


def _small(text: str) -> str:
    return f'<font point-size="12" color="{COLOURS["grey"]}">{marked_up(text)}</font>'
