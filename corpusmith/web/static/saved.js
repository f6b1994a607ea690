// A visitor's history, saved queries and labelled lines, which stay in their own browser.

const LONGEST_HISTORY = 200;
const OF_THE_SEARCH = ["q", "step", "where", "subcorpus", "rest", "strategy", "match_case", "ignore_diacritics"];

const aside = (textContent) => element("span", { className: "aside", textContent });

function button(textContent, action) {
  const made = element("button", { type: "button", className: "plain", textContent });
  made.addEventListener("click", action);
  return made;
}

function searchOf({ address }) {
  const options = new URLSearchParams(address);
  return JSON.stringify(OF_THE_SEARCH.map((name) => options.getAll(name)));
}

function followConcordance(form) {
  const entry = { address: form.elements.address.value, hits: Number(form.dataset.hits), made: Date.now() };
  if (form.dataset.hits) {
    const others = kept.read("history", []).filter((each) => searchOf(each) !== searchOf(entry));
    kept.write("history", [entry, ...others].slice(0, LONGEST_HISTORY));
  }
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const name = form.elements.name.value.trim();
    const others = kept.read("queries", []).filter((each) => each.name !== name);
    if (kept.write("queries", [...others, { ...entry, name }])) location.assign(`${root}/saved`);
    else say(gettext("This browser does not let the page store anything more."), true);
  });
}

function queryItem({ name, address, hits, made }) {
  const options = new URLSearchParams(address);
  const details = ["where", "subcorpus", "step"].flatMap((option) => options.getAll(option));
  const link = element("a", { href: `${root}/?${address}` });
  link.append(element("bdi", { textContent: name ?? "" }), " ");
  link.append(element("code", { textContent: options.get("q"), dir: "auto" }), " ");
  link.append(element("small", { textContent: details.join(" · ") }));
  const item = element("li");
  item.append(link, aside(`${counted(hits || 0, "hit")} · ${new Date(made).toLocaleDateString()}`));
  if (name !== undefined) item.append(button(gettext("Remove"), () => forget("queries", (each) => each.name === name)));
  return item;
}

function forget(list, isUnwanted) {
  kept.write(list, kept.read(list, []).filter((each) => !isUnwanted(each)));
  showAll();
}

// A spreadsheet would run a cell that starts with one of these signs.
const cell = (value) => `"${value.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`;

function download(lines) {
  const columns = ["label", "reference", "left", "node", "right", "citation"];
  const rows = [columns, ...lines.map((line) => columns.map((name) => line[name]))];
  const csv = `\ufeff${rows.map((row) => row.map(cell).join(",")).join("\r\n")}\r\n`;
  const href = URL.createObjectURL(new Blob([csv], { type: "text/csv" }));
  element("a", { href, download: "labels.csv" }).click();
}

function labelItem(name, lines) {
  const details = element("details", { className: "labelled-lines" });
  const summary = details.appendChild(element("summary"));
  summary.append(element("bdi", { className: "tag", textContent: name }), " ", aside(counted(lines.length, "line")));
  for (const line of lines) {
    const passage = details.appendChild(element("p", { className: "passage", dir: "auto" }));
    passage.append(line.left, " ", element("mark", { textContent: line.node }), " ", line.right, " ", aside(line.reference));
  }
  details.append(button(gettext("Take it off every line"), () => forget("labels", (line) => line.label === name)));
  const item = element("li");
  item.append(details, button("CSV", () => download(lines)));
  return item;
}

function showAll() {
  const fill = (id, items) => document.getElementById(id).replaceChildren(...items);
  const lines = kept.read("labels", []);
  const names = [...new Set(lines.map((line) => line.label))];
  fill("saved-queries", kept.read("queries", []).map(queryItem));
  fill("history", kept.read("history", []).map(queryItem));
  fill("labels", names.map((name) => labelItem(name, lines.filter((line) => line.label === name))));
}

if (isVisitor && document.getElementById("save")) {
  followConcordance(document.getElementById("save"));
} else if (isVisitor) {
  document.getElementById("clear-history").addEventListener("submit", (event) => {
    event.preventDefault();
    forget("history", () => true);
  });
  showAll();
}
