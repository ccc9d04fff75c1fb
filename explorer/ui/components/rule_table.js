// A scrolling list of rules that sends clicks and drags to Python. Rules are set as text.

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".root");
  root.send = (action) => setTriggerValue("action", action);
  const content = JSON.stringify(data.content);
  if (content !== root.content) {
    root.content = content;
    const focused = root.getRootNode().activeElement?.dataset.kind, scrolled = root.scrollTop;
    build(root, data.content);
    root.scrollTop = scrolled;
    // The keyboard stays with a rule as it moves.
    root.children[data.current + 1]?.querySelector(`[data-kind="${focused}"]`)?.focus({ preventScroll: true });
  }
  const row = data.current === null ? null : root.children[data.current + 1];
  root.querySelector(".current")?.classList.remove("current");
  if (!row) return;
  row.classList.add("current");
  requestAnimationFrame(() => {
    const [least, most] = [row.offsetTop + row.offsetHeight - root.clientHeight, row.offsetTop - row.offsetHeight];
    root.scrollTop = Math.min(Math.max(root.scrollTop, least), most);
  });
}

const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

function build(root, { header, rows, pictures, isEditable }) {
  const drawn = Object.fromEntries(Object.entries(pictures).map(([name, svg]) => [name, make("span", { innerHTML: svg }).firstChild]));
  const cell = (className, ...children) => make("span", { className, role: "cell" }, ...children);
  const send = (kind, position, to = position) => root.send({ kind, position, to, rule: rows[position][0].join("") });
  let dragged = null, number = 0; // rules that are off get no number, as in the other views

  function makeRow([pieces, operation, isOn, figures], at) {
    const control = (tag, kind, label, properties) => {
      const element = make(tag, { ariaLabel: `${label} row ${at + 1}`, title: label, ...properties });
      element.dataset.kind = kind;
      return element;
    };
    const button = (kind, label, textContent, onclick, disabled) => control("button", kind, label, { textContent, onclick, disabled });
    const wording = pieces.map((piece, index) => (index % 2 ? make("b", {}, piece) : piece));
    const row = make("div", { className: isOn ? "row" : "row off", role: "row" },
      cell("number", isOn ? ++number : "off"),
      cell("picture", drawn[operation].cloneNode(true)),
      cell("rule", make(isEditable ? "span" : "button", { title: pieces.join("") }, ...wording)),
      ...figures.map((figure) => cell("figure", figure)));
    if (!isEditable) return Object.assign(row, { onclick: () => send("open", at) });

    const onchange = ({ target }) => send(target.checked ? "on" : "off", at);
    row.prepend(cell("switch", control("input", "switch", "Use", { type: "checkbox", checked: isOn, onchange })));
    row.append(cell("tools",
      button("up", "Move up", "↑", () => send("move", at, at - 1), at === 0),
      button("down", "Move down", "↓", () => send("move", at, at + 1), at === rows.length - 1),
      button("remove", "Remove", "✕", () => send("remove", at), false)));
    return Object.assign(row, {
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
  const titles = [title("number"), title("picture", "Rotation"), title("rule", "Rule"), ...header.map((text) => title("figure", text))];
  const head = make("div", { className: "row head", role: "row" }, ...(isEditable ? [title("switch"), ...titles, title("tools")] : titles));
  Object.assign(root, { role: "table", ariaLabel: "Rules" }).classList.toggle("editable", isEditable);
  root.replaceChildren(head);
  rows.forEach((row, at) => root.append(makeRow(row, at)));
}
