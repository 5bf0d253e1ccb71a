// What the page's scripts share. They make elements and text nodes, and never parse markup, so text
// from a grammar or an input stays text.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);

// Children are nodes, strings, or lists of these; what is null or false is left out.
function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child !== null && child !== false) node.append(child);
  }
  return node;
}

function fill(node, ...children) {
  node.replaceChildren(...element("div", {}, children).childNodes);
}

function spaced(items) {
  return items.map((item) => [item, " "]);
}

function symbolChip(symbol, target = data.symbols[symbol][2]) {
  const [text, style] = data.symbols[symbol];
  const attributes = { class: "chip " + style };
  if (target) attributes.href = "#" + target;
  return element(target ? "a" : "span", attributes, text);
}

function stateLink(state) {
  return element("a", { class: "number", href: "#state-" + state }, String(state));
}

function fromRanges(ranges) {
  const members = [];
  for (let i = 0; i < ranges.length; i += 2) {
    for (let member = ranges[i]; member <= ranges[i + 1]; ++member) members.push(member);
  }
  return members;
}

// The focus must not get lost with the button.
function replaceButton(button, content) {
  const rest = element("span", { tabindex: -1 }, content);
  const hadFocus = document.activeElement === button;
  button.replaceWith(rest);
  if (hadFocus) rest.focus({ preventScroll: true });
}

// Shows the first of many items, and a button for the others.
function capped(items, count, show, what = "more") {
  if (items.length <= count * 1.5) return spaced(items.map((item) => show(item)));
  const click = (event) => replaceButton(event.target, capped(items.slice(count), 1000, show, what));
  return [
    spaced(items.slice(0, count).map((item) => show(item))),
    element("button", { class: "more", click }, `${items.length - count} ${what}`),
  ];
}

function expandSet(button) {
  const tokens = fromRanges(JSON.parse(button.dataset.tokens));
  replaceButton(button, spaced(tokens.map((token) => symbolChip(token, ""))));
}

document.addEventListener("click", (event) => {
  if (event.target.matches("button[data-tokens]")) expandSet(event.target);
});

// Paper has no buttons. The sets of a very large grammar would fill a book, and stay short.
addEventListener("beforeprint", () => {
  const buttons = document.querySelectorAll("button[data-tokens]");
  if (buttons.length <= 300) buttons.forEach(expandSet);
});
