// The server holds the state and writes the page. This keeps the window the same as that page, and sends what-ifs.
"use strict";

const byId = (id) => document.getElementById(id);
const all = (selector) => [...document.querySelectorAll(selector)];

// patch makes a node like a fresh one. It leaves alone all that is equal, so that the focus and the selection stay.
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

// patchChildren first pairs the last children that read alike, so that what follows a new paragraph is left alone.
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

// ---- The reader's place ----

const blocks = () => all("main :is(h1, h2, h3, h4, h5, h6, p, pre, tr, figure > img, figcaption, .display)");
const textOf = (block) => block.alt ?? [...block.childNodes].map((node) => node.textContent).join(" ");

// likeness is the Dice coefficient of two texts' words, from 0 to 1.
function likeness(a, b) {
  const [these, those] = [a, b].map((text) => new Set(text.split(/\s+/)));
  return (2 * [...these].filter((word) => those.has(word)).length) / (these.size + those.size);
}

// counterpart gives the index among the new texts of what was old[i], or -1 if it has gone. As a patience diff does,
// it looks only between the nearest texts that each list has just once.
function counterpart(old, i, fresh) {
  const once = (texts, text) => texts.includes(text) && texts.indexOf(text) === texts.lastIndexOf(text);
  const landmark = (text) => once(old, text) && once(fresh, text);
  if (landmark(old[i])) return fresh.indexOf(old[i]);
  const above = old.slice(0, i).findLastIndex(landmark);
  const from = fresh.indexOf(old[above]) + 1;
  const to = fresh.indexOf(old.slice(i).find(landmark));
  const between = [...fresh.keys()].slice(from, to < 0 ? undefined : to);

  const repeats = old.slice(above + 1, i).filter((text) => text === old[i]).length;
  const same = between.filter((k) => fresh[k] === old[i]);
  if (repeats < same.length) return same[repeats];

  const leastLikeness = 0.5;
  const scores = between.map((k) => likeness(old[i], fresh[k]));
  const best = Math.max(leastLikeness, ...scores);
  return between[scores.indexOf(best)] ?? -1;
}

// keepingPlace makes a change, and scrolls so that what was being read has not moved. It goes by the first block that
// starts in the window and outlasts the change, or else by the nearest such block above.
function keepingPlace(change) {
  const atTop = scrollY === 0;
  const old = blocks().map((block, i) => ({ i, text: textOf(block), top: block.getBoundingClientRect().top }));
  change();
  if (atTop) return;
  const fresh = blocks();
  const [oldTexts, freshTexts] = [old.map(({ text }) => text), fresh.map(textOf)];
  const within = old.filter(({ top }) => top >= 0 && top < innerHeight);
  const above = old.filter(({ top }) => top < 0).reverse();
  for (const { i, top } of [...within, ...above]) {
    const block = fresh[counterpart(oldTexts, i, freshTexts)];
    if (block) return scrollBy(0, block.getBoundingClientRect().top - top);
  }
}

// ---- Following the server ----

async function refresh() {
  const fresh = new DOMParser().parseFromString(await (await fetch("/")).text(), "text/html");
  const drawerOpen = byId("toggle").ariaExpanded;
  const current = document.querySelector(".moved.current");
  if (fresh.body.dataset.saves !== document.body.dataset.saves) refuse("");
  Object.assign(document.body.dataset, fresh.body.dataset);
  document.documentElement.lang = fresh.documentElement.lang;
  keepingPlace(() => {
    for (const part of ["title", "style", "#paper", "#panel"]) patch(document.querySelector(part), fresh.querySelector(part));
  });
  byId("toggle").ariaExpanded = drawerOpen;
  if (current?.matches(".moved")) current.classList.add("current");
  filter();
}

const showStatus = (words) => (byId("status").textContent = words);

// inTurn does each task after the one before, so that an old page never replaces a newer.
let queue = Promise.resolve();
const inTurn = (task) => (queue = queue.then(task).catch(() => showStatus("Not connected")));

// hear takes the server's latest event, or null if the server has gone.
function hear(event) {
  inTurn(async () => {
    if (!event) return showStatus("Not connected");
    if (event.version > Number(document.body.dataset.version)) await refresh();
    showStatus(event.busy ? "Running…" : "");
  });
}

const otherTabs = new BroadcastChannel("events");
otherTabs.onmessage = ({ data }) => hear(data);

