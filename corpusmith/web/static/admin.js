// The table of texts: ticking a whole page, and offering the values of the field to be set.

const bulk = document.getElementById("bulk");

bulk?.addEventListener("change", ({ target }) => {
  if (target.id === "tick-all") {
    for (const box of bulk.querySelectorAll("[name=text]")) box.checked = target.checked;
  }
  bulk.elements.value.setAttribute("list", `values-${bulk.elements.field.value}`);
});
