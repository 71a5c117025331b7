"use strict";

const all = (selector) => [...document.querySelectorAll(selector)];

// A link leads to its lemma or step even if that is folded or filtered away.
function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (!target) return;
  if (target.closest(".fine")) document.getElementById("filter").checked = false;
  for (let node = target; node; node = node.parentElement) {
    if (node.tagName === "DETAILS") node.open = true;
  }
  target.scrollIntoView();
}
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (link) reveal(link.getAttribute("href"));
});
addEventListener("hashchange", () => reveal(location.hash));
reveal(location.hash);

for (const button of all("button[data-open]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    for (const lemma of all(".lemma")) lemma.open = button.dataset.open === "true";
  });
}

for (const card of all(".card")) {
  const light = (on) => () => {
    for (const arrow of all(`[data-ends~="${card.dataset.node}"]`)) arrow.classList.toggle("lit", on);
  };
  for (const name of ["mouseenter", "focusin"]) card.addEventListener(name, light(true));
  for (const name of ["mouseleave", "focusout"]) card.addEventListener(name, light(false));
}

// Paper cannot be unfolded. Certificates are printed only if the reader opened them.
let folded = [];
addEventListener("beforeprint", () => {
  folded = all("details:not([open])").filter((details) => !details.matches(".step > *"));
  for (const details of folded) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of folded) details.open = false;
});
