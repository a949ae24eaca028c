// Shows one item of the report at a time. Text reaches the page only as text nodes.
"use strict";

const $ = (id) => document.getElementById(id);
const { items, sections, backgrounds, matrix, overview } = JSON.parse($("data").textContent);

// el("p.a.b", ...children) makes an element.
function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  element.append(...children.flat(2).filter(Boolean));
  return element;
}

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const facts = (pairs = []) => el("dl", pairs.map(([name, value]) => [el("dt", name), el("dd", value)]));

// A group of buttons is one stop for Tab, and the arrows choose within it.
function markCurrent(buttons, current) {
  for (const button of buttons) {
    button.ariaCurrent = button === current;
    button.tabIndex = button === current ? 0 : -1;
  }
}

function chooseByArrows(group) {
  group.addEventListener("keydown", (event) => {
    const buttons = [...group.querySelectorAll("button:not([hidden])")];
    const at = buttons.indexOf(event.target);
    const to = { ArrowDown: at + 1, ArrowRight: at + 1, ArrowUp: at - 1, ArrowLeft: at - 1, Home: 0, End: buttons.length - 1 }[event.key];
    if (to === undefined || event.altKey) return;
    event.preventDefault();
    buttons[to]?.focus();
    buttons[to]?.click();
  });
}

// The list

const hiddenStatuses = new Set();
let chosen;

function buildList() {
  for (const item of items) {
    const steps = (item.steps ?? []).flatMap((s) => [s.label, s.details, s.notes?.map((n) => n.text)]);
    item.words = [item.title, item.status, item.group, item.summary, item.facts, item.parties, steps].flat(3).join("\n").toLowerCase();
    item.button = el(`button.${item.tone}`, el("span.status", item.status), item.title, el("small", [item.group, item.summary].filter(Boolean).join(" · ")));
    item.button.onclick = () => show(item);
    $("items").append(item.button);
  }
  for (const status of new Set(items.map((item) => item.status))) {
    const alike = items.filter((item) => item.status === status);
    const button = el(`button.${alike[0].tone}`, `${alike.length} ${status}`);
    button.ariaPressed = true;
    button.onclick = () => {
      if (!hiddenStatuses.delete(status)) hiddenStatuses.add(status);
      button.ariaPressed = !hiddenStatuses.has(status);
      filter();
    };
    $("filters").append(button);
  }
}

function filter() {
  const words = $("search").value.toLowerCase().split(/\s+/);
  for (const item of items) item.button.hidden = hiddenStatuses.has(item.status) || !words.every((word) => item.words.includes(word));
  const first = items.find((item) => !item.button.hidden);
  $("nothing").hidden = Boolean(first);
  if (first && (!chosen || chosen.button.hidden)) show(first);
}

function buildMatrix() {
  const clauses = [...new Set(items.map((item) => item.group))].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  for (const clause of clauses) {
    const tests = items.filter((item) => item.group === clause);
    for (const item of tests) {
      item.cell = el(`button.${item.tone}`, { bad: "×", doubt: "?", good: "✓", neutral: "–" }[item.tone]);
      item.cell.title = item.cell.ariaLabel = `${item.title}: ${item.status}`;
      item.cell.onclick = () => show(item);
    }
    const passed = tests.filter((item) => item.tone === "good").length;
    $("matrix").lastChild.append(el("div.clause", el("b", clause), el("div", tests.map((item) => item.cell)), el("small", `${passed}/${tests.length}`)));
  }
  $("matrix").hidden = false;
}

// The overview of a trace has the worst calls, and the list has them all.
function buildOverview() {
  const most = 200;
  const calls = items.filter((item) => item.row);
  const rows = calls.slice(0, most).map((item) => {
    const [name, when, parties, course, cause, advice] = item.row;
    const button = el("button", el("span.status", item.status), name);
    button.onclick = () => {
      show(item);
      $("heading").scrollIntoView({ block: "nearest" });
    };
    const why = el("td", advice);
    why.colSpan = 5;
    return [el(`tr.${item.tone}`, [button, when, el("code", parties), course, cause].map((value) => el("td", value))), advice && el("tr.why", why)];
  });
  const part = (name, pairs) => pairs.length && el("div", el("h3", name), facts(pairs));
  $("overview").append(
    el("div.calls", el("table", rows), calls.length > most && el("p", `and ${calls.length - most} more, in the list`)),
    el("div.counts", part("Causes", overview.causes), part("Findings", overview.findings)),
  );
  $("overview").hidden = false;
}