// listen waits for the lock, and then passes the server's events to every tab. A browser allows six connections
// to a server, so the tabs share one. A new tab takes it over, since a new stream starts with the present state.
function listen(steal) {
  let events;
  const pass = (event) => {
    otherTabs.postMessage(event);
    hear(event);
  };
  const hold = () => {
    events = new EventSource("/events");
    events.onmessage = ({ data }) => pass(JSON.parse(data));
    events.onerror = () => pass(null);
    return new Promise(() => {});
  };
  navigator.locks.request("events", { steal }, hold).catch((error) => {
    events?.close();
    if (error.name === "AbortError") listen(false);
  });
}

// ---- The panel ----

const refuse = (words) => (byId("refusal").textContent = words);

// request gives the server's answer if that is good. Otherwise it shows what failed, and why.
async function request(path, options, failure) {
  const answer = await fetch(path, options).catch(() => null);
  if (answer?.ok) {
    refuse("");
    return answer;
  }
  refuse(`${failure}\n${answer ? await answer.text() : "The preview has ended. Start it again with agulhas preview."}`);
  return null;
}

async function whatIf(box) {
  const typed = box.value;
  const body = new URLSearchParams({ key: box.name, value: typed });
  if (await request("/what-if", { method: "POST", body }, `${box.name} = ${typed} was not taken.`)) await inTurn(refresh);
  if (box.value === typed) box.value = box.defaultValue;
}

// downloadPDF fetches the file itself, since a link that failed would replace the page.
async function downloadPDF(link) {
  const answer = await request(link.href, {}, "There is no PDF.");
  if (!answer) return;
  const file = document.createElement("a");
  file.download = answer.headers.get("Content-Disposition").split("filename=")[1];
  file.href = URL.createObjectURL(await answer.blob());
  file.click();
  setTimeout(() => URL.revokeObjectURL(file.href), 60_000);
}

// fold drops the differences of case, accent and dash, which nobody types in a search.
const fold = (text) => text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replace(/[\p{Pd}−]/gu, "-").replace(/’/g, "'");

// filter leaves the settings that have every word of the search in their key, value, remarks or section's label.
function filter() {
  const words = fold(byId("find").value).split(/\s+/).filter(Boolean);
  for (const box of all("#settings input")) {
    const row = box.parentElement;
    const text = fold([box.name, box.defaultValue, row.textContent, row.parentElement.firstElementChild.textContent].join(" "));
    row.hidden = !words.every((word) => text.includes(word) || Number(word) === Number(box.defaultValue));
  }
  byId("unmatched").textContent = words.length > 0 && all("#settings label:not([hidden])").length === 0 ? "Nothing matches." : "";
}

// nextChange goes to the mark after the current one, and from the last to the first.
// If the reader has scrolled away from the current one, it starts again from the top of the window.
function nextChange() {
  const marks = all("#paper .moved");
  if (marks.length === 0) return (byId("progress").textContent = "Nothing is marked.");
  const current = document.querySelector(".moved.current");
  const box = (mark) => mark.getBoundingClientRect();
  const inSight = current && box(current).bottom >= 0 && box(current).top <= innerHeight;
  const onward = Math.max(0, marks.findIndex((mark) => box(mark).bottom >= 0));
  const next = inSight ? (marks.indexOf(current) + 1) % marks.length : onward;
  current?.classList.remove("current");
  marks[next].classList.add("current");
  marks[next].closest("details")?.setAttribute("open", "");
  byId("progress").textContent = `${next + 1} of ${marks.length}`;

  // The mark goes to the middle of what the mistake and the drawer leave uncovered.
  const panel = box(byId("panel"));
  const drawerHeight = panel.left > 0 ? 0 : panel.height;
  document.documentElement.style.scrollPadding = `${byId("mistake").offsetHeight}px 0 ${drawerHeight}px`;
  marks[next].scrollIntoView({ block: "center", inline: "center" });
}

const actions = {
  toggle: (button) => (button.ariaExpanded = button.ariaExpanded !== "true"),
  copy: () => navigator.clipboard.writeText(byId("flags").textContent),
  next: nextChange,
  reset: () => request("/reset", { method: "POST" }, "Nothing was reset."),
  pdf: downloadPDF,
};

byId("panel").addEventListener("click", (event) => {
  const action = actions[event.target.id];
  if (!action) return;
  event.preventDefault();
  action(event.target);
});
byId("find").addEventListener("input", () => {
  filter();
  byId("settings").scrollTop = 0;
});
byId("settings").addEventListener("change", ({ target }) => whatIf(target));
listen(true);
