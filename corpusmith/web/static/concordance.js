// The concordance: a token's analysis, moving by keys, the wider context, and recordings.

const TOKEN = ":is(.left > span, .node, .right > span, .passage, .passage mark) > span";
const tip = Object.assign(document.createElement("dl"), { id: "tip", hidden: true });
tip.className = "tip facts";
tip.role = "tooltip";
document.body.append(tip);

function explain(element) {
  const token = element.matches(".node") ? element.firstElementChild : element.closest(".stacked") ?? element;
  if (!token) return;
  // The title serves browsers without scripts; here it would come up as well.
  if (token.matches(TOKEN) && token.title) {
    token.dataset.analysis = token.title;
    token.removeAttribute("title");
  }
  tip.hidden = !token.dataset.analysis;
  if (tip.hidden) return;
  tip.replaceChildren();
  for (const line of token.dataset.analysis.split("\n")) {
    const [name, value] = line.split(/: (.*)/);
    tip.appendChild(document.createElement("dt")).textContent = name;
    tip.appendChild(document.createElement("dd")).textContent = value?.replaceAll("|", " ");
  }
  element.setAttribute("aria-describedby", tip.id);
  place(token.getBoundingClientRect());
}

function place(beside) {
  const { clientWidth, clientHeight } = document.documentElement;
  tip.style.left = "0";
  const fitsBelow = beside.bottom + tip.offsetHeight + 12 < clientHeight;
  tip.style.top = `${fitsBelow ? beside.bottom + 6 : beside.top - tip.offsetHeight - 6}px`;
  tip.style.left = `${Math.max(4, Math.min(beside.left, clientWidth - tip.offsetWidth - 4))}px`;
}

document.addEventListener("mouseover", ({ target }) => explain(target));
document.addEventListener("focusin", ({ target }) => explain(target));
document.addEventListener("scroll", () => {
  tip.hidden = true;
  if (document.activeElement.matches(".line :focus-visible")) explain(document.activeElement);
});

function neighbour(from, key) {
  const line = from.closest(".line");
  const row = { ArrowUp: "previousElementSibling", ArrowDown: "nextElementSibling" }[key];
  if (row) return line.parentElement[row]?.querySelector(".node");
  const step = { ArrowLeft: -1, ArrowRight: 1 }[key] * (line.dir === "rtl" ? -1 : 1);
  // The hit's link stands for its first token.
  const stops = [...line.querySelectorAll(TOKEN)].map((token) =>
    token.matches(".node > :first-child") ? token.parentElement : token,
  );
  return stops[stops.indexOf(from) + step];
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") tip.hidden = true;
  if (event.altKey || event.metaKey || event.ctrlKey) return;
  if (event.target.matches("input:not([type=checkbox]), select")) return;
  const step = { j: "ArrowDown", k: "ArrowUp" }[event.key];
  const from = event.target.closest(".line") ? event.target : null;
  const nearest = (event.target.closest(".kwic > li") ?? document).querySelector(".node");
  const next = from ? neighbour(from, step ?? event.key) : step && nearest;
  if (!next) return;
  event.preventDefault();
  if (!next.matches("a")) next.tabIndex = -1;
  next.focus();
});

async function toggleContext(node) {
  const row = node.closest("li");
  const wasOpen = node.ariaExpanded === "true";
  node.ariaExpanded = String(!wasOpen);
  tip.hidden = true;
  row.querySelector(".hit")?.remove();
  if (wasOpen) return;
  const html = await fetch(node.href).then((answer) => answer.text(), () => "");
  const hit = new DOMParser().parseFromString(html, "text/html").querySelector(".hit");
  if (!hit) location.assign(node.href);
  else if (node.ariaExpanded === "true" && !row.querySelector(".hit")) row.append(hit);
}

const player = new Audio();
const silence = () => document.querySelector(".playing")?.classList.remove("playing");
for (const ending of ["pause", "error"]) player.addEventListener(ending, silence);

function togglePlaying(link) {
  if (link.matches(".playing")) return player.pause();
  silence();
  // The address ends in the turn's times, at which the browser starts and stops by itself.
  player.src = link.href;
  player.play().then(() => link.classList.add("playing"), silence);
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a.node, .play");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.matches(".node")) toggleContext(link);
  else togglePlaying(link);
});
