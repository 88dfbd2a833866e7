// Draws the frame of the stop under a slider's thumb, for as long as the page shows another.
//
// The sliders are Streamlit's own, which report nothing until they are let go. So this watches their thumbs,
// asks the frame route, and hands each figure to its chart. The page's rerun on release ends the preview.
// It follows element.js, as one module.

const MOST_IN_FLIGHT = 2; // one being computed and one waiting, so that the server is never idle
const STOPS_AHEAD = 4;
const PATIENCE = 350; // milliseconds for which a chart may be behind without saying so
const ARROWS = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"];
const [OVERTAKEN, REFUSED, TOO_SLOW] = [204, 400, 422];
const NO_FRAME = {
  [REFUSED]: "There is no result here. Let go to read why.",
  [TOO_SLOW]: "Too slow to follow. The charts catch up when you let go.",
};

let page; // what the latest run said: its link, sliders, charts and texts
let anchor; // that run's element, which is gone on a page that does not follow
let routeIsThere = true;
let held; // the key of the slider that is under a finger, the mouse or an arrow key
let drag;
const touched = new Set();

const boxOf = key => document.getElementsByClassName(`st-key-${key.replace(/[^\w-]/g, "-")}`)[0];
const inputOf = key => boxOf(key)?.querySelector("input[type=range]");
const placeOf = key => page.sliders[key]?.labels.indexOf(inputOf(key)?.ariaValueText) ?? -1;
const stopAt = (key, place) => (page.sliders[key].stops ?? page.sliders[key].labels)[place];
const isMoved = key => placeOf(key) >= 0 && page.sliders[key].labels[placeOf(key)] !== page.sliders[key].shown;

function linkAtThumbs() {
  const moved = [...touched].filter(isMoved).map(key => [page.sliders[key].parameter, stopAt(key, placeOf(key))]);
  return { ...page.link, ...Object.fromEntries(moved) };
}

// Into the text that React made, which it may then update as usual.
function write(texts) {
  for (const [key, text] of Object.entries(texts)) {
    const paragraph = boxOf(key)?.querySelector("p");
    const node = paragraph && document.createTreeWalker(paragraph, NodeFilter.SHOW_TEXT).nextNode();
    if (node && node.nodeValue !== text) node.nodeValue = text;
  }
}

const waiting = () => document.querySelectorAll('[class*="st-key-waits_"]');

function fade(elements, isBehind) {
  for (const element of elements) element?.toggleAttribute("data-behind", isBehind);
}

function tell(plot, detail) {
  plot.dispatchEvent(new CustomEvent("preview", { detail }));
}

class Drag {
  answers = new Map(); // by link: a frame, or the status of a refusal
  inFlight = new Set();
  visited = []; // the links that the thumb has passed since the one on screen; last, the present one
  looksAhead = true;
  direction = 0;

  constructor() {
    this.start = page.link;
    const plots = [...document.querySelectorAll("[data-chart]")].filter(plot => page.charts.includes(plot.dataset.chart));
    this.plots = plots.filter(plot => isInView(plot));
    this.outOfView = plots.filter(plot => !this.plots.includes(plot));
    this.mainPlot = this.plots.find(plot => plot.dataset.chart !== "prior_shape");
  }

  get wanted() {
    return this.visited.at(-1);
  }

  moveTo(link) {
    if (!this.wanted) {
      fade(waiting(), true);
      for (const plot of this.outOfView) tell(plot, { behind: true });
    }
    if (JSON.stringify(link) !== this.wanted) this.visited.push(JSON.stringify(link));
    this.steer();
    this.update();
  }

  steer() {
    const place = held ? placeOf(held) : this.place;
    this.direction = Math.sign(place - this.place) || this.direction;
    this.place = place;
  }

  update() {
    if (drag !== this) return;
    this.ask(); // first, so that the server works while the browser draws
    if (this.wanted) this.show();
  }

  stopsAhead() {
    if (!held || placeOf(held) < 0 || !this.looksAhead) return [];
    const steps = Array.from({ length: STOPS_AHEAD }, (_, step) => step + 1);
    const offsets = this.direction ? steps.map(step => step * this.direction) : steps.flatMap(step => [step, -step]);
    const [link, { parameter }] = [linkAtThumbs(), page.sliders[held]];
    const stops = offsets.map(offset => stopAt(held, placeOf(held) + offset)).filter(stop => stop !== undefined);
    return stops.map(stop => JSON.stringify({ ...link, [parameter]: stop }));
  }

  ask() {
    const isNew = link => link && !this.answers.has(link) && !this.inFlight.has(link);
    if (isNew(this.wanted)) {
      if (this.inFlight.size < MOST_IN_FLIGHT) this.request(this.wanted, false);
    } else if (!this.inFlight.size) {
      const next = this.stopsAhead().find(isNew);
      if (next) this.request(next, true);
    }
  }

