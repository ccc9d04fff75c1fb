// Words over their tags. Each tag hides a native menu, so that the keyboard and touch both work.

function element(parent, name, properties) {
  return Object.assign(parent.appendChild(document.createElement(name)), properties);
}

export default function ({ parentElement, data, isStatic, setTriggerValue }) {
  const root = parentElement.querySelector(".root");
  root.send = (at, tag) => setTriggerValue("action", { at, tag });
  const content = JSON.stringify(data);
  if (content === root.content) return;
  const focused = [...root.querySelectorAll("select")].indexOf(root.getRootNode().activeElement);
  Object.assign(root, { content, dir: data.direction }).replaceChildren();

  data.words.forEach(({ text, tag, isFixed, isKnown, likely }, at) => {
    const title = isKnown ? "" : "Not in the training trees: tagged by its spelling and its neighbours";
    const token = element(root, "label", { className: isFixed ? "fixed" : "", title });
    element(token, "span", { className: isKnown ? "word" : "word unknown", textContent: text });
    element(token, "span", { className: "tag", textContent: tag, dir: "ltr" });
    if (isStatic) return;
    const menu = element(token, "select", { ariaLabel: `Tag of ${text}` });
    if (isFixed) menu.add(new Option("Let the tagger choose", ""));
    for (const [name, share] of likely) {
      menu.add(new Option(`${name}   ${Math.round(100 * share)}%`, name));
    }
    const others = element(menu, "optgroup", { label: "Other tags" });
    for (const name of data.tags) {
      if (!likely.some(([shown]) => shown === name)) others.append(new Option(name, name));
    }
    menu.value = tag;
    menu.onchange = () => root.send(at, menu.value);
    if (at === focused) menu.focus();
  });
}
