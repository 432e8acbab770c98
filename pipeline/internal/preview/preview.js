// The server holds the state and writes the page. This keeps the window the same as that page, and sends what-ifs.
"use strict";

const byId = (id) => document.getElementById(id);

// patch makes a node like a fresh one. It leaves alone all that is equal, so the scroll position and the focus stay.
function patch(node, fresh) {
  if (node.isEqualNode(fresh) || (node.hasAttribute?.("data-own") && node.id === fresh.id)) return;
  if (node.nodeType !== Node.ELEMENT_NODE || node.nodeName !== fresh.nodeName) return node.replaceWith(fresh);
  for (const name of node.getAttributeNames()) {
    if (name !== "open" && !fresh.hasAttribute(name)) node.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  if (node.nodeName === "INPUT") node.value = fresh.value;
  patchChildren(node, [...node.childNodes], [...fresh.childNodes]);
}

// patchChildren first pairs the last children that read alike. So what follows a new paragraph stays the same
// element, which is what lets the browser hold it still.
function patchChildren(parent, nodes, fresh) {
  const alike = (a, b) => a && b && a.nodeName === b.nodeName && a.textContent === b.textContent;
  let following = null;
  while (alike(nodes.at(-1), fresh.at(-1))) {
    following = nodes.pop();
    patch(following, fresh.pop());
  }
  nodes.slice(fresh.length).forEach((node) => node.remove());
  fresh.forEach((node, i) => (i < nodes.length ? patch(nodes[i], node) : parent.insertBefore(node, following)));
}

async function refresh(version) {
  if (version <= Number(document.body.dataset.version)) return;
  const fresh = new DOMParser().parseFromString(await (await fetch("/")).text(), "text/html");
  const drawerOpen = byId("toggle").ariaExpanded;
  document.body.dataset.version = fresh.body.dataset.version;
  document.documentElement.lang = fresh.documentElement.lang;
  for (const part of ["title", "style", "#paper", "#panel"]) patch(document.querySelector(part), fresh.querySelector(part));
  byId("toggle").ariaExpanded = drawerOpen;
  filter();
}

// Each event waits for the one before, so that an old page never replaces a newer.
let queue = Promise.resolve();
const events = new EventSource("/events");
const stopped = () => (byId("status").textContent = "Not connected");
events.onerror = stopped;
events.onmessage = (event) => {
  const { version, busy } = JSON.parse(event.data);
  queue = queue
    .then(() => refresh(version))
    .then(() => (byId("status").textContent = busy ? "Running…" : ""), stopped);
};

async function post(path, fields) {
  const answer = await fetch(path, { method: "POST", body: new URLSearchParams(fields) });
  const refusal = await answer.text();
  byId("refusal").textContent = refusal && `${fields.key} = ${fields.value} was not taken.\n${refusal}`;
  return refusal;
}

function filter() {
  const words = byId("find").value.toLowerCase().split(" ");
  for (const input of document.querySelectorAll("#settings input")) {
    input.parentElement.hidden = !words.every((word) => input.name.toLowerCase().includes(word));
  }
}

// nextChange goes to the first mark below the middle of the window, or else to the first of all.
function nextChange() {
  const marks = [...document.querySelectorAll(".moved")];
  const below = (mark) => {
    const box = mark.getBoundingClientRect();
    return box.top + box.bottom > innerHeight + 10;
  };
  (marks.find(below) ?? marks[0])?.scrollIntoView({ block: "center" });
}

const actions = {
  toggle: (button) => (button.ariaExpanded = button.ariaExpanded !== "true"),
  copy: () => navigator.clipboard.writeText(byId("flags").textContent),
  next: nextChange,
  reset: () => post("/reset"),
};

byId("panel").addEventListener("click", ({ target }) => actions[target.id]?.(target));
byId("find").addEventListener("input", filter);
byId("settings").addEventListener("change", async ({ target }) => {
  const refusal = await post("/what-if", { key: target.name, value: target.value });
  if (refusal || !target.value.trim()) target.value = target.defaultValue;
});
