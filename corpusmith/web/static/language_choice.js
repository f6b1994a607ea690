// Offers languages as their names are typed, and asks for a sample if the chosen one needs it.

const box = document.querySelector("[data-languages]");
const found = document.getElementById("language-found");
const sample = document.getElementById("sample");
const hint = found.textContent;
let waiting;
let code;

async function look() {
  const typed = box.value;
  const answer = await (await fetch(`${box.dataset.languages}?${new URLSearchParams({ typed })}`)).json();
  if (typed !== box.value) return;
  const offered = answer.offered.map(({ label, name }) => element("option", { value: label, label: label.startsWith(name) ? "" : name }));
  box.list.replaceChildren(...offered);
  const isSettled = typed && (document.activeElement !== box || !offered.length);
  const said = answer.code === "und" ? found.dataset.mixed : found.dataset[answer.sample ? "unknown" : "known"];
  found.textContent = answer.code ? said.replace("{}", answer.name) : isSettled ? answer.problem : hint;
  sample.classList.toggle("unscripted", !answer.sample && !box.form.elements.sample.value);
  box.form.elements.title.placeholder = answer.code && answer.code !== "und" ? answer.name : "";
  if (answer.code !== code) box.form.dispatchEvent(new Event("language"));
  code = answer.code;
}

for (const kind of ["input", "blur"]) {
  box.addEventListener(kind, () => {
    clearTimeout(waiting);
    waiting = setTimeout(look, 150);
  });
}
look();
