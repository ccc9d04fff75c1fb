// An SVG from Graphviz. A click or Enter on a node or arc with an id of its own sends that id back.

const SMALLEST = 0.72;
const LARGEST = 1.2;

function draw(root, { svg, clicks }) {
  root.innerHTML = svg;
  for (const title of root.querySelectorAll("title")) {
    // Graphviz titles a node by its name, and an arc "tail->head". Neither is for the reader.
    const ends = title.textContent.split(/->|--/);
    title.parentElement.ends = ends.map((end) => end.split(":")[0]);
    title.remove();
  }
  for (const part of root.querySelectorAll(".node, .edge")) {
    if (/^(node|edge)\d+$/.test(part.id)) continue;
    const words = [...part.querySelectorAll("text")].map((text) => text.textContent).join(" ");
    part.setAttribute("role", clicks ? "button" : "img");
    if (clicks) part.setAttribute("tabindex", 0);
    part.setAttribute("aria-label", part.querySelector("a")?.getAttribute("xlink:title") ?? words);
    // A wide copy of the outline makes a thin arc easy to hit, and shows what is selected.
    const halo = part.querySelector("path, polygon, ellipse")?.cloneNode();
    halo?.classList.add("halo");
    if (halo) part.prepend(halo);
  }
}

function fit(svg, tallest) {
  const shrunk = svg.querySelector(".graph").transform.baseVal[0].matrix.a; // by the graph's own size
  const [width, height] = [svg.viewBox.baseVal.width / shrunk, svg.viewBox.baseVal.height / shrunk];
  const scale = Math.max(SMALLEST, Math.min(LARGEST, tallest / height));
  svg.style.cssText = `width: 100%; height: auto; max-width: ${width * scale}px`;
  svg.style.minWidth = `${width * SMALLEST}px`;
}

// Fade all but a node with its arcs and neighbours, or an arc with its two ends.
function pointAt(root, part) {
  const parts = [...root.querySelectorAll(".node, .edge")];
  const touches = (other) => part?.ends.length === 1 && other.ends.includes(part.ends[0]);
  const near = parts.filter((other) => other === part || touches(other));
  const names = near.flatMap((other) => other.ends);
  for (const other of parts) {
    const isEnd = other.ends.length === 1 && names.includes(other.ends[0]);
    other.classList.toggle("near", isEnd || near.includes(other));
  }
  root.classList.toggle("pointing", Boolean(part));
}

export default function ({ parentElement, data, isStatic, setTriggerValue }) {
  const root = parentElement.querySelector(".root");
  const partOf = (event) => event.target.closest(isStatic && data.clicks ? '[role="img"]' : '[role="button"]');
  root.onclick = (event) => {
    if (partOf(event)) setTriggerValue("action", partOf(event).id);
  };
  root.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    root.onclick(event);
  };
  root.onpointerover = (event) => pointAt(root, event.pointerType === "touch" ? null : partOf(event));
  root.onpointerleave = () => pointAt(root, null);

  if (data.svg !== root.content) {
    const focused = root.getRootNode().activeElement?.id;
    root.content = data.svg;
    draw(root, { ...data, clicks: data.clicks && !isStatic });
    pointAt(root, null);
    if (focused) root.querySelector("svg").getElementById(focused)?.focus({ preventScroll: true });
  }
  fit(root.querySelector("svg"), data.height);
  for (const part of root.querySelectorAll("[role]")) {
    part.setAttribute("aria-current", part.id === data.selected);
  }
}
