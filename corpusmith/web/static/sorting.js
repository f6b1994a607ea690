// The levels of sorting: writes each one's attribute and direction into the key that is sent.

const form = document.getElementById("search");
const control = (level, part) => form.querySelector(`[data-level="${level}"][data-part=${part}]`);

function follow(level, isChanged) {
  const [option] = control(level, "key").selectedOptions;
  const [attribute, descending] = ["attribute", "descending"].map((part) => control(level, part));
  const what = option.dataset.what ?? "";
  descending.disabled = !what || what.startsWith("random");
  attribute.disabled = descending.disabled || option.parentElement.matches("[data-fields]");
  if (level === "0") form.querySelector(".first-key").textContent = option.text;
  if (!isChanged || descending.disabled) return;
  const named = !attribute.disabled && attribute.value !== "word" && attribute.value;
  option.value = [what, named, descending.checked && "desc"].filter(Boolean).join(":");
}

form.addEventListener("change", ({ target }) => {
  if (target.dataset.level) follow(target.dataset.level, true);
});
for (const key of form.querySelectorAll("[data-part=key]")) follow(key.dataset.level, false);
