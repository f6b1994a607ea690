// Sends the files to train on, and then the form that names them.

import { upload } from "./uploads.js";

const form = document.getElementById("training");
const [meter, fault, button] = ["progress", "[role=alert]", "button"].map((part) => form.querySelector(part));

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const files = [...form.querySelector("[type=file]").files];
  Object.assign(meter, { hidden: false, value: 0, max: files.reduce((sum, file) => sum + file.size, 1) });
  fault.hidden = button.disabled = true;
  try {
    for (const file of files) {
      const before = meter.value;
      const onProgress = (sent) => (meter.value = before + sent);
      await upload(form.dataset.uploads, file, { name: `${form.dataset.folder}/${file.name}`, onProgress });
    }
    for (const earlier of form.querySelectorAll("[name=upload]")) earlier.remove();
    form.append(...files.map(({ name }) => element("input", { type: "hidden", name: "upload", value: name })));
    form.submit();
  } catch (error) {
    Object.assign(fault, { hidden: false, textContent: error.message || form.dataset.broken });
  } finally {
    meter.hidden = true;
    button.disabled = false;
  }
});
