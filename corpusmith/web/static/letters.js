// The keys for special letters, and the caret at the place of a query's fault.

const keys = [...document.querySelectorAll(".letters button")];
let box = document.querySelector("[data-letters]");

document.addEventListener("focusin", ({ target }) => {
  if (target.matches("[data-letters]")) box = target;
});

for (const [place, key] of keys.entries()) {
  key.addEventListener("click", (event) => {
    const letter = event.shiftKey ? key.dataset.capital : key.textContent;
    box.setRangeText(letter, box.selectionStart, box.selectionEnd, "end");
    box.dispatchEvent(new Event("input", { bubbles: true }));
    box.focus();
  });
  key.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const next = keys[place + step * (key.closest("[dir=rtl]") ? -1 : 1)];
    if (!next) return;
    [key.tabIndex, next.tabIndex] = [-1, 0];
    next.focus();
  });
}

const fault = document.querySelector("[data-position]")?.dataset;
if (fault && box?.value === fault.query) {
  // The server counts code points, and the browser UTF-16 units.
  const place = [...fault.query].slice(0, Number(fault.position)).join("").length;
  box.setSelectionRange(place, place);
}
