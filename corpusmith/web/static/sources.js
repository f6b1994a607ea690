// The form for sources: uploads files one after another, and shows what is read from each.

import { droppedFiles, isHidden, upload } from "./uploads.js";

const part = document.getElementById("sources");
const form = part.closest("form");
const list = document.getElementById("uploads");
const words = part.dataset;
const finish = form.querySelector(".finish button");
const LONG_TEXT = 50000;

// Each returns a function that runs tasks in turn.
function queue() {
  let last = Promise.resolve();
  return (task) => (last = last.then(task).catch(reportError));
}
const [inUploadTurn, inPreviewTurn] = [queue(), queue()];
const stoppers = new WeakMap();
let uploading = 0;

function post(action, values) {
  const body = new URLSearchParams([["csrf", form.elements.csrf.value], ...values]);
  return fetch(`${words.uploads}/${action}`, { method: "POST", body });
}

function showFault(item, message) {
  const fault = item.querySelector(":scope > [role=alert]");
  fault.append(element("span", { textContent: message }), " ");
  fault.hidden = false;
}

async function preview(item) {
  if (!item.isConnected || stoppers.has(item)) return;
  const [bar, place] = [item.querySelector("progress"), item.querySelector("[data-preview]")];
  const { source } = item.dataset;
  const chosen = [...new FormData(form)].filter(([name]) => name === "language" || name.endsWith(`:${source}`));
  bar.removeAttribute("value");
  bar.hidden = false;
  try {
    const answer = await post("preview", [...chosen, source ? ["source", source] : ["urls", form.elements.urls.value]]);
    const html = await answer.text();
    const focused = place.contains(document.activeElement) ? document.activeElement : null;
    const controls = () => [...place.querySelectorAll("[name]")];
    const at = controls().indexOf(focused);
    if (answer.ok) place.innerHTML = html;
    else place.replaceChildren(new DOMParser().parseFromString(html, "text/html").getElementById("problem") ?? words.broken);
    controls()[at]?.focus();
  } catch {
    place.replaceChildren(words.broken);
  }
  bar.hidden = true;
}

// Of hundreds of files, only those that are looked at are read.
const watcher = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    if (!isIntersecting) continue;
    watcher.unobserve(target);
    inPreviewTurn(() => preview(target));
  }
}, { rootMargin: "600px" });

function newItem(name) {
  const item = document.getElementById("source").content.firstElementChild.cloneNode(true);
  item.querySelector("h3 bdi").textContent = name;
  list.append(item);
  return item;
}

// All the files of one source: a single file, or those of a folder.
async function send(item, files) {
  const [bar, { signal }] = [item.querySelector("progress"), stoppers.get(item)];
  let sent = 0;
  bar.max = files.reduce((sum, { file }) => sum + file.size, 1);
  for (const { name, file } of files) {
    if (signal.aborted) break;
    try {
      if (file.size > Number(words.largest)) throw new Error(words.tooLarge);
      const onProgress = (done) => (bar.value = sent + done);
      item.dataset.source = (await upload(words.uploads, file, { name, onProgress, signal })).source;
    } catch (error) {
      showFault(item, `${name}: ${error.message || words.broken}`);
    }
    sent += file.size;
  }
  stoppers.delete(item);
  const { source } = item.dataset;
  bar.hidden = !source;
  if (source && signal.aborted) await post("remove", [["source", source]]);
  else if (source) {
    for (const other of [...list.children]) if (other !== item && other.dataset.source === source) other.remove();
    watcher.observe(item);
  }
}

// Two files from different folders may have one name, and the second must not replace the first.
function unusedName(name, isFolder) {
  const folded = (text) => decodeName(text).normalize().toLowerCase();
  const used = new Set([...list.querySelectorAll("h3 bdi")].map((shown) => folded(shown.textContent)));
  const ending = isFolder ? "" : name.match(/(\.\w+(\.(gz|bz2|xz))?)?$/i)[0];
  const stem = name.slice(0, name.length - ending.length);
  let unused = name;
  for (let number = 2; used.has(folded(unused)); number++) unused = `${stem} (${number})${ending}`;
  return unused;
}

// The server writes a character that some system forbids as in a URL.
const decodeName = (name) => name.replace(/%([0-9A-F]{2})/g, (_, code) => String.fromCharCode(parseInt(code, 16)));

function take(files) {
  const shown = files.filter(({ name }) => !isHidden(name));
  document.getElementById("left-out").textContent = shown.length || !files.length ? "" : words.hidden;
  const sources = new Map();
  for (const each of shown) {
    const source = each.name.includes("/") ? each.name.split("/")[0] : each;
    if (!sources.has(source)) sources.set(source, []);
    sources.get(source).push(each);
  }
  for (const group of sources.values()) {
    const [top, inner] = group[0].name.split("/");
    const unused = unusedName(top, inner !== undefined);
    const own = group.map(({ name, file }) => ({ name: unused + name.slice(top.length), file }));
    const item = newItem(unused);
    stoppers.set(item, new AbortController());
    uploading += 1;
    inUploadTurn(() => send(item, own).finally(() => (uploading -= 1)));
  }
}

part.addEventListener("change", ({ target }) => {
  if (target.type === "file") {
    take([...target.files].map((file) => ({ name: file.webkitRelativePath || file.name, file })));
    target.value = "";
    return;
  }
  // With no sheet ticked, all would be read.
  if (target.closest("[data-at-least-one]:not(:has(:checked))")) target.checked = true;
  else inPreviewTurn(() => preview(target.closest(".upload")));
});

list.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-remove]")) return;
  const item = target.closest(".upload");
  if (stoppers.has(item)) stoppers.get(item).abort();
  else if (item.dataset.source) inUploadTurn(() => post("remove", [["source", item.dataset.source]]));
  (item.nextElementSibling?.querySelector("[data-remove]") ?? part.querySelector("[type=file]")).focus();
  item.remove();
});

// The whole page takes a drop: otherwise a near miss would have the browser open the file.
for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, async (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    part.classList.toggle("over", kind === "dragover");
    if (kind === "drop") take(await droppedFiles(event.dataTransfer));
  });
}

document.getElementById("preview-urls").addEventListener("click", () => {
  const pages = document.getElementById("pages");
  pages.hidden = !form.elements.urls.value.trim();
  if (pages.hidden) form.elements.urls.focus();
  else preview(pages);
});

// The language's letters decide between old encodings.
form.addEventListener("language", () => {
  for (const item of list.children) if (item.dataset.source) watcher.observe(item);
});

// Enter in a box must not build a corpus that is half described.
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("input:not([type=file])")) event.preventDefault();
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const text = form.elements.text;
  if (text.value.length > LONG_TEXT) {
    const name = `Pasted text ${new Date().toISOString().slice(0, 19).replace("T", " ").replaceAll(":", ".")}.txt`;
    take([{ name, file: new Blob(["\ufeff", text.value]) }]);
    text.value = "";
  }
  const [label, faults] = [finish.textContent, () => list.querySelectorAll(".upload > [role=alert] span")];
  const known = faults().length;
  finish.disabled = true;
  if (uploading) finish.textContent = finish.dataset.waiting;
  inUploadTurn(() => {
    // A file that failed meanwhile must be seen before the rest is built.
    if (faults().length === known) return form.submit();
    Object.assign(finish, { disabled: false, textContent: label });
    faults()[known]?.scrollIntoView({ block: "center" });
  });
});
window.addEventListener("pageshow", () => (finish.disabled = false));
window.addEventListener("beforeunload", (event) => uploading && event.preventDefault());

for (const item of list.children) watcher.observe(item);
