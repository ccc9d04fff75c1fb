// Steps through frames that Python worked out. Users' text is set as text, never as markup.
//
// A bracket is drawn at the apex of a triangle over its words. Its place depends on its span
// alone, so a rotation moves one node and the rest of the tree stands still. Over a long sentence
// the triangles' sides would run together, so there a bracket stands over the gap between its halves.

const DWELL = 1700, GLIDE = 500, TURN = 450; // in milliseconds
const TREE_HEIGHT = 250, LEAST_TREE_HEIGHT = 170, CURVE_HEIGHT = 96, LEAST_PITCH = 19;
const ALL_BUT_TREE = 256; // the height of the header, the brackets in text and the footer
const MAX_WORDS_UNDER_TRIANGLES = 30;
const THUMB = 8; // half the slider's thumb, by which its track is inset

const CROSSING = " × marks a bracket that cuts across one of the treebank's (Gold).";

const icon = (path) => `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg>`;
const PLAY = `${icon("M4 2l10 6l-10 6z")}Play`, PAUSE = `${icon("M3 2h4v12h-4zM9 2h4v12h-4z")}Pause`;
const SKELETON = `
  <header>
    <div class="picture"></div>
    <div class="statement" aria-live="polite"><strong class="rule"></strong><span class="meaning"></span></div>
    <div class="tally"></div>
  </header>
  <div class="stage"><p class="outcome"></p><div class="port"><svg class="tree" role="img"></svg></div></div>
  <dl><dt>Now</dt><dd class="now"></dd><dt class="of-gold">Gold</dt><dd class="gold of-gold"></dd></dl>
  <footer>
    <div class="buttons">
      <button class="play"></button>
      <button class="back" aria-label="Previous rule that fires" title="Previous rule that fires">${icon("M3 3h2v10h-2zM13 3v10l-8 -5z")}</button>
      <button class="on" aria-label="Next rule that fires">Next that fires${icon("M11 3h2v10h-2zM3 3v10l8 -5z")}</button>
      <p class="score"><strong></strong><span></span></p>
    </div>
    <div class="timeline"><svg class="curve" role="img"></svg><input type="range" min="0" aria-label="Rules applied"></div>
  </footer>`;

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".root");
  root.send = (step) => setTriggerValue("rest", step);
  const content = JSON.stringify(data.content);
  // By the time the server echoes a step that began here, the user may have gone further.
  const isSent = data.step !== root.step && !data.isEcho;
  root.step = data.step;
  if (content === root.content && !isSent) return;
  root.content = content;
  root.stop?.();
  root.innerHTML = SKELETON;
  root.stop = run(root, data.content, data.step);
}

function run(root, film, firstStep) {
  const part = (selector) => root.querySelector(selector);
  const { frames, rules } = film, last = rules.length;
  const slider = Object.assign(part("input"), { max: last, disabled: !last });
  let step = Math.min(firstStep, last), playing = null, drawTree, drawCurve;

  const following = () => frames.find((frame) => frame.step > step)?.step ?? last;
  const preceding = () => frames.findLast((frame) => frame.step < step)?.step ?? 0;

  function show(to) {
    slider.value = step = to;
    const at = frames.findLastIndex((frame) => frame.step <= step);
    const change = changeAt(frames, at, step);
    drawTree(frames[at], change);
    drawCurve(step);
    narrate(part, film, step, frames[at], change);
    part(".back").ariaDisabled = step === 0;
    part(".on").ariaDisabled = step >= frames.at(-1).step;
  }

  function pause() {
    clearTimeout(playing);
    playing = null;
    part(".play").innerHTML = PLAY;
  }

  function rest(to) {
    pause();
    show(to);
    root.send(step);
  }

  // Hurry over the rules that do nothing here, and dwell on each one that fires.
  function advance() {
    if (!root.isConnected) return;
    if (step === last) return rest(last);
    const from = step, to = following(), began = performance.now();
    const glide = () => {
      const share = Math.min(1, (performance.now() - began) / Math.min(GLIDE, 25 * (to - from)));
      const next = from + Math.floor(share * (to - from));
      if (next !== step) show(next);
      playing = share < 1 ? setTimeout(glide, 16) : setTimeout(advance, to === last ? 0 : DWELL);
    };
    glide();
  }

  part(".play").disabled = !last;
  part(".play").onclick = () => {
    if (playing) return rest(step);
    part(".play").innerHTML = PAUSE;
    root.send(following()); // so that a link back to this step is a change, which stops the film
    if (step < last) return advance();
    show(0);
    playing = setTimeout(advance, DWELL / 2);
  };
  part(".back").onclick = () => rest(preceding());
  part(".on").onclick = () => step < frames.at(-1).step && rest(following());
  slider.oninput = () => (pause(), show(slider.valueAsNumber));
  slider.onchange = () => rest(slider.valueAsNumber);

  root.classList.toggle("no-gold", !film.gold);
  root.classList.toggle("long", film.words.length > MAX_WORDS_UNDER_TRIANGLES);
  part("dl").classList.toggle("rtl", film.isRightToLeft);
  if (film.gold) writeBrackets(part(".gold"), film.words, film.gold, () => "");
  part(".score span").textContent = `of brackets cross no gold one, in ${film.scored}`;
  pause();

  let width = 0;
  const resizing = new ResizeObserver(() => {
    if (!root.clientWidth || root.clientWidth === width) return;
    width = root.clientWidth;
    drawTree = tree(part(".tree"), film, part(".port").clientWidth, treeHeight(root));
    drawCurve = curve(part(".curve"), film, part(".timeline").clientWidth);
    show(step);
  });
  resizing.observe(root);
  return () => (pause(), resizing.disconnect());
}

