// Sends files to the server, each as the body of a request, so that neither side holds it in memory.

// Resolves to the server's answer, or rejects with its message, which is empty if there was none.
export function upload(address, file, { name = file.name, onProgress, signal } = {}) {
  return new Promise((resolve, reject) => {
    const url = new URL(address, location.href);
    url.searchParams.set("name", name);
    const request = new XMLHttpRequest();
    request.open("PUT", url);
    request.responseType = "json";
    request.setRequestHeader("X-CSRF-Token", document.querySelector("[name=csrf]").value);
    request.upload.onprogress = (event) => onProgress?.(event.loaded);
    request.onloadend = () => {
      if (request.status === 200) resolve(request.response);
      else reject(new Error(request.response?.error ?? ""));
    };
    signal?.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}

// A placeholder for a file in iCloud is sent, so that the preview says what is missing.
export const isHidden = (name) =>
  name.split("/").some((part) => /^(\.(?![^_].*\.icloud$)|~\$|(__MACOSX|Thumbs\.db|desktop\.ini|Icon\r|\$RECYCLE\.BIN|System Volume Information)$)/.test(part));

// The files that were dropped, those in folders too, each as { name, file }.
export async function droppedFiles(transfer) {
  // Taken at once: the list is emptied when the event is over.
  const items = [...transfer.items].filter((item) => item.kind === "file");
  const found = items.map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesIn(entry) : [{ name: file.name, file }];
  });
  return (await Promise.all(found)).flat();
}

async function filesIn(entry) {
  if (entry.isFile) {
    return [{ name: entry.fullPath.slice(1), file: await new Promise(entry.file.bind(entry)) }];
  }
  const [reader, files] = [entry.createReader(), []];
  for (let batch; (batch = await new Promise(reader.readEntries.bind(reader))).length; ) {
    for (const inner of batch) if (!isHidden(inner.name)) files.push(...(await filesIn(inner)));
  }
  return files;
}