  // Not `fetch`, whose answer comes in several tasks, each of which would wait behind a redraw of the slider.
  request(link, ahead) {
    const request = new XMLHttpRequest();
    // Beside the page as it was first opened, which is where Streamlit's own routes are.
    request.open("POST", new URL(page.route, performance.getEntriesByType("navigation")[0]?.name));
    request.setRequestHeader("X-Visitor", page.secret);
    request.responseType = "json";
    request.onloadend = () => {
      this.inFlight.delete(link);
      this.takeIn(link, ahead, request);
      this.update();
    };
    this.inFlight.add(link);
    const charts = this.plots.map(plot => plot.dataset.chart);
    request.send(JSON.stringify({ link: JSON.parse(link), start: this.start, charts, ahead }));
  }

  takeIn(link, ahead, { status, response }) {
    if (status === TOO_SLOW || (status === OVERTAKEN && ahead)) this.looksAhead = false;
    if (response?.charts) this.answers.set(link, response);
    else if (status in NO_FRAME) this.answers.set(link, status);
    else if (status !== OVERTAKEN) {
      routeIsThere = false; // until the next run
      follow();
    }
  }

  // The latest stop that has a frame, and never one that the thumb had passed before the one on screen.
  show() {
    const latest = this.visited.findLastIndex(link => this.answers.get(link)?.charts);
    if (latest >= 0) this.visited.splice(0, latest);
    const frame = this.answers.get(this.visited[0]);
    if (frame?.charts) write(frame.texts);
    if (frame?.charts && frame !== this.frame) {
      this.frame = frame;
      this.say(false, frame.note, frame.charts);
    }
    const refusal = NO_FRAME[this.answers.get(this.wanted)];
    if (refusal) this.say(true, refusal);
    else if (frame?.charts && this.visited.length === 1) this.say(false, frame.note);
    else this.timer ??= setTimeout(() => this.say(true, "Catching up…"), PATIENCE);
  }

  say(behind, note, figures) {
    clearTimeout(this.timer);
    this.timer = undefined;
    fade(Object.keys(page.texts).map(boxOf), behind);
    for (const plot of this.plots) {
      tell(plot, { figure: figures?.[plot.dataset.chart], behind, note: plot === this.mainPlot ? note : "" });
    }
  }

  end() {
    clearTimeout(this.timer);
    fade([...waiting(), ...Object.keys(page.texts).map(boxOf)], false);
    if (anchor.isConnected && this.frame) write(page.texts);
    for (const plot of [...this.plots, ...this.outOfView]) tell(plot, null);
  }
}

function follow() {
  const moved = [...touched].some(isMoved);
  if (!routeIsThere || !anchor.isConnected || !(held || moved)) {
    drag?.end();
    drag = undefined;
    return;
  }
  drag ??= new Drag();
  if (moved || drag.wanted) drag.moveTo(linkAtThumbs());
  else drag.update();
}

const thumbs = new MutationObserver(follow);

function grab(event) {
  if (!anchor.isConnected) return;
  const group = event.target.closest?.("[role=group]");
  const key = Object.keys(page.sliders).find(key => group?.contains(inputOf(key) ?? null));
  // After any other action, it is the server that moves the thumbs.
  for (const other of touched) if (other !== key && !isMoved(other)) touched.delete(other);
  if (!key || event.key === "Tab") return;
  held = key;
  touched.add(key);
  thumbs.observe(inputOf(key), { attributeFilter: ["aria-valuetext"] });
  follow();
  if (event.repeat && ARROWS.includes(event.key)) holdBack(event);
}

let heldBack;

// Streamlit would rerun at each repeat of a held key. Without it, the browser still moves the thumb.
function holdBack(event) {
  event.stopPropagation();
  heldBack = event.target;
}

function letGo() {
  const thumb = heldBack;
  heldBack = undefined;
  // A click on the thumb is what makes Streamlit take the value that was held back.
  for (const type of thumb ? ["pointerdown", "pointerup"] : []) {
    const { x, y } = thumb.getBoundingClientRect();
    thumb.dispatchEvent(new PointerEvent(type, { bubbles: true, clientX: x, clientY: y, pointerType: "mouse" }));
  }
  held = undefined;
  if (drag) follow();
}

for (const type of ["pointerdown", "keydown"]) addEventListener(type, grab, true);
for (const type of ["pointerup", "pointercancel", "keyup"]) addEventListener(type, letGo, true);
addEventListener("blur", letGo);

export default function ({ parentElement, data }) {
  [page, anchor, routeIsThere] = [data, parentElement, true];
  follow();
  return () => parentElement.isConnected || follow();
}
