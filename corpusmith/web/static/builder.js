// The token-by-token builder: shows the query in the search box, writes CQP back into it,
// and suggests values.

const form = document.getElementById("search");
const builder = document.getElementById("builder");
// The address has the version that lets a browser keep the file.
const { WORD_OR_LEMMA, literal, readQuery } = await import(builder.dataset.reader);
const trees = builder.dataset.trees ? await import(builder.dataset.trees) : null;
const tokens = builder.querySelector(".tokens");
const switches = [form.match_case, form.ignore_diacritics];
const SPELLED = new Set(["word", "lemma", "orig", WORD_OR_LEMMA]);
const SUGGESTION_DELAY = 200;

const part = (element, name) => element.querySelector(`[data-part=${name}]`);
const copy = (id) => document.getElementById(id).content.firstElementChild.cloneNode(true);
const options = [...part(copy("test"), "attribute").options];
const attributes = new Map(options.map((option) => [option.value, { isSet: "set" in option.dataset }]));
const switchedFlags = () => (form.match_case.checked ? "" : "c") + (form.ignore_diacritics.checked ? "d" : "");

// The query that the builder stands for, and the parts of it that have no controls.
let shown = null;
let around = { strategy: "", rest: "" };

function condition(test, relation = part(test, "relation").value) {
  const attribute = part(test, "attribute").value;
  const value = part(test, "value").value.trim();
  if (relation === "cqp") return value;
  const flags = test.dataset.flags ?? (SPELLED.has(attribute) ? switchedFlags() : "");
  const quoted = (text) => {
    const plain = literal(text);
    const pattern = {
      starts: `${plain}.*`,
      ends: `.*${plain}`,
      contains: `.*${plain}.*`,
      regex: text.replace(/\\.|"/g, (found) => (found === '"' ? '\\"' : found)),
    }[relation] ?? plain;
    return `"${pattern}"${flags && `%${flags}`}`;
  };
  const not = relation === "not" ? "!" : "";
  if (attribute === WORD_OR_LEMMA) return `${not}(word=${quoted(value)} | lemma=${quoted(value)})`;
  const name = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(attribute) ? attribute : `\`${attribute}\``;
  if (!attributes.get(attribute).isSet || relation === "regex") return `${name}${not}=${quoted(value)}`;
  // A token may have further features beside those that are asked for.
  const features = value.split("|").map((feature) => feature.trim()).filter(Boolean);
  if (features.length < 2) return `${name} ${not && "not "}contains ${quoted(features[0] ?? value)}`;
  const all = features.map((feature) => `${name} contains ${quoted(feature)}`).join(" & ");
  return not ? `!(${all})` : all;
}

function conditionsOf(token) {
  const tests = [...token.querySelectorAll(".test")].filter((t) => part(t, "value").value.trim());
  const needsBrackets = (test) => tests.length > 1 && part(test, "relation").value === "cqp";
  const conditions = tests.map((test) => (needsBrackets(test) ? `(${condition(test)})` : condition(test)));
  return conditions.join(" & ");
}

const written = (token) => `[${conditionsOf(token)}]${part(token, "repeat").value}`;

// A match ends as soon as it can, so a repeat at the end needs the longest one.
const endsInRepeat = () => /[?*+,]/.test(tokens.lastChild ? part(tokens.lastChild, "repeat").value : "");
const hasRoom = () => tokens.children.length > 1 || endsInRepeat();

function write() {
  const within = hasRoom() && part(builder, "within")?.checked ? "within s" : "";
  const strategy = around.strategy || (endsInRepeat() ? "(?longest)" : "");
  const after = around.rest.startsWith("::") ? [around.rest, within] : [within, around.rest];
  const parts = trees?.isOn() ? [trees.written(conditionsOf), around.rest] : [strategy, ...[...tokens.children].map(written), ...after];
  shown = form.q.value = tokens.lastChild ? parts.filter(Boolean).join(" ") : "";
  part(builder, "unread").hidden = true;
  followQuery();
}

function showToken({ tests, repeat }) {
  const token = tokens.appendChild(copy("token"));
  const menu = part(token, "repeat");
  if (![...menu.options].some((option) => option.value === repeat)) menu.add(new Option(repeat));
  menu.value = repeat;
  for (const { flags, ...values } of tests.length ? tests : [{}]) {
    const test = addTest(token).closest(".test");
    for (const [name, value] of Object.entries(values)) part(test, name).value = value;
    if (flags !== undefined) test.dataset.flags = flags;
  }
}

// The query stays as it was typed until something is changed in the builder.
function showQuery() {
  if (form.q.value === shown) return;
  shown = form.q.value;
  const readRow = (query) => readQuery(query, attributes);
  const read = trees?.read(shown, readRow) ?? readRow(shown);
  part(builder, "unread").hidden = read !== null;
  tokens.replaceChildren();
  (read?.tokens.length ? read.tokens : [{ tests: [], repeat: "" }]).forEach(showToken);
  trees?.show(read);
  const { strategy = "", rest = "" } = read ?? {};
  const box = part(builder, "within");
  const isWithin = Boolean(box) && /^within s(\s|$)/.test(rest);
  if (box) box.checked = isWithin || !(rest || hasRoom());
  around = {
    strategy: strategy === "(?longest)" && endsInRepeat() ? "" : strategy,
    rest: isWithin ? rest.replace(/^within s\s*/, "") : rest,
  };
  const spelled = read?.tokens.flatMap((token) => token.tests).find((test) => SPELLED.has(test.attribute));
  if (spelled?.flags === undefined) return;
  form.match_case.checked = !spelled.flags.includes("c");
  form.ignore_diacritics.checked = spelled.flags.includes("d");
}

// CQP has flags of its own, so the switches serve plain words and the builder.
function followQuery() {
  const isCqp = /["[]|->/.test(form.q.value);
  form.q.dir = isCqp ? "ltr" : "auto";
  for (const box of switches) {
    box.disabled = isCqp && !box.checked && !builder.classList.contains("open");
    box.parentElement.title = box.disabled ? gettext("In CQP, write %%c or %%d after a quoted string.") : "";
  }
}

function followForm() {
  if (builder.classList.contains("open")) showQuery();
  followQuery();
}

function addTest(token) {
  return part(token.querySelector(".tests").appendChild(copy("test")), "value");
}

const addToken = () => addTest(tokens.appendChild(copy("token")));

const actions = {
  "add-token": () => addToken(),
  "add-test": (button) => addTest(button.closest(".token")),
  "remove-token": (button) => {
    button.closest(".token").remove();
    return builder.querySelector("[data-do=add-token]");
  },
};

let timer;
let asking;
async function suggest(test) {
  asking?.abort();
  asking = new AbortController();
  if (part(test, "relation").value === "cqp") return;
  const by = part(test, "attribute").value.replace(WORD_OR_LEMMA, "lemma");
  const typed = part(test, "value").value.trim();
  const q = typed ? `[${condition(test, "starts")}]` : "";
  const query = new URLSearchParams({ q, by, limit: 20 });
  const address = `${root}/api/frequencies?${query}`;
  try {
    const { rows = [] } = await (await fetch(address, { signal: asking.signal })).json();
    const features = new Set(rows.flatMap((row) => row.values[0].split("|")).filter(Boolean));
    const offered = attributes.get(by).isSet
      ? [...features].map((feature) => new Option(feature))
      : rows.map((row) => new Option(row.count.toLocaleString("en"), row.values[0]));
    document.getElementById("suggestions").replaceChildren(...offered);
  } catch {
    // Suggestions are only a convenience.
  }
}

function suggestSoon({ target }) {
  if (!target.matches("[data-part=value]")) return;
  clearTimeout(timer);
  timer = setTimeout(suggest, SUGGESTION_DELAY, target.closest(".test"));
}

builder.addEventListener("click", ({ target }) => {
  if (!target.dataset.do) return;
  actions[target.dataset.do](target).focus();
  write();
});
builder.addEventListener("input", ({ target }) => {
  if (target.matches("[data-part=attribute]")) delete target.closest(".test").dataset.flags;
  write();
});
builder.addEventListener("input", suggestSoon);
builder.addEventListener("focusin", suggestSoon);
form.q.addEventListener("input", followForm);
document.addEventListener("click", followForm);
for (const box of switches) {
  box.addEventListener("change", (event) => {
    if (!builder.classList.contains("open")) return;
    event.stopPropagation();
    for (const test of tokens.querySelectorAll(".test")) delete test.dataset.flags;
    write();
  });
}
followForm();
