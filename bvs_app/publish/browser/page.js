// What every published file has: its packed parts, its address, the glossary and the two themes.

async function unpacked(name) {
  const bytes = Uint8Array.from(atob(document.getElementById(`part-${name}`).textContent), one => one.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

const parts = new Map();

function part(name) {
  if (!parts.has(name)) parts.set(name, unpacked(name).then(JSON.parse));
  return parts.get(name);
}

document.head.append(element("script", { text: await unpacked("plotly") }));
const contents = await part("contents");
document.getElementById("opening").remove();

const button = (text, onclick, className = "") => element("button", { type: "button", onclick, className }, text);
const box = (tone, text) => element("div", { className: `box ${tone}` }, text);

let address = new URLSearchParams(location.hash.slice(1));

// A sandboxed frame may refuse a new address, and the page then works without.
function setAddress(parameters, isNewPage = false) {
  address = new URLSearchParams(parameters);
  try {
    history[isNewPage ? "pushState" : "replaceState"](null, "", `${location.href.split("#")[0]}#${address}`);
  } catch {}
}

function followAddress(open) {
  addEventListener("hashchange", () => {
    address = new URLSearchParams(location.hash.slice(1));
    open();
  });
  open();
}

function definitions(terms) {
  const pairs = terms.map(term => [element("dt", {}, term), element("dd", {}, contents.glossary[term])]);
  return element("dl", {}, ...pairs.flat());
}

function glossaryButton() {
  const dialog = element("dialog", { ariaLabel: "Glossary" });
  const top = element("div", { className: "buttons spread" }, element("h2", {}, "Glossary"));
  top.append(button("Close", () => dialog.close()));
  dialog.append(top, definitions(Object.keys(contents.glossary)));
  dialog.onclick = ({ target, clientX }) => {
    const { left, right } = dialog.getBoundingClientRect();
    if (target === dialog && (clientX < left || clientX > right)) dialog.close();
  };
  document.body.append(dialog);
  return button("Glossary", () => dialog.showModal(), "quiet");
}

const charts = new Set();

function themeButton() {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const set = isDark => {
    dataset.theme = isDark ? "dark" : "light";
    made.textContent = isDark ? "Light" : "Dark";
    made.ariaLabel = `${made.textContent} theme`;
    for (const chart of charts) chart.draw();
  };
  const made = button("", () => set(dataset.theme !== "dark"), "quiet");
  (system.onchange = () => set(system.matches))();
  return made;
}

