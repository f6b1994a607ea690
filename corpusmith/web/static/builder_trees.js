// The builder's tokens as the words of a dependency tree: each hangs from an earlier one.

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const WORD = new RegExp(String.raw`^(?:([\p{L}\p{N}_]+):)?(_|\[(?:${STRING}|[^\]"'])*\]|${STRING}(?:%[cd]+)?)\s*`, "u");
const ARROW = /^(!?)\s*-([^\s"'>]*?)-(>>?)\s*/;
const ORDER = /(?:^\[|\s*&)\s*_ ([<>]) ([\p{L}\p{N}_]+)\]$/u;

const builder = document.getElementById("builder");
const part = (element, name) => element.querySelector(`[data-part=${name}]`);
const tokens = () => [...builder.querySelector(".tokens").children];
// By element, because numbers change when a token is removed.
const heads = new WeakMap();

export const isOn = () => part(builder, "tree").checked;

// Gives each token a label, and a choice among the tokens before it.
function refresh() {
  const all = tokens();
  builder.classList.toggle("as-tree", isOn());
  for (const [place, token] of all.entries()) {
    const label = part(token, "label");
    const used = all.map((other) => part(other, "label").textContent);
    label.textContent ||= [..."abcdefghijklmnopqrstuvwxyz"].find((letter) => !used.includes(letter));
    const menu = part(token, "head");
    menu.replaceChildren(...all.slice(0, place).map((_, n) => new Option(menu.dataset.name.replace("#", n + 1), n)));
    if (!all.includes(heads.get(token))) heads.set(token, all[0]);
    menu.value = all.indexOf(heads.get(token));
  }
}

function hasAlternatives(conditions) {
  let rest = conditions.replace(new RegExp(STRING, "g"), "");
  while (/\([^()]*\)/.test(rest)) rest = rest.replace(/\([^()]*\)/g, "");
  return /\||->/.test(rest);
}

// "conditionsOf" gives what stands in a token's square brackets.
export function written(conditionsOf) {
  refresh();
  const [top, ...others] = tokens();
  const labelOf = (token) => part(token, "label").textContent;
  const below = (token) => others.filter((other) => heads.get(other) === token);

  function branch(token) {
    const own = conditionsOf(token);
    const order = token !== top && part(token, "order").value;
    const tests = order ? [hasAlternatives(own) ? `(${own})` : own, `_ ${order} ${labelOf(heads.get(token))}`] : [own];
    const edges = below(token).map((other) => {
      const arrow = part(other, "arrow").value.replace("--", () => `-${part(other, "deprel").value}-`);
      return `${arrow} ${below(other).length ? `(${branch(other)})` : branch(other)}`;
    });
    return `${labelOf(token)}:[${tests.filter(Boolean).join(" & ")}] ${edges.join(" ; ")}`.trim();
  }

  return top ? `${part(top, "root").checked ? "^--> " : ""}${branch(top)}` : "";
}

// Null if the query is no tree, or one for which there are no controls. "readRow" reads tokens.
export function read(query, readRow) {
  let rest = query.trim();
  const take = (pattern) => {
    const found = pattern.exec(rest);
    rest = rest.slice(found?.[0].length ?? 0);
    return found;
  };
  const words = [];

  function branch(link) {
    const place = words.length;
    if (take(/^\(\s*/)) return branch(link) && take(/^\)\s*/) && edges(place);
    const [, label = "", token] = take(WORD) ?? [];
    if (!token) return false;
    const [, sign, other] = ORDER.exec(token) ?? [];
    const order = sign && other === words[link.head]?.label ? sign : "";
    const own = order ? `[${token.replace(ORDER, "").slice(1)}]` : token;
    words.push({ ...readRow(own === "_" ? "[]" : own).tokens[0], ...link, label, order });
    return edges(place);
  }

  function edges(head) {
    for (let found = take(ARROW); found; found = take(/^;\s*(?=!?\s*-)/) && take(ARROW)) {
      if (!branch({ head, arrow: `${found[1]}--${found[3]}`, deprel: found[2] })) return false;
    }
    return true;
  }

  const isRoot = Boolean(take(/^\^\s*-(?:root)?->\s*/));
  const isRead = branch({ isRoot }) && (isRoot || words.length > 1) && /^(;?$|::|!?\s*[a-z]+(\s|$))/.test(rest);
  return isRead ? { tokens: words, strategy: "", rest, isTree: true } : null;
}

// Sets the links, once the tokens of a query that has been read are shown.
export function show(query) {
  part(builder, "tree").checked = Boolean(query?.isTree);
  for (const [place, token] of (query?.isTree ? tokens() : []).entries()) {
    const { label, isRoot = false, head, ...word } = query.tokens[place];
    part(token, "label").textContent = label;
    part(token, "root").checked = isRoot;
    if (!place) continue;
    heads.set(token, tokens()[head]);
    const relations = part(token, "deprel");
    if (![...relations.options].some((option) => option.value === word.deprel)) relations.add(new Option(word.deprel));
    for (const name of ["arrow", "deprel", "order"]) part(token, name).value = word[name];
  }
  refresh();
}

// While the event comes down, so that the query is written with the new head.
builder.addEventListener("input", ({ target }) => {
  if (target.matches("[data-part=head]")) heads.set(target.closest(".token"), tokens()[target.value]);
  refresh();
}, { capture: true });
