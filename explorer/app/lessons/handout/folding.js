// Fold a drawn tree with no server to lay it out again: the words stay, under a triangle.

function placeOf(node) {
  const [x, y] = node.getAttribute("transform").match(/-?[\d.]+/g).map(Number);
  const label = node.querySelector(".label");
  return { x, y, width: +label.dataset.width, fontSize: +label.getAttribute("font-size") };
}

function fold(svg, [category, start, end], isSlanted) {
  const phrase = [...svg.querySelectorAll(".phrase")].find(
    ({ dataset }) => dataset.category === category && +dataset.start === start && +dataset.end === end,
  );
  if (!phrase) return; // it is in the other tree of a pair, or inside another fold
  const inside = [...svg.querySelectorAll("[data-start]")].filter(
    ({ dataset }) => +dataset.start >= start && +dataset.end <= end && +dataset.row >= +phrase.dataset.row,
  );
  const words = inside.filter((part) => part.matches(".word")).map(placeOf);
  const reach = (word) => (isSlanted ? 6 : Math.max(word.width / 2, 6));
  const left = Math.min(...words.map((word) => word.x - reach(word)));
  const right = Math.max(...words.map((word) => word.x + reach(word)));
  const base = words[0].y - (isSlanted ? 6 : words[0].fontSize + 2), apex = placeOf(phrase);
  const triangle = inside.find((part) => part.matches(".edge"));
  triangle.setAttribute("class", "edge triangle");
  triangle.setAttribute("d", `M${apex.x} ${apex.y + 5}L${right} ${base}H${left}Z`);
  phrase.classList.add("folded");
  inside.filter((part) => part !== phrase && part !== triangle && !part.matches(".word")).forEach((part) => part.remove());
}

/** Return the viewer's data as the server would send it, with these phrases folded. */
function withFolds(data, spans) {
  const redraw = (markup, isSlanted) => {
    const svg = new DOMParser().parseFromString(markup, "image/svg+xml");
    spans.forEach((span) => fold(svg, span, isSlanted));
    return new XMLSerializer().serializeToString(svg);
  };
  const panes = data.panes.map((pane) => ({ ...pane, upright: redraw(pane.upright, false), compact: redraw(pane.compact, true) }));
  return { ...data, folded: spans, panes };
}
