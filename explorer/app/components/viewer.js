// The tree viewer. Python draws the SVG, with every label escaped; this script only handles it.

const GAP = 12; // between panes, as in viewer.css
const UPRIGHT_SCALE = 0.8; // below this scale, upright words give way to slanted ones
const BESIDE_SCALE = 0.76; // below this, slanted trees are stacked instead of side by side
const LEGIBLE_SCALE = 0.72; // a tree opens no smaller, and pans instead; Fit overrides it
const FULL_SCREEN_SCALE = 0.6; // the same, where the point is to see whole trees together
const LARGEST_FIT = 1.25;
const HINT = "Click a phrase to fold it. Drag to pan; Ctrl and the wheel zoom.";

export default function ({ parentElement, data, setStateValue }) {
  const root = parentElement.querySelector(".root");
  root.viewer ??= new Viewer(root);
  root.viewer.show(data, (spans) => setStateValue("folds", { sentence: data.sentence, spans }));
}

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function button(text, title, onclick) {
  const made = Object.assign(element("button", "", text), { title, onclick });
  made.setAttribute("aria-label", title);
  return made;
}

function parseSvg(markup) {
  const parsed = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
  return document.importNode(parsed, true);
}

const sizeOf = (svg) => svg.viewBox.baseVal;
const spanOf = (node) => [node.dataset.category, +node.dataset.start, +node.dataset.end];
const sameSpan = (one, other) => one.every((part, index) => part === other[index]);

class Viewer {
  constructor(root) {
    this.root = root;
    this.panes = [];
    let width = 0;
    new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width === width) return;
      width = contentRect.width;
      requestAnimationFrame(() => this.arrange());
    }).observe(root);
  }

  show(data, sendFolds) {
    this.sendFolds = sendFolds;
    const content = JSON.stringify(data);
    if (content === this.content) return; // some other part of the page was redrawn
    const sameSentence = data.sentence === this.sentence;
    Object.assign(this, { content, sentence: data.sentence, folded: data.folded, roomBelow: data.roomBelow });
    if (!sameSentence || data.panes.length !== this.panes.length) {
      this.panes = data.panes.map(() => new Pane(this));
      this.root.classList.toggle("pair", this.panes.length > 1);
      this.root.replaceChildren(...this.panes.map((pane) => pane.figure));
    }
    this.panes.forEach((pane, index) => pane.setDrawing(data.panes[index]));
    this.panes.forEach(({ port }) => (port.dir = data.direction)); // a wide tree opens at word one
    this.arrange();
  }

  // Prefer side by side to stacked, and upright words to slanted, while the type stays legible.
  arrange() {
    const total = this.root.clientWidth - 2 * (parseFloat(getComputedStyle(this.root).padding) || 0);
    if (total <= 0 || !this.panes.length) return;
    const widest = (style) => Math.max(...this.panes.map((p) => sizeOf(p.svgs[style]).width));
    const fits = (style, room, scale) => widest(style) * scale <= room;
    const share = (total + GAP) / this.panes.length - GAP - 4;
    const fitsBeside = fits("upright", share, UPRIGHT_SCALE) || fits("compact", share, BESIDE_SCALE);
    const beside = this.panes.length > 1 && (this.wantsBeside ?? (fitsBeside || this.isFullScreen));
    const room = beside ? share : total - 4;
    const style = fits("upright", room, UPRIGHT_SCALE) ? "upright" : "compact";
    const largest = this.isFullScreen ? 2.5 : LARGEST_FIT;
    const tallest = Math.max(...this.panes.map((pane) => sizeOf(pane.svgs[style]).height));
    const height = window.innerHeight - (this.isFullScreen ? 70 : this.roomAbove());
    // A tall tree gives up some size to stay on the screen, but width alone may make it small.
    const fit = Math.min(room / widest(style), largest, Math.max(height / tallest, 0.85));
    this.root.classList.toggle("beside", beside);
    this.panes.forEach((pane) => pane.place(style, fit));
  }

  // Trees that begin in the top half of the first screen should end on it, with their words.
  roomAbove() {
    const scrolled = document.querySelector("[data-testid=stMain]")?.scrollTop ?? 0;
    const top = this.root.getBoundingClientRect().top + scrolled;
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    if (this.roomBelow) return top + this.roomBelow * rem;
    return top < window.innerHeight / 2 ? Math.max(top + 70, 230) : 230;
  }

  get isFullScreen() {
    return this.root.matches(":fullscreen");
  }

  toggleFullScreen() {
    if (this.isFullScreen) document.exitFullscreen();
    else this.root.requestFullscreen?.();
  }

  toggleBeside() {
    this.wantsBeside = !this.root.classList.contains("beside");
    this.arrange();
  }

  // A pair pans together, so that the same words stay in view.
  panWith(leader) {
    const hidden = ({ port }) => port.scrollWidth - port.clientWidth;
    if (!leader.figure.matches(":hover, :focus-within") || !hidden(leader)) return;
    for (const pane of this.panes.filter((pane) => pane !== leader)) {
      pane.port.scrollLeft = (leader.port.scrollLeft / hidden(leader)) * hidden(pane);
    }
  }

  toggleFold(node) {
    const span = spanOf(node);
    const others = this.folded.filter((folded) => !sameSpan(folded, span));
    this.folded = others.length < this.folded.length ? others : [...others, span];
    this.sendFolds(this.folded);
  }

  // Light a node's span in every pane. In its own tree, unary ancestors stay dark.
  light(node, ownPane) {
    const { start, end, row } = node?.dataset ?? {};
    const isPhrase = node?.classList.contains("phrase");
    for (const pane of this.panes) {
      for (const part of pane.svg.querySelectorAll("[data-start]")) {
        const inside = node && +part.dataset.start >= +start && +part.dataset.end <= +end;
        const below = pane !== ownPane || +part.dataset.row >= +row;
        const isToken = part.matches(".word, .tag, .drop");
        const lit = inside && (isToken || (isPhrase && below));
        part.classList.toggle("lit", Boolean(lit));
      }
    }
  }
}

