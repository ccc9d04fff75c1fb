// Save a text that the server sends. The page may send one request many times.

const served = new Set();

export default function ({ data }) {
  if (!data || served.has(data.request)) return;
  served.add(data.request);
  const href = URL.createObjectURL(new Blob([data.text], { type: "text/plain;charset=utf-8" }));
  Object.assign(document.createElement("a"), { href, download: data.file }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
