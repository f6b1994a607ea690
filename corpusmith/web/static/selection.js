// Selecting lines, to label or copy them. An editor's labels go to the server, and a visitor's
// stay in the browser. The selection lasts from page to page, until the query changes.

const form = document.getElementById("lines");
const bar = document.getElementById("chosen");
const query = document.getElementById("q").defaultValue;
const earlier = kept.read("selection", {}, "sessionStorage");
const chosen = new Map(earlier.query === query && earlier.isVisitor === isVisitor ? earlier.lines : []);
const COMPARED_LETTERS = 12;

const rows = () => [...document.querySelectorAll(".kwic > li")];
const lineOf = (row) => ({ ...JSON.parse(row.dataset.line), direction: row.querySelector(".line").dir });
const letters = (text) => text.replace(/\s/g, "");
const tag = (kind, name) => element(kind, { className: "tag", textContent: name });

// After a build the tokens may have other numbers, and a line is known by its letters.
function isSame(stored, line) {
  if (stored.stamp === (line.stamp ?? form.dataset.stamp)) return stored.key === line.key;
  const print = ({ text, left, node, right }) =>
    [text, letters(left).slice(-COMPARED_LETTERS), letters(node), letters(right).slice(0, COMPARED_LETTERS)].join();
  return stored.text === line.text && print(stored) === print(line);
}

function labelNames() {
  if (!isVisitor) return JSON.parse(document.getElementById("label-keys").dataset.labels);
  return [...new Set(kept.read("labels", []).map((line) => line.label))];
}

// A labelled line may be on any page of the hits, so it is drawn from what the browser has kept.
function keptRow(line) {
  const span = (className, ...parts) => {
    const made = element("span", { className });
    made.append(...parts);
    return made;
  };
  const box = element("input", { type: "checkbox", name: "line", value: line.key, ariaLabel: gettext("Select %(words)s", { words: line.node }) });
  const node = Object.assign(span("node", line.node), { tabIndex: 0 });
  const words = span("line", span("left", span("", `${line.left} `)), node, span("right", span("", ` ${line.right}`)));
  words.dir = line.direction;
  const row = element("li");
  row.dataset.line = JSON.stringify(line);
  row.append(span("source", box, element("bdi", { textContent: line.reference })), words, span("tags"));
  return row;
}

const pageRows = rows();
let chosenLabel = null;

function labelFilter(name, count) {
  const button = Object.assign(tag("button", `${name} `), { type: "button", ariaPressed: String(name === chosenLabel) });
  button.append(element("b", { textContent: count }));
  button.addEventListener("click", () => {
    chosenLabel = name === chosenLabel ? null : name;
    showLabels();
    showSelection();
    say(chosenLabel ? gettext("Only the %(lines)s labelled “%(label)s”. Click the label again for all.", { lines: counted(count, "line"), label: name }) : "");
  });
  return button;
}

function showOwnLabels() {
  const stored = kept.read("labels", []);
  const ofQuery = stored.filter((line) => line.query === query);
  const having = (name) => ofQuery.filter((line) => line.label === name);
  if (!having(chosenLabel).length) chosenLabel = null;
  const list = document.querySelector(".kwic");
  if (chosenLabel) list.replaceChildren(...having(chosenLabel).map(keptRow));
  else if (!pageRows[0].isConnected) list.replaceChildren(...pageRows);
  for (const pager of document.querySelectorAll("#results > nav")) pager.hidden = Boolean(chosenLabel);
  for (const row of rows()) {
    const line = lineOf(row);
    const names = stored.filter((each) => isSame(each, line)).map((each) => each.label);
    row.querySelector(".tags").replaceChildren(...names.map((name) => tag("bdi", name)));
  }
  const names = [...new Set(ofQuery.map((line) => line.label))];
  document.getElementById("label-counts").replaceChildren(...names.map((name) => labelFilter(name, having(name).length)));
}

function showLabels() {
  if (isVisitor) showOwnLabels();
  const names = labelNames();
  const buttons = names.slice(0, 9).map((name, place) => {
    const button = element("button", { type: "button", className: "tag" });
    button.append(element("kbd", { textContent: place + 1 }), " ", name);
    button.addEventListener("click", () => toggleLabel(name, [...chosen.values()]));
    return button;
  });
  document.getElementById("label-keys").replaceChildren(...buttons);
  document.getElementById("label-names").replaceChildren(...names.map((name) => new Option(name)));
}

function showSelection() {
  for (const box of form.querySelectorAll("[name=line]")) {
    box.checked = chosen.has(box.value);
    box.tabIndex = -1;
  }
  bar.classList.toggle("open", chosen.size > 0);
  bar.querySelector("[data-part=count]").textContent = gettext("%(count)s selected", { count: chosen.size });
  kept.write("selection", { query, isVisitor, lines: [...chosen] }, "sessionStorage");
}

