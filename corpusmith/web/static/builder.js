// The token-by-token builder: writes CQP into the search box, and suggests values.

const form = document.getElementById("search");
const builder = document.getElementById("builder");
const tokens = builder.querySelector(".tokens");
const switches = [form.match_case, form.ignore_diacritics];
const SPELLED = new Set(["word", "lemma", "orig"]);
const SUGGESTION_DELAY = 200;

const part = (element, name) => element.querySelector(`[data-part=${name}]`);
const copy = (id) => document.getElementById(id).content.firstElementChild.cloneNode(true);
const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|"]/g, "\\$&");

function condition(test, relation = part(test, "relation").value) {
  const attribute = part(test, "attribute").value;
  const value = part(test, "value").value.trim();
  const plain = literal(value);
  const pattern = {
    starts: `${plain}.*`,
    ends: `.*${plain}`,
    contains: `.*${plain}.*`,
    regex: value.replace(/\\.|"/g, (found) => (found === '"' ? '\\"' : found)),
  }[relation] ?? plain;
  const flags = (form.match_case.checked ? "" : "c") + (form.ignore_diacritics.checked ? "d" : "");
  const suffix = flags && SPELLED.has(attribute) ? `%${flags}` : "";
  const name = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(attribute) ? attribute : `\`${attribute}\``;
  return `${name}${relation === "not" ? "!=" : "="}"${pattern}"${suffix}`;
}

function written(token) {
  const tests = [...token.querySelectorAll(".test")].filter((t) => part(t, "value").value.trim());
  return `[${tests.map((test) => condition(test)).join(" & ")}]${part(token, "repeat").value}`;
}

function write() {
  const patterns = [...tokens.children].map(written);
  const within = patterns.length > 1 && part(builder, "within")?.checked ? " within s" : "";
  form.q.value = patterns.join(" ") + within;
  followQuery();
}

// CQP has flags of its own, so the switches serve plain words and the builder.
function followQuery() {
  const isCqp = /["[]/.test(form.q.value);
  form.q.dir = isCqp ? "ltr" : "auto";
  for (const box of switches) {
    box.disabled = isCqp && !builder.classList.contains("open");
    box.parentElement.title = box.disabled ? "In CQP, write %c or %d after a quoted string." : "";
  }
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
  const by = part(test, "attribute").value;
  const q = part(test, "value").value.trim() ? `[${condition(test, "starts")}]` : "";
  const query = new URLSearchParams({ q, by, limit: 20 });
  const address = `${document.documentElement.dataset.root}/api/frequencies?${query}`;
  try {
    const { rows = [] } = await (await fetch(address, { signal: asking.signal })).json();
    const options = rows.map((row) => new Option(row.count.toLocaleString("en"), row.values[0]));
    document.getElementById("suggestions").replaceChildren(...options);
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
builder.addEventListener("input", write);
builder.addEventListener("input", suggestSoon);
builder.addEventListener("focusin", suggestSoon);
form.q.addEventListener("input", followQuery);
document.addEventListener("click", followQuery);
for (const box of switches) {
  box.addEventListener("change", (event) => {
    if (!builder.classList.contains("open")) return;
    event.stopPropagation();
    write();
  });
}
addToken();
followQuery();