/** Under a lesson's text, the tree gives up some height to keep the score on the screen. */
function treeHeight(root) {
  const top = root.getBoundingClientRect().top + (document.querySelector("[data-testid=stMain]")?.scrollTop ?? 0);
  const spare = Math.floor(window.innerHeight - top - ALL_BUT_TREE);
  return Math.max(LEAST_TREE_HEIGHT, Math.min(TREE_HEIGHT, spare));
}

const among = (spans, [start, end]) => spans.some(([s, e]) => s === start && e === end);

/** What the rule at this step did to the sentence, or null if it did not fire. */
function changeAt(frames, at, step) {
  if (at === 0 || frames[at].step !== step) return null;
  const before = frames[at - 1], after = frames[at];
  return {
    added: after.spans.filter((span) => !among(before.spans, span)),
    removed: before.spans.filter((span) => !among(after.spans, span)),
    gain: before.crossing.length - after.crossing.length,
    before,
  };
}

function narrate(part, film, step, frame, change) {
  const { rules, words, frames } = film;
  const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
  const quote = ([start, end]) =>
    `“${(end - start > 5 ? [...words.slice(start, start + 2), "…", ...words.slice(end - 2, end)] : words.slice(start, end)).join(" ")}”`;
  const list = (sign, spans) =>
    (spans.length > 3 ? [count(spans.length, "bracket")] : spans.map(quote)).map((text) => `${sign} ${text}`).join("\n");

  const naive = film.start === "random" ? "brackets drawn at random" : "branch to the right";
  const [pieces, meaning, operation] = rules[step - 1] ?? [];
  const wording = pieces?.map((piece, index) => span(index % 2 ? "cue" : "", piece)) ?? [naive];
  part(".rule").replaceChildren(step ? `Rule ${step} of ${rules.length}: ` : "The naive start: ", ...wording);
  part(".meaning").textContent = meaning ?? `Of ${count(rules.length, "rule")}, ${frames.length - 1} will fire, or change this tree.${film.gold ? CROSSING : ""}`;
  part(".picture").innerHTML = film.pictures[operation] ?? "";
  part(".score strong").textContent = `${film.curve[step].toFixed(1)}%`;
  part("input").ariaValueText = part(".rule").textContent;

  const crossings = frame.crossing.length;
  part(".tally").className = `tally ${!film.gold ? "" : crossings ? "crossing" : "clear"}`;
  part(".tally").textContent = !film.gold ? "No gold tree" : crossings ? `× ${count(crossings, "crossing")}` : "✓ No crossings";

  const lines = [];
  if (words.length === 1) lines.push(["", "One word has no brackets to move."]);
  else if (change) {
    lines.push(["added", list("+", change.added)], ["removed", list("−", change.removed)]);
    if (change.gain) part(".tally").append(span("", `${Math.abs(change.gain)} ${change.gain > 0 ? "fewer" : "more"} than before`));
  } else if (step) lines.push(["", "This rule does not fire here."]);
  part(".outcome").replaceChildren(...lines.map(([style, line]) => span(style, line)));
  writeBrackets(part(".now"), words, frame.spans, (one) => styleOf(one, frame, change));
}