// One item

function show(item) {
  chosen = item;
  history.replaceState(null, "", `#${items.indexOf(item) + 1}`);
  markCurrent(items.map((other) => other.button), item.button);
  if (matrix) markCurrent(items.map((other) => other.cell), item.cell);
  $("heading").className = item.tone;
  $("heading").replaceChildren(el("h2", el("span.status", item.status), item.title), el("p", item.summary), item.facts ? facts(item.facts) : "");
  showMap(item);
  showHops(item);
  showLadder(item);
}

function showMap(item) {
  const maps = $("maps");
  [...maps.children].forEach((holder, i) => (holder.hidden = i !== item.map));
  maps.hidden = item.map === undefined;
  if (maps.hidden) return;
  const map = maps.children[item.map].firstElementChild;
  const width = map.viewBox.baseVal.width;
  Object.assign(map.style, { maxWidth: `${width}px`, minWidth: `${width * 0.75}px` }); // any smaller could not be read
  map.querySelectorAll(".tag").forEach((tag) => tag.remove());
  map.querySelectorAll(".lit").forEach((part) => part.classList.remove("lit"));
  const light = (key, name) => {
    const part = [...map.querySelectorAll(`[data-${key}]`)].find((candidate) => candidate.dataset[key] === name);
    part?.classList.add("lit");
    return part;
  };
  for (const party of item.parties ?? []) light("node", party) ?? light("access", party.split("/")[0]);
  const below = new Map(); // how far under each card its next tag goes
  for (const hop of item.hops ?? []) {
    const wire = light("link", hop.link);
    const card = wire ? null : (light("node", hop.from) ?? light("node", hop.to));
    if (wire) {
      const lines = [`${hop.from} → ${hop.to}`, hop.called && `to   ${hop.called}`, hop.calling && `from ${hop.calling}`].filter(Boolean);
      hop.tag = addTag(map, "tag", lines, +wire.dataset.x, wire.dataset.y - 14 - 14 * lines.length);
    } else if (card) {
      const text = hop.from === hop.link ? `${hop.link} dials ${hop.called ?? ""}` : `${hop.link} sees ${hop.calling ?? "no number"}`;
      hop.tag = addTag(map, "tag terminal", [text], +card.dataset.x + 92, +card.dataset.y + (below.get(card) ?? 4));
      below.set(card, (below.get(card) ?? 4) + 21);
    }
  }
  reveal(map.querySelector(".tag") ?? map.querySelector(".lit"));
}

// reveal scrolls a large map to one of its parts.
function reveal(part) {
  const at = part?.getBoundingClientRect();
  const frame = $("maps").getBoundingClientRect();
  if (at) $("maps").scrollBy(at.x + at.width / 2 - frame.x - frame.width / 2, at.y - frame.y - frame.height / 2);
}

function addTag(map, classes, lines, middle, top) {
  lines = lines.map((line) => (line.length > 40 ? `${line.slice(0, 39)}…` : line));
  const width = 12 + 6.65 * Math.max(...lines.map((line) => line.length));
  const left = Math.max(1, Math.min(middle - width / 2, map.viewBox.baseVal.width - width - 1));
  return map.appendChild(svg("g", { class: classes, transform: `translate(${left} ${top})` },
    svg("rect", { width, height: 5 + 14 * lines.length, rx: 4 }),
    ...lines.map((line, i) => svg("text", { x: 6, y: 13.5 + 14 * i }, line.replaceAll(" ", "\u00a0")))));
}

// marked underlines the digits that a number has gained since the hop before.
function marked(number = "", before = "") {
  const [, label, digits] = number.match(/^(\w+:|\+)?(.*)$/);
  const old = before.replace(/^\w+:|^\+/, "");
  if (!old || digits === old || !digits.endsWith(old)) return el("code", number || "–");
  return el("code", label, el("mark", digits.slice(0, -old.length)), old);
}

