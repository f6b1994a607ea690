// Copies an interlinear example. The server has written it, as text and perhaps as HTML.

// Only a secure page has navigator.clipboard, and a server on a local network may not be one.
function copy({ example, html }) {
  const fill = (event) => {
    event.clipboardData.setData("text/plain", example);
    if (html) event.clipboardData.setData("text/html", `<meta charset="utf-8">${html}`);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  return isCopied;
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest(".interlinear [data-example]");
  if (!button) return;
  const status = button.parentElement.querySelector("[role=status]");
  status.textContent = copy(button.dataset) ? status.dataset.copied : status.dataset.failed;
});