const span = (className, textContent) => Object.assign(document.createElement("span"), { className, textContent });
const styleOf = (one, frame, change) =>
  `${among(frame.crossing, one) ? "crossing" : ""} ${change && among(change.added, one) ? "added" : ""}`;

function writeBrackets(line, words, spans, style) {
  const widestFirst = spans.toSorted((a, b) => b[1] - b[0] - (a[1] - a[0]));
  const parens = (text, some) => some.map((one) => span(`paren ${style(one)}`, text));
  line.replaceChildren(...words.flatMap((word, at) => [
    ...parens("(", widestFirst.filter(([start]) => start === at)),
    word,
    ...parens(")", widestFirst.filter(([, end]) => end === at + 1).reverse()),
    " ",
  ]));
}

function add(parent, tag, attributes, text = "") {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  set(element, attributes).textContent = text;
  return element;
}

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/** Set the words, upright if they fit. Returns the centre of each, and the height they stand at. */
function setWords(svg, { words, tags, isRightToLeft }, room, height) {
  const leaves = words.map((word, at) => {
    const leaf = add(svg, "g", { class: "leaf" });
    return [leaf, add(leaf, "text", { class: "tag", y: 15 }, tags[at]), add(leaf, "text", { class: "word", y: 35 }, word)];
  });
  const lengths = leaves.map(([, ...texts]) => texts.map((text) => text.getComputedTextLength()));
  let widths = lengths.map((pair) => Math.max(...pair) + 8), below = 42, margin = 12;
  const sum = () => widths.reduce((a, b) => a + b);
  const isSlanted = sum() > room - 2 * margin;
  svg.classList.toggle("slanted", isSlanted);
  if (isSlanted) {
    margin = 36;
    widths = words.map(() => Math.max(LEAST_PITCH, (room - 2 * margin) / words.length));
    below = Math.min(130, 22 + 0.72 * Math.max(...lengths.map(([tag, word]) => tag + word)));
    leaves.forEach(([, tag, word], at) => {
      const transform = "translate(-3 9) rotate(55)";
      set(tag, { y: 0, transform });
      set(word, { y: 0, x: lengths[at][0] + 3, transform });
    });
  }
  const slack = Math.max(0, Math.min(44, (room - 2 * margin - sum()) / words.length));
  widths = widths.map((width) => width + slack);
  const width = Math.max(room, Math.floor(sum() + 2 * margin));
  let left = (width - sum()) / 2 - (isSlanted ? margin / 2 : 0);
  const centres = widths.map((own) => (left += own) - own / 2).map((x) => (isRightToLeft ? width - x : x));
  const floor = isSlanted ? TREE_HEIGHT - Math.min(below, 80) : height - below;
  leaves.forEach(([leaf], at) => set(leaf, { transform: `translate(${centres[at]} ${floor})` }));
  set(svg, { width, height: floor + below, "aria-label": `Brackets of: ${words.join(" ")}` });
  return { centres, floor };
}

