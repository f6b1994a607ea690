// data-live: an element, with an id, that is kept as the server has it until it loses the attribute.
// Only what differs is changed, so that the focus stays and a screen reader is not told it all again.

const PAUSE = 1000;

function update(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  const isAlike = old.nodeType === Node.ELEMENT_NODE && old.nodeName === fresh.nodeName;
  if (!isAlike) return old.replaceWith(fresh);
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) old.setAttribute(name, value);
  const [had, has] = [[...old.childNodes], [...fresh.childNodes]];
  if (had.length === has.length) had.forEach((child, at) => update(child, has[at]));
  else old.replaceChildren(...has);
}

async function refresh(address, elements) {
  const answer = await fetch(address || location.href);
  if (answer.redirected && !address) return location.replace(answer.url);
  if (answer.status >= 500) return;
  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  for (const old of elements) {
    const fresh = page.getElementById(old.id);
    if (fresh) update(old, fresh.cloneNode(true)); // One live element may lie within another.
    else old.removeAttribute("data-live");
  }
}

async function follow() {
  const live = [...document.querySelectorAll("[data-live]")];
  if (!live.length) return;
  // The attribute may name a lighter page that has the same element.
  const addresses = document.hidden ? [] : [...new Set(live.map((each) => each.dataset.live))];
  // A request fails while the server is being restarted. The job goes on without it.
  await Promise.allSettled(addresses.map((address) => refresh(address, live.filter((each) => each.dataset.live === address))));
  setTimeout(follow, PAUSE);
}

setTimeout(follow, PAUSE / 2);