const explained = (note) => [el("p", note.text.replaceAll("->", "→")), note.background && el("p", backgrounds[note.background])];

function showHops({ hops, steps, parties }) {
  $("hops").hidden = !hops;
  if (!hops) return;
  const told = new Set(); // each background is given once
  const roles = ["called", "calling", "connected", ...(hops.some((hop) => hop.redirecting) ? ["redirecting"] : [])];
  const rows = hops.map((hop, i) => {
    const setup = steps.find((s) => parties[s.from] === hop.from && parties[s.to] === hop.to);
    const why = (setup?.notes ?? []).map((note) => {
      const paragraphs = explained(told.has(note.background) ? { text: note.text } : note);
      told.add(note.background);
      return el("div", paragraphs);
    });
    const cell = el("td", why);
    cell.colSpan = 2 + roles.length;
    const numbers = roles.map((role) => marked(hop[role], hops[role === "connected" ? i + 1 : i - 1]?.[role]));
    const name = el("button", el("b", `${hop.from} → ${hop.to}`));
    name.title = "Find it on the map";
    name.onclick = () => reveal(hop.tag);
    return [why.length && el("tr.why", cell), el("tr", [name, hop.point, ...numbers].map((value) => el("td", value)))];
  });
  $("hops").replaceChildren(el("table", el("tr", ["hop", "at", ...roles].map((name) => el("th", name))), rows));
}

function showLadder({ steps, parties }) {
  $("call").hidden = !steps;
  if (!steps) return;
  const line = (party) => 3 + 2 * party; // the grid line that a party stands on
  const rungs = steps.map((step) => {
    const left = line(Math.min(step.from, step.to));
    const arrow = el(`span.arrow.${step.from > step.to ? "leftward" : ""}`, step.short ?? step.label, step.lost && " (lost)", step.notes && el("span.because", " ◆"));
    arrow.style.gridColumn = `${left} / ${line(Math.max(step.from, step.to))}`;
    const details = (step.details ?? []).map((detail) => el("code", detail));
    for (const detail of details) detail.style.gridColumn = `${left} / -1`;
    const rung = el(`button.rung.${step.lost ? "lost" : step.minor ? "minor" : ""}`, el("time", step.at.toFixed(3)), arrow, details);
    rung.ariaLabel = `${step.label} from ${parties[step.from]} to ${parties[step.to]}. ${(step.details ?? []).join(", ")}`;
    rung.onclick = () => {
      markCurrent(rungs, rung);
      showMessage(step, parties);
    };
    return rung;
  });
  $("ladder").style.setProperty("--parties", parties.length);
  $("ladder").replaceChildren(el("div.rung.parties", el("span"), parties.map((name) => el("b", name))), ...rungs);
  rungs[Math.max(0, steps.findIndex((step) => step.notes))].click();
}

function showMessage(step, parties) {
  const elements = (step.sections ?? []).map((i) => sections[i]);
  $("message").replaceChildren(
    el("h3", `${step.label}, ${parties[step.from]} → ${parties[step.to]}`),
    el("p", !elements.length && step.details?.join(", ")),
    ...(step.notes ?? []).map((note) => el("div.rule", explained(note))),
    ...elements.map((e) => el("div.element", el("code", e.octets), el("div", el("b", e.name), facts(e.fields)))),
  );
}

// Start

buildList();
if (matrix) buildMatrix();
if (overview) buildOverview();
["items", "ladder", "matrix"].map($).forEach(chooseByArrows);
$("search").oninput = filter;
document.addEventListener("keydown", (event) => {
  const searching = event.target === $("search");
  const next = searching ? ["ArrowDown", "Enter"].includes(event.key) && chosen?.button : event.key === "/" && $("search");
  if (!next) return;
  event.preventDefault();
  next.focus();
});
const linked = items[location.hash.slice(1) - 1];
if (linked) show(linked);
if (!items.length) {
  showMap({ map: $("maps").children.length ? 0 : undefined });
  showLadder({});
}
filter();
chosen?.button.scrollIntoView({ block: "nearest" });
