// Uploads a backup, and then has the server restore it.

import { upload } from "./uploads.js";

const form = document.getElementById("restore");
const [bar, fault, button] = ["progress", "[role=alert]", "button"].map((kind) => form.querySelector(kind));

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const [file] = form.querySelector("[type=file]").files;
  [button.disabled, bar.hidden, fault.hidden, bar.max] = [true, false, true, file.size || 1];
  try {
    const onProgress = (done) => (bar.value = done);
    form.elements.source.value = (await upload(form.dataset.uploads, file, { onProgress })).source;
    bar.removeAttribute("value");
    form.submit();
  } catch (error) {
    fault.textContent = error.message || form.dataset.broken;
    [button.disabled, bar.hidden, fault.hidden] = [false, true, false];
  }
});
