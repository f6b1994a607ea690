// The text-type selector. What is chosen lives in the form's hidden `where` boxes, so any button
// of the form applies it. Each field lists its values under the conditions on the other fields.

const drawer = document.getElementById("text-types");
const form = drawer.closest("form");
const fields = [...drawer.querySelectorAll("[data-field]")];
const SHORT_LIST = 12;
const LISTED = 100;
const TYPING_PAUSE = 200;

const boxes = () => [...form.querySelectorAll("[type=hidden][name=where]")];
const ends = (field) => [...field.querySelectorAll(".range input")];
const hasRange = (field) => !field.querySelector(".range").hidden;

function chosen(field) {
  const start = `${field.dataset.field}=`;
  const own = boxes().filter((box) => box.value.startsWith(start));
  return own.map((box) => box.value.slice(start.length));
}

function choose(field, value, isChosen) {
  const pair = `${field.dataset.field}=${value}`;
  for (const box of boxes()) if (box.value === pair) box.remove();
  if (isChosen) drawer.append(element("input", { type: "hidden", name: "where", value: pair }));
}

// Only the latest answer for each part of the drawer is shown.
const latest = new Map();
async function ask(part, parameters, show, notice) {
  latest.get(part)?.abort();
  latest.set(part, new AbortController());
  const query = new URLSearchParams(parameters);
  for (const box of boxes()) query.append("where", box.value);
  query.set("subcorpus", form.elements.subcorpus?.value ?? "");
  query.set("rest", form.elements.rest?.checked ?? false);
  try {
    const answer = await fetch(`${root}/api/text-types?${query}`, { signal: latest.get(part).signal });
    const body = await answer.json();
    if (answer.ok) show(body);
    else notice.textContent = body.error;
  } catch (error) {
    if (error.name !== "AbortError") notice.textContent = gettext("The server does not answer.");
  }
}

function item(field, { value, tokens, texts }) {
  const tick = element("input", { type: "checkbox", value, checked: chosen(field).includes(value) });
  const label = element("label", { className: "tick", title: texts ? counted(texts, "text") : "" });
  label.append(tick, element("bdi", { textContent: value || gettext("(none)") }));
  if (tokens) label.append(element("small", { textContent: counted(tokens, "token") }));
  const row = element("li");
  row.append(label);
  return row;
}

function list(field) {
  const [find, notice] = [field.querySelector("[type=search]"), field.querySelector("p")];
  const show = ({ field: { total, values, range } }) => {
    const listed = new Set(values.map(({ value }) => value));
    let unlisted = chosen(field).filter((value) => !listed.has(value));
    if (range && !hasRange(field)) {
      field.querySelector(".range").hidden = false;
      field.dataset.range = unlisted.find((value) => value.includes("..")) ?? "";
      ends(field).forEach((end, side) => (end.value = field.dataset.range.split("..")[side] ?? ""));
    }
    ends(field).forEach((end, side) => (end.placeholder = range?.[side] ?? ""));
    unlisted = unlisted.filter((value) => !value || value !== field.dataset.range);
    const rows = [...unlisted.map((value) => ({ value })), ...values];
    field.querySelector("ul").replaceChildren(...rows.map((row) => item(field, row)));
    find.hidden &&= total <= SHORT_LIST;
    const more = ngettext("%(count)s more value: look them up.", "%(count)s more values: look them up.", total - values.length);
    notice.textContent = total > values.length ? more : total ? "" : gettext("No value is found.");
  };
  ask(field, { field: field.dataset.field, find: find.value.trim(), limit: LISTED }, show, notice);
}

function refresh(changed) {
  const size = drawer.querySelector("output");
  const show = ({ texts, tokens }) => {
    size.textContent = `${counted(texts, "text")}, ${counted(tokens, "token")}`;
  };
  ask(size, {}, show, size);
  for (const field of fields) {
    const { length } = chosen(field);
    Object.assign(field.querySelector(".badge"), { textContent: length, hidden: !length });
    if (field.open && field !== changed) list(field);
  }
}

let typing;
drawer.addEventListener("input", ({ target }) => {
  const field = target.closest("[data-field]");
  if (target.type === "checkbox") {
    choose(field, target.value, target.checked);
    return refresh(field);
  }
  if (target.type !== "search") {
    const range = ends(field).map((end) => end.value.trim()).join("..");
    if (field.dataset.range) choose(field, field.dataset.range, false);
    field.dataset.range = range === ".." ? "" : range;
    if (field.dataset.range) choose(field, range, true);
  }
  clearTimeout(typing);
  typing = setTimeout(target.type === "search" ? list : refresh, TYPING_PAUSE, field);
});

const opener = form.querySelector("[aria-controls=text-types]");
opener.addEventListener("click", () => {
  if (opener.getAttribute("aria-expanded") === "true") return;
  for (const field of fields) field.open ||= chosen(field).length > 0;
  refresh();
});
for (const field of fields) {
  field.addEventListener("toggle", () => field.open && drawer.matches(".open") && list(field));
}
