// A scrolling list of rules that sends clicks and drags to Python. Rules are set as text.
// A row is filled only when it nears the view, which keeps thousands of rules quick.

const ROW_HEIGHT = 34, FILLED_AROUND = 25;

export default function ({ parentElement, data, isStatic, setTriggerValue }) {
  const root = parentElement.querySelector(".root");
  root.send = (action) => setTriggerValue("action", action);
  const content = JSON.stringify(data.content);
  const focused = root.getRootNode().activeElement?.dataset.kind;
  const isNew = content !== root.content;
  if (isNew) {
    root.content = content;
    const scrolled = root.scrollTop;
    root.onscroll = build(root, { ...data.content, isEditable: data.content.isEditable && !isStatic, isStatic });
    root.scrollTop = scrolled;
  }
  const row = data.current === null ? null : root.children[data.current + 1];
  root.querySelector(".current")?.classList.remove("current");
  if (row) {
    row.classList.add("current");
    const top = data.current * ROW_HEIGHT;
    root.scrollTop = Math.min(Math.max(root.scrollTop, top + 2 * ROW_HEIGHT - root.clientHeight), top);
  }
  root.onscroll();
  // The keyboard stays with a rule as it moves.
  if (isNew) row?.querySelector(`[data-kind="${focused}"]`)?.focus({ preventScroll: true });
}

const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

/** Returns the function that fills the rows in sight. */
function build(root, { header, rows, pictures, isEditable, isStatic }) {
  const cell = (className, ...children) => make("span", { className, role: "cell" }, ...children);
  const send = (kind, position, to = position) => root.send({ kind, position, to, rule: rows[position][0].join("") });
  let dragged = null, number = 0;
  const numbers = rows.map(([, , isOn]) => (isOn ? ++number : "off")); // as in the other views

  function fill(row, at) {
    const [pieces, operation, isOn, counts] = rows[at];
    const wording = pieces.map((piece, index) => (index % 2 ? make("b", {}, piece) : piece));
    row.classList.toggle("off", !isOn);
    row.append(
      cell("number", numbers[at]),
      Object.assign(cell("picture"), { innerHTML: pictures[operation] }),
      cell("rule", make(isEditable || isStatic ? "span" : "button", { title: pieces.join("") }, ...wording)),
      ...counts.map((count) => cell("count", count)));
    if (isEditable) addControls(row, at, isOn);
    else if (!isStatic) row.onclick = () => send("open", at);
  }

  function addControls(row, at, isOn) {
    const control = (tag, kind, label, properties) => {
      const element = make(tag, { ariaLabel: `${label} row ${at + 1}`, title: label, ...properties });
      element.dataset.kind = kind;
      return element;
    };
    const button = (kind, label, textContent, onclick, disabled) => control("button", kind, label, { textContent, onclick, disabled });
    const onchange = ({ target }) => send(target.checked ? "on" : "off", at);
    row.prepend(cell("switch", control("input", "switch", "Use", { type: "checkbox", checked: isOn, onchange })));
    row.append(cell("tools",
      button("up", "Move up", "↑", () => send("move", at, at - 1), at === 0),
      button("down", "Move down", "↓", () => send("move", at, at + 1), at === rows.length - 1),
      button("remove", "Remove", "✕", () => send("remove", at), false)));
    Object.assign(row, {
      draggable: true,
      ondragstart: () => void (dragged = at),
      ondragend: () => void (dragged = null),
      ondragover: (event) => {
        if (dragged === null || dragged === at) return;
        event.preventDefault();
        row.dataset.drop = dragged < at ? "below" : "above";
      },
      ondragleave: () => void delete row.dataset.drop,
      ondrop: (event) => {
        event.preventDefault();
        delete row.dataset.drop;
        send("move", dragged, at);
      },
    });
  }

  const title = (className, text = "") => make("span", { className, role: "columnheader" }, text);
  const titles = [title("number"), title("picture", "Rotation"), title("rule", "Rule"), ...header.map((text) => title("count", text))];
  const head = make("div", { className: "row head", role: "row" }, ...(isEditable ? [title("switch"), ...titles, title("tools")] : titles));
  Object.assign(root, { role: "table", ariaLabel: "Rules" }).classList.toggle("editable", isEditable);
  root.style.setProperty("--row-height", `${ROW_HEIGHT}px`);
  root.replaceChildren(head);
  const shells = rows.map(() => root.appendChild(make("div", { className: "row", role: "row" })));
  return () => {
    const first = Math.max(0, Math.floor(root.scrollTop / ROW_HEIGHT) - FILLED_AROUND);
    shells.slice(first, first + 3 * FILLED_AROUND).forEach((row, index) => row.firstChild || fill(row, first + index));
  };
}
