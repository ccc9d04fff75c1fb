// What every page needs of the browser: the visitor's cookie, and that nothing they do is lost.

const DRAFT = "treebank-explorer-draft";
let isWatching = false;

export default function ({ data: cookie }) {
  // With no date, the cookie ends when the browser closes, as it should on a shared computer.
  document.cookie = `${cookie}; path=/; SameSite=Strict`;
  if (isWatching) return;
  isWatching = true;
  keepDrafts();
  keepClicks();
}

/** Streamlit sends a box's text only when the box is left, so a reload would drop it. */
function keepDrafts() {
  addEventListener("pagehide", () => {
    const box = document.activeElement;
    if (box?.tagName !== "TEXTAREA") return;
    const draft = { address: location.href, label: box.ariaLabel, text: box.value };
    try {
      sessionStorage.setItem(DRAFT, JSON.stringify(draft));
    } catch {} // The browser has no room for it.
  });
  const draft = JSON.parse(sessionStorage.getItem(DRAFT));
  sessionStorage.removeItem(DRAFT);
  if (draft?.address !== performance.getEntriesByType("navigation")[0].name) return;
  const waiting = setInterval(() => {
    const box = [...document.querySelectorAll("textarea")].find((one) => one.ariaLabel === draft.label);
    if (!box || document.querySelector('[data-test-script-state="running"]')) return;
    clearInterval(waiting);
    if (box.value === draft.text) return;
    // React notices a new value only if it goes round React's own setter.
    Object.getOwnPropertyDescriptor(HTMLTextAreaElement.prototype, "value").set.call(box, draft.text);
    box.dispatchEvent(new Event("input", { bubbles: true }));
    setTimeout(() => box.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", ctrlKey: true, bubbles: true })));
  }, 200);
}

/** A run that ends between press and release may move or replace a button, and no click follows. */
function keepClicks() {
  const isControl = (element) => element.matches?.("button, a[href], summary");
  const nameOf = (control) => `${control.tagName} ${control.ariaLabel} ${control.textContent}`;
  const namesakes = (root, name) => [...root.querySelectorAll("*")].filter((one) => isControl(one) && nameOf(one) === name);
  let press = null;
  const listen = (type, listener) => addEventListener(type, listener, { capture: true });

  listen("pointerdown", (event) => {
    const control = event.button === 0 && event.composedPath().find(isControl);
    if (!control || control.disabled) return void (press = null);
    const root = control.getRootNode(), name = nameOf(control);
    const place = control.getBoundingClientRect();
    press = { control, root, name, place, rank: namesakes(root, name).indexOf(control), x: event.clientX, y: event.clientY };
  });
  listen("click", (event) => {
    if (event.composedPath().some(isControl)) press = null;
  });
  listen("pointerup", (event) => {
    const released = press;
    if (!released || Math.hypot(event.clientX - released.x, event.clientY - released.y) > 5) return;
    const { control, root, name, place, rank } = released, now = control.getBoundingClientRect();
    if (control.isConnected && now.x === place.x && now.y === place.y) return;
    // The click, if there is one, comes within this time, on a touch screen too.
    setTimeout(() => {
      if (press === released) (control.isConnected ? control : namesakes(root, name)[rank])?.click();
    }, 100);
  });
}
