// An SVG from Python. A click or Enter on a part with a data-action sends that action back.

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const partsOf = (root) => [...root.querySelectorAll("[data-action]")];

function centre(part) {
  const { x, y, width, height } = part.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

function nearest(parts, from, [right, down]) {
  const [x, y] = centre(from);
  const distance = (part) => {
    const [toX, toY] = centre(part);
    const ahead = (toX - x) * right + (toY - y) * down;
    // Rows matter most: left and right keep to one, up and down go to the next.
    return ahead > 1 ? Math.abs(toX - x) + 100 * Math.abs(toY - y) : Infinity;
  };
  const distances = parts.map(distance);
  const least = distances.reduce((one, other) => Math.min(one, other));
  return least < Infinity ? parts[distances.indexOf(least)] : from;
}

export default function ({ parentElement, data, isStatic, setTriggerValue }) {
  const root = parentElement.querySelector(".root");
  root.onclick = (event) => {
    const part = event.target.closest("[data-action]");
    if (part) setTriggerValue("action", part.dataset.action);
  };
  root.onkeydown = (event) => {
    if (event.key === "Enter" || event.key === " ") root.onclick(event);
    else if (event.key in ARROWS && event.target.dataset.action) {
      nearest(partsOf(root), event.target, ARROWS[event.key]).focus();
    } else return;
    event.preventDefault();
  };
  if (data === root.content) return;
  // The keyboard stays where it is: it may have moved on since the choice that this picture answers.
  const focused = root.getRootNode().activeElement;
  root.innerHTML = root.content = data;
  for (const part of isStatic ? partsOf(root) : []) {
    for (const name of ["data-action", "role", "tabindex"]) part.removeAttribute(name);
  }
  if (!focused) return;
  const same = partsOf(root).find((part) => part.dataset.action === focused.dataset.action);
  (same ?? root.querySelector('[tabindex="0"]'))?.focus({ preventScroll: true });
}
