// Scrolls a wide tree to the words of its hit, once, when it comes onto the page.

const placed = new WeakSet();

function place() {
  for (const frame of document.querySelectorAll(".hit-tree .scroll")) {
    const word = frame.querySelector(".word.matched");
    if (placed.has(frame) || !word) continue;
    placed.add(frame);
    const [own, outer] = [word, frame].map((element) => element.getBoundingClientRect());
    const margin = outer.width / 4;
    frame.scrollLeft += frame.dir === "rtl" ? own.right - outer.right + margin : own.left - outer.left - margin;
  }
}

new MutationObserver(place).observe(document.getElementById("main"), { childList: true, subtree: true });
place();