function select(some, isChosen) {
  for (const line of some.map(lineOf)) {
    if (isChosen) chosen.set(line.key, line);
    else chosen.delete(line.key);
  }
  showSelection();
}

function labelInBrowser(label, lines, remove) {
  const isAffected = (each) => each.label === label && lines.some((line) => isSame(each, line));
  const added = remove ? [] : lines.map((line) => ({ stamp: form.dataset.stamp, ...line, label, query }));
  if (!kept.write("labels", [...kept.read("labels", []).filter((each) => !isAffected(each)), ...added])) {
    throw new Error(gettext("This browser does not let the page store anything more."));
  }
}

// The answer is this page again. It may have other lines, if the search is filtered by labels.
async function labelOnServer(label, lines, remove) {
  const body = new URLSearchParams(new FormData(form));
  const line = lines.map(({ key }) => key).join(" ");
  for (const [name, value] of Object.entries({ label, line, remove })) body.set(name, value);
  const answer = await fetch(form.getAttribute("action"), { method: "POST", body });
  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  if (!answer.ok) throw new Error(page.querySelector(".cause")?.textContent ?? answer.statusText);
  const focused = document.activeElement.closest(".kwic > li");
  const place = rows().indexOf(focused);
  for (const id of ["results", "summary", "steps", "label-keys"]) {
    if (page.getElementById(id)) document.getElementById(id)?.replaceWith(page.getElementById(id));
  }
  if (!focused) return;
  const same = rows().find((row) => lineOf(row).key === lineOf(focused).key);
  (same ?? rows()[place] ?? rows().at(-1))?.querySelector(".node").focus({ preventScroll: true });
}

// One change at a time, so that quick keys cannot overtake each other.
let queue = Promise.resolve();
function changeLabel(name, lines, remove) {
  const label = name.normalize().trim().replace(/\s+/g, " ");
  if (!label || !lines.length) return;
  chosen.clear();
  showSelection();
  const done = { label, lines: counted(lines.length, "line") };
  queue = queue
    .then(() => (isVisitor ? labelInBrowser : labelOnServer)(label, lines, remove))
    .then(() => say(remove ? gettext("Took “%(label)s” off %(lines)s.", done) : gettext("Gave “%(label)s” to %(lines)s.", done)))
    .catch((error) => say(`${gettext("Nothing was changed.")} ${error.message}`, true))
    .then(showLabels)
    .then(showSelection);
}

function toggleLabel(name, lines) {
  const hasIt = (row) => [...row.querySelectorAll(".tags .tag")].some((each) => each.textContent === name);
  const labelled = new Set(rows().filter(hasIt).map((row) => lineOf(row).key));
  changeLabel(name, lines, lines.every((line) => labelled.has(line.key)));
}

// Only a secure page has navigator.clipboard, and a server on a local network may not be one.
async function copy(lines) {
  const text = lines.map((line) => line.citation).join("\n");
  const fill = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  if (!isCopied) await navigator.clipboard.writeText(text);
  say(gettext("Copied %(lines)s.", { lines: counted(lines.length, "line") }));
}

const actions = {
  copy: () => copy([...chosen.values()]),
  all: () => select(rows(), true),
  clear: () => {
    chosen.clear();
    showSelection();
  },
};

let lastRow;
function onClick(event) {
  actions[event.target.dataset.do]?.();
  if (!event.target.matches("[name=line]")) return;
  const row = event.target.closest("li");
  const ends = [row, event.shiftKey && lastRow?.isConnected ? lastRow : row].map((each) => rows().indexOf(each));
  select(rows().slice(Math.min(...ends), Math.max(...ends) + 1), event.target.checked);
  lastRow = row;
}

function onKey(event) {
  if (event.target.matches("input:not([type=checkbox]), select") || event.ctrlKey || event.metaKey || event.altKey) return;
  const row = event.target.closest(".kwic > li");
  const lines = chosen.size || !row ? [...chosen.values()] : [lineOf(row)];
  const name = /^[1-9]$/.test(event.key) && labelNames()[event.key - 1];
  if (row && (event.key === "x" || (event.key === " " && event.target.matches(".node")))) {
    select([row], !chosen.has(lineOf(row).key));
  } else if (!lines.length) {
    return;
  } else if (name) {
    if (!chosen.size) row.nextElementSibling?.querySelector(".node").focus();
    toggleLabel(name, lines);
  } else if (event.key === "l") {
    if (!chosen.size) select([row], true);
    lastRow = row;
    form.elements.label.focus();
  } else if (event.key === "c") {
    copy(lines);
  } else if (event.key === "Escape") {
    actions.clear();
  } else {
    return;
  }
  event.preventDefault();
}

if (bar) {
  form.addEventListener("click", onClick);
  document.addEventListener("keydown", onKey);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    lastRow?.querySelector(".node").focus({ preventScroll: true });
    changeLabel(form.elements.label.value, [...chosen.values()], event.submitter?.name === "remove");
    form.elements.label.value = "";
  });
  showLabels();
  showSelection();
}
