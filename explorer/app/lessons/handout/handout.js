// Mount the app's components as Streamlit would, and work the buttons at the top of the file.

const { looks, data } = JSON.parse(document.getElementById("contents").textContent);
const PRINTED = `@media print {
  .tools, footer :is(button, input) { display: none; }
  .root, .port { overflow: hidden; }
  .port, .entries { max-height: none !important; }
  .root > table { zoom: var(--fit, 1); }
  .port > svg, .root > svg { min-width: 0 !important; max-width: 100%; height: auto !important; }
  .pane, tr, .root:not(:has(table)) { break-inside: avoid; }
}`;

function mount(host) {
  const name = host.dataset.component, own = data[host.dataset.number];
  const [html, css] = looks[name], parentElement = host.attachShadow({ mode: "open" });
  parentElement.innerHTML = `<style>${css}${PRINTED}</style>${html}`;
  const show = (shown) =>
    window.components[name]({
      parentElement,
      data: shown,
      isStatic: true,
      setTriggerValue: () => {},
      setStateValue: (state, value) => state === "folds" && show(withFolds(own, value.spans)),
    });
  show(own);
}

const answers = [...document.querySelectorAll(".answer")];
const showAll = document.getElementById("show-all");
const areAllShown = () => answers.every((answer) => answer.open);

async function printWith(areShown) {
  const before = answers.map((answer) => answer.open);
  answers.forEach((answer) => (answer.open = areShown));
  // A tree is placed only after it has come into view and been measured.
  for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
  addEventListener("afterprint", () => answers.forEach((answer, at) => (answer.open = before[at])), { once: true });
  print();
}

// Paper cannot scroll, so a list that is too long is cut, and a table that is too wide is shrunk.
addEventListener("beforeprint", () => {
  for (const list of document.querySelectorAll(".scrolls")) {
    list.classList.toggle("is-cut", list.scrollHeight > list.clientHeight + 2);
  }
  for (const { shadowRoot, style } of document.querySelectorAll("[data-component]")) {
    const { clientWidth, scrollWidth } = shadowRoot.querySelector(".root");
    style.setProperty("--fit", Math.max(clientWidth / scrollWidth || 1, 0.5));
  }
});
for (const answer of answers) {
  answer.ontoggle = () => {
    answer.firstChild.textContent = answer.open ? "Hide" : "Show";
    showAll.textContent = `${areAllShown() ? "Hide" : "Show"} all answers`;
  };
}
showAll.onclick = () => {
  const open = !areAllShown();
  answers.forEach((answer) => (answer.open = open));
};
document.getElementById("print-worksheet").onclick = () => printWith(false);
document.getElementById("print-answers").onclick = () => printWith(true);
document.querySelectorAll("[data-component]").forEach(mount);