class Pane {
  constructor(viewer) {
    this.viewer = viewer;
    this.zoom = null; // null until the user zooms
    this.title = element("span", "title");
    this.legend = element("span", "legend");
    this.unfold = button("Unfold", "Unfold all phrases", () => viewer.sendFolds([]));
    const arrange = button("◫", "Side by side, or stacked", () => viewer.toggleBeside());
    arrange.className = "arrange";
    const tools = element("span", "tools");
    tools.append(
      this.unfold,
      button("−", "Zoom out", () => this.zoomBy(1 / 1.3)),
      button("+", "Zoom in", () => this.zoomBy(1.3)),
      button("Fit", "Fit to width", () => this.zoomBy(this.fit / this.scale)),
      arrange,
      button("⤢", "Full screen", () => viewer.toggleFullScreen()),
    );
    const caption = element("figcaption", "");
    caption.append(this.title, this.legend, tools);
    this.port = Object.assign(element("div", "port"), { tabIndex: 0 });
    this.port.setAttribute("aria-description", HINT);
    this.figure = element("figure", "pane");
    this.figure.append(caption, this.port);
    this.listen();
  }

  setDrawing({ title, legend, upright, compact }) {
    this.title.textContent = title;
    this.legend.replaceChildren(
      ...legend.map(({ mark, sign, text }) => {
        const key = element("span", `key ${mark}`, text);
        if (sign) key.prepend(element("b", "", sign));
        return key;
      }),
    );
    this.unfold.hidden = !this.viewer.folded.length;
    this.svgs = { upright: parseSvg(upright), compact: parseSvg(compact) };
  }

  place(style, fit) {
    this.fit = fit;
    if (this.svg !== this.svgs[style]) {
      const focused = this.svg?.querySelector(".phrase:focus");
      this.svg = this.svgs[style];
      this.port.replaceChildren(this.svg);
      for (const phrase of this.svg.querySelectorAll(".phrase")) {
        phrase.setAttribute("tabindex", "-1");
        phrase.setAttribute("role", "button");
        phrase.setAttribute("aria-expanded", !phrase.classList.contains("folded"));
        if (focused && sameSpan(spanOf(focused), spanOf(phrase))) phrase.focus();
      }
      this.squeezeWideText();
    }
    this.resize();
  }

