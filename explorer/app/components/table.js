// A table whose cells send their action to Python. Everything is set as text, never as markup.

export default function ({ parentElement, data, isStatic, setTriggerValue }) {
  const root = parentElement.querySelector(".root");
  root.send = (action) => {
    setTriggerValue("action", action);
    document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0); // where the trees will be
  };
  const content = JSON.stringify(data);
  if (content === root.content) return;
  root.content = content;

  const addCell = (row, { text, action, hint, style, share, aside, marks }, scope) => {
    if (isStatic) action = null;
    const cell = row.appendChild(document.createElement(scope ? "th" : "td"));
    Object.assign(cell, { className: style, title: hint }, scope && { scope });
    cell.style.setProperty("--share", share);
    const inner = cell.appendChild(document.createElement(action === null ? "span" : "button"));
    inner.textContent = text;
    if (aside !== null) inner.appendChild(document.createElement("small")).textContent = aside;
    if (marks.length) {
      ["from", "to", "low", "high"].forEach((name, at) => cell.style.setProperty(`--${name}`, marks[at]));
      inner.ariaLabel = hint;
      inner.append(...["i", "b", "u"].map((tag) => document.createElement(tag)));
    }
    if (action !== null) Object.assign(inner, { value: action, onclick: () => root.send(action) });
  };
  const table = Object.assign(document.createElement("table"), { className: data.style });
  // A phone shows only the first few columns, so remarks and references go to the end.
  const isPhone = matchMedia("(max-width: 640px)").matches;
  const isLast = (at) => isPhone && at > 0 && /remark|last-on-phone/.test(data.rows[0]?.[at]?.style);
  const inOrder = (cells) => [false, true].flatMap((last) => cells.filter((_, at) => isLast(at) === last));
  const header = table.createTHead().insertRow();
  inOrder(data.header).forEach((cell) => addCell(header, cell, "col"));
  const body = table.createTBody();
  for (const cells of data.rows) {
    const row = body.insertRow();
    inOrder(cells).forEach((cell, index) => addCell(row, cell, index ? null : "row"));
  }
  const focused = root.getRootNode().activeElement?.value;
  root.replaceChildren(table);
  const same = [...table.querySelectorAll("button")].find((button) => button.value === focused);
  same?.focus({ preventScroll: true });
}
