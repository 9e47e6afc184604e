// Making elements. A string always becomes text, never markup.

export const byId = (id) => document.getElementById(id);

/** Replace the children. Lists are flattened, and what is false, null or empty is passed over. */
export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return node;
}

function dressed(node, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(key, value);
    else if (value !== false && value !== undefined) node.setAttribute(key, value);
  }
  return fill(node, children);
}

/** An attribute that is a function listens to the event of its name. */
export const html = (tag, attributes = {}, ...children) => dressed(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  dressed(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const button = (label, click, attributes = {}) => html("button", { type: "button", click, ...attributes }, label);

/** As `fill`, but the focus stays on the control with the same `data-key`. */
export function redraw(node, ...children) {
  const key = node.contains(document.activeElement) && document.activeElement.dataset.key;
  fill(node, children);
  if (key) node.querySelector(`[data-key="${key}"]`)?.focus();
}

/** `contents` is text or bytes. */
export function download(name, contents) {
  const href = URL.createObjectURL(new Blob([contents]));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const sentence = (text) => text[0].toUpperCase() + text.slice(1);

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const clamp = (low, value, high) => Math.max(low, Math.min(value, high));

/** The number in a field, made whole and kept within bounds. */
export const whole = (input, low, high) => clamp(low, Math.round(input.valueAsNumber) || low, high);

/** A line may break between equations, but not at an equals sign. */
export const unbroken = (text) => text.replaceAll(" = ", "\u00a0=\u00a0");

export const note = (words) => html("p", { class: "hint" }, html("strong", {}, "Note: "), `${words}.`);

/** The line of a search's answer that says who stands behind it. */
export const vouching = (answer) => answer?.vouching && html("p", { class: "quiet vouching" }, `${answer.vouching.replace(/^(?!z3|numpy)./, (first) => first.toUpperCase())}.`);

export const waiting = (words, cancel) =>
  html("p", { class: "waiting" }, html("span", {}, words), button("Cancel", cancel, { "data-key": "cancel" }));

/** Show a line at the foot of the page, with an action if one is given. Without text, take the line away. */
export function notify(text, action) {
  const notice = byId("notice");
  notice.hidden = !text;
  fill(notice, text && [html("span", {}, text), action, button("Close", () => notify())]);
}