  // Python guessed each text's width. In a wider font, squeezing it keeps the layout's promise.
  squeezeWideText() {
    const labels = [...this.svg.querySelectorAll(".label")];
    for (const label of labels.filter((l) => l.getComputedTextLength() > +l.dataset.width + 2)) {
      label.setAttribute("textLength", label.dataset.width);
      label.setAttribute("lengthAdjust", "spacingAndGlyphs");
    }
  }

  get opening() {
    return Math.max(this.fit, this.viewer.isFullScreen ? FULL_SCREEN_SCALE : LEGIBLE_SCALE);
  }

  get scale() {
    return this.zoom ?? this.opening;
  }

  resize() {
    const { width, height } = sizeOf(this.svg);
    this.svg.style.width = `${width * this.scale}px`;
    this.svg.style.height = `${height * this.scale}px`;
    // Zooming in must not grow the page, and move the buttons from under the pointer.
    this.port.style.maxHeight = this.zoom ? `${Math.max(height * this.opening + 8, 380)}px` : "";
    this.port.classList.toggle("pans", this.port.scrollWidth > this.port.clientWidth);
  }

  // Zoom about a point of the screen: by default, the middle of the pane.
  zoomBy(factor, point) {
    const port = this.port.getBoundingClientRect();
    const { x, y } = point ?? { x: port.x + port.width / 2, y: port.y + port.height / 2 };
    const before = this.svg.getBoundingClientRect();
    this.zoom = Math.min(Math.max(this.scale * factor, Math.min(this.fit, 0.3)), 5);
    this.resize();
    const after = this.svg.getBoundingClientRect();
    this.port.scrollLeft += after.x + ((x - before.x) / before.width) * after.width - x;
    this.port.scrollTop += after.y + ((y - before.y) / before.height) * after.height - y;
  }

  listen() {
    const { port, viewer } = this;
    const nodeAt = (event) => event.target.closest(".node");
    let drag = null;
    port.onpointerover = (event) => viewer.light(nodeAt(event), this);
    port.addEventListener("focusin", port.onpointerover);
    port.onpointerleave = () => viewer.light(null);
    port.addEventListener("focusout", port.onpointerleave);
    port.onpointerdown = ({ x, y, pointerType }) => {
      const { scrollLeft, scrollTop } = port;
      drag = pointerType === "mouse" ? { x, y, scrollLeft, scrollTop, moved: false } : null;
    };
    port.onpointermove = (event) => {
      if (!drag || event.buttons !== 1) return;
      drag.moved ||= Math.hypot(event.x - drag.x, event.y - drag.y) > 4;
      if (!drag.moved) return;
      port.setPointerCapture(event.pointerId);
      port.scrollTo(drag.scrollLeft - event.x + drag.x, drag.scrollTop - event.y + drag.y);
    };
    port.onclick = (event) => {
      const phrase = event.target.closest(".phrase");
      if (phrase && !drag?.moved) viewer.toggleFold(phrase);
    };
    port.onwheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return; // a plain wheel scrolls the page
      event.preventDefault();
      this.zoomBy(Math.exp(-Math.max(-50, Math.min(50, event.deltaY)) / 200), event);
    };
    port.onscroll = () => viewer.panWith(this);
    port.onkeydown = (event) => this.pressKey(event);
  }

  // Arrows walk through the phrases, Enter folds one, and + and − zoom.
  pressKey(event) {
    const phrases = [...this.svg.querySelectorAll(".phrase")];
    const at = phrases.indexOf(event.target);
    const actions = {
      ArrowRight: () => phrases[at + 1]?.focus(),
      ArrowLeft: () => phrases[at - 1]?.focus(),
      Enter: () => at >= 0 && this.viewer.toggleFold(phrases[at]),
      "+": () => this.zoomBy(1.3),
      "-": () => this.zoomBy(1 / 1.3),
    };
    if (!(event.key in actions) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
  }
}
