// What every page has. It runs before the page is drawn, so that nothing jumps.
"use strict";

document.documentElement.classList.add("scripting");

// What the modules share.
const root = document.documentElement.dataset.root;
const isVisitor = "visitor" in document.documentElement.dataset;
const element = (kind, properties) => Object.assign(document.createElement(kind), properties);

// gettext for scripts. The page brings their translations, and the plural form of each number
// below 200. A larger number takes the form of the one from 100 to 199 that ends like it.
const catalogue = JSON.parse(document.documentElement.dataset.words);
const filled = (message, values) => message.replace(/%\((\w+)\)s|%%/g, (all, name) => (name ? values[name] : "%"));
const figure = (number) => number.toLocaleString([document.documentElement.lang.split("-")[0], "en"], { numberingSystem: "latn" });
const gettext = (message, values) => filled(catalogue.messages[message]?.[1][0] ?? message, values);
function ngettext(singular, plural, number, values) {
  const [rule, forms] = catalogue.messages[singular] ?? [];
  const form = forms?.[catalogue.plurals[rule][number < 200 ? number : 100 + (number % 100)]];
  return filled(form ?? (number === 1 ? singular : plural), { count: figure(number), ...values });
}
const counted = (number, noun) => ngettext(`%(count)s ${noun}`, `%(count)s ${noun}s`, number);

// Values that this browser keeps for this corpus. A browser may refuse, or be full.
const kept = {
  read(name, otherwise, storage = "localStorage") {
    try {
      return JSON.parse(window[storage].getItem(`corpusmith${root}:${name}`)) ?? otherwise;
    } catch {
      return otherwise;
    }
  },
  write(name, value, storage = "localStorage") {
    try {
      window[storage].setItem(`corpusmith${root}:${name}`, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  },
};

let saying;
function say(message, isProblem = false) {
  const said = document.getElementById("said");
  said.textContent = message;
  clearTimeout(saying);
  saying = setTimeout(() => said.replaceChildren(), isProblem ? 12000 : 2500);
}

// On a phone, the row of tabs may be wider than the screen.
document.addEventListener("DOMContentLoaded", () => {
  const tab = document.querySelector(".tabs [aria-current]");
  tab?.parentElement.scrollBy(tab.getBoundingClientRect().left + tab.offsetWidth / 2 - innerWidth / 2, 0);
});

// data-key: a key that follows a link, presses a button or goes to a box.
document.addEventListener("keydown", (event) => {
  const isTyping = event.target.matches("input:not([type=checkbox]), select, textarea");
  if (isTyping && event.key === "Escape" && !event.target.matches("[type=search]")) {
    event.target.blur();
  }
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
  const target = document.querySelector(`[data-key="${CSS.escape(event.key)}"]`);
  const step = { ArrowUp: "previousElementSibling", ArrowDown: "nextElementSibling" }[event.key];
  if (target) {
    event.preventDefault();
    if (target.matches("input")) {
      target.focus();
      target.select();
    } else {
      target.click();
    }
  } else if (step && event.target.matches(".readings button")) {
    event.preventDefault();
    event.target[step]?.focus();
  }
});

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-back]")) history.back();
  const opener = event.target.closest("button[aria-controls]");
  if (opener) {
    const drawer = document.getElementById(opener.getAttribute("aria-controls"));
    opener.setAttribute("aria-expanded", drawer.classList.toggle("open"));
  }
});

// data-submit: a control that takes effect at once when a pointer changes it. Keys step through
// a menu's values on the way to the wanted one, so with them it is Enter that applies it.
let isPointing = false;
document.addEventListener("pointerdown", () => (isPointing = true));
document.addEventListener("keydown", (event) => {
  isPointing = false;
  if (event.key === "Enter" && event.target.matches("select[data-submit]")) {
    event.preventDefault();
    event.target.form.requestSubmit();
  }
});
document.addEventListener("change", ({ target }) => {
  // data-resets: another control, whose value this one's change outdates.
  const outdated = target.form?.elements[target.dataset.resets];
  if (outdated) outdated.value = "";
  if (!target.matches("[data-submit]")) return;
  if (target.matches("[type=checkbox]") || isPointing) {
    const isBlank = target.form.getAttribute("action").endsWith("/") && !target.form.q.value;
    if (!isBlank) target.form.requestSubmit();
  }
});

// Blanks and defaults stay out of the address, which is meant to be cited.
document.addEventListener("formdata", ({ target: form, formData }) => {
  if (form.getAttribute("method") === "post") return;
  for (const name of new Set(formData.keys())) {
    const usual = form.querySelector(`[name="${name}"]`).dataset.default;
    const values = formData.getAll(name).filter((value) => value !== "" && value !== usual);
    formData.delete(name);
    for (const value of name === "step" ? values : new Set(values)) formData.append(name, value);
  }
}, true);