/** Returns the function that turns the tree into a frame's. */
function tree(svg, film, room, height) {
  svg.replaceChildren();
  svg.classList.remove("slanted");
  const [marks, edges] = [add(svg, "g", {}), add(svg, "path", { class: "edges" })];
  const { centres, floor } = setWords(svg, film, room, height);
  const slope = (floor - 14) / (Math.abs(centres.at(-1) - centres[0]) || 1);
  const apex = ([start, end], frame) => {
    const first = centres[start], last = centres[end - 1];
    if (centres.length <= MAX_WORDS_UNDER_TRIANGLES || first === last) {
      return [(first + last) / 2, floor - slope * Math.abs(last - first)];
    }
    const gap = frame.spans.findIndex(([s, e]) => s === start && e === end);
    return [(centres[gap] + centres[gap + 1]) / 2, floor - (floor - 14) * Math.sqrt((end - start) / centres.length)];
  };
  const nodes = film.frames[0].spans.map(() => {
    const node = add(svg, "g", {});
    add(node, "circle", {});
    add(node, "text", { y: 4.5 });
    return node;
  });
  const halves = ([start, end], index) => [[start, index + 1], [index + 1, end]];
  let shown = null, turning = 0;

  // A new bracket slides out of the place of the one that it replaces.
  function turn(frame, change, share) {
    const place = (one) => {
      const replaced = change?.removed[change.added.findIndex((other) => among([other], one))] ?? one;
      const from = apex(replaced, change?.before ?? frame);
      return apex(one, frame).map((to, axis) => to * share + from[axis] * (1 - share));
    };
    const lines = frame.spans.flatMap((one, index) => halves(one, index).map((half) => `M${place(one)}L${place(half)}`));
    set(edges, { d: lines.join("") });
    frame.spans.forEach((one, index) => set(nodes[index], { transform: `translate(${place(one)})` }));
  }

  return (frame, change) => {
    marks.replaceChildren();
    if (change) {
      for (const one of change.added) {
        const [start, end] = one;
        add(marks, "path", { class: "lit", d: `M${centres[start]} ${floor}L${apex(one, frame)}L${centres[end - 1]} ${floor}z` });
      }
      for (const one of change.removed) {
        const [start, end] = one;
        add(marks, "path", { class: "ghost", d: `M${centres[start]} ${floor}L${apex(one, change.before)}L${centres[end - 1]} ${floor}` });
        const node = add(marks, "g", { class: "node removed", transform: `translate(${apex(one, change.before)})` });
        add(node, "circle", {});
        add(node, "text", { y: 4.5 }, "−");
      }
      for (const at of frame.triggers) {
        add(marks, "path", { class: "wedge", d: `M${(centres[at - 1] + centres[at]) / 2} ${floor - 3}l5 10h-10z` });
      }
      const port = svg.parentElement, triggers = frame.triggers.map((at) => centres[at]);
      const isSeen = (x) => x > port.scrollLeft && x < port.scrollLeft + room;
      if (frame !== shown && !triggers.some(isSeen)) port.scrollLeft = triggers[0] - room / 2;
    }
    frame.spans.forEach((one, index) => {
      const style = styleOf(one, frame, change);
      set(nodes[index], { class: `node ${style}` });
      nodes[index].lastChild.textContent = style.includes("crossing") ? "×" : style.includes("added") ? "+" : "";
    });
    if (frame === shown) return;
    const isTurn = change && shown === change.before && !matchMedia("(prefers-reduced-motion)").matches;
    const began = performance.now();
    shown = frame;
    cancelAnimationFrame(turning);
    (function tick() {
      const time = isTurn ? Math.min(1, (performance.now() - began) / TURN) : 1;
      turn(frame, change, time * time * (3 - 2 * time));
      if (time < 1) turning = requestAnimationFrame(tick);
    })();
  };
}

/** The curve stands on the slider's track. Returns the function that follows a step. */
function curve(svg, { curve: values, frames }, width) {
  svg.replaceChildren();
  const last = values.length - 1, low = Math.min(...values), high = Math.max(...values), floor = CURVE_HEIGHT - 12;
  const x = (step) => THUMB + ((width - 2 * THUMB) * step) / (last || 1);
  const y = (value) => floor - ((floor - 18) * (value - low)) / (high - low || 1);
  const points = values.map((value, step) => `${x(step).toFixed(1)},${y(value).toFixed(1)}`);
  const ends = `${values[0].toFixed(1)}% at the start, ${values[last].toFixed(1)}% at the end`;
  set(svg, { width, height: CURVE_HEIGHT, "aria-label": `Accuracy: ${ends}` });
  add(svg, "polyline", { class: "ahead", points: points.join(" ") });
  add(svg, "text", { x: width - THUMB, y: floor - 2 }, width < 420 ? ends : `${ends}. Ticks: rules that fire here`);
  add(svg, "path", { class: "ticks", d: frames.slice(1).map(({ step }) => `M${x(step)} ${floor + 4}v8`).join("") });
  const behind = add(svg, "polyline", { class: "behind" }), dot = add(svg, "circle", { r: 5 });
  return (step) => {
    set(behind, { points: points.slice(0, step + 1).join(" ") });
    set(dot, { cx: x(step), cy: y(values[step]) });
  };
}
