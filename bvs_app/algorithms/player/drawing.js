// What the three stages draw with. All text goes in through textContent, since it can hold users' names.

const LEFT = 40;
// The plots of a stage's lower row: their height, and where their values begin and end.
const [HEIGHT, BASE, TOP] = [190, 154, 10];

function html(parent, tag, className = "", text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

function set(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

function draw(parent, tag, attributes = {}) {
  return parent.appendChild(set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes));
}

function write(parent, text, x, y, anchor = "middle", attributes = {}) {
  const node = draw(parent, "text", { x, y, "text-anchor": anchor, "dominant-baseline": "central", ...attributes });
  node.textContent = text;
  return node;
}

const scale = (low, high, from, to) => (value) => from + ((value - low) / (high - low || 1)) * (to - from);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const figure = (value, digits = 6) => String(Number(value.toPrecision(digits))).replace("-", "−");
const path = (points) => points.map(([x, y], at) => `${at ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");

function extent(values, room = 0) {
  return [values.reduce((a, b) => Math.min(a, b)) - room, values.reduce((a, b) => Math.max(a, b)) + room];
}

// Both ends of a long name are kept, since names often differ only in the last letters.
function shortened(name, most) {
  const tail = Math.round(most / 3);
  return name.length > most ? `${name.slice(0, most - tail - 1)}…${name.slice(-tail)}` : name;
}

function ticks(low, high, most = 4) {
  const rough = (high - low || 1) / most;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((lead) => lead * decade >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => (first + at) * step);
}

// The four panels of a stage. All are made before any is measured, since that settles their widths.
function panels(stage, titles) {
  return titles.map((title) => {
    const box = html(stage, "section");
    return { box, title: html(box, "h3", "", title) };
  });
}

function canvas({ box, title }, height) {
  const width = box.clientWidth;
  const svg = draw(box, "svg", { width, height, role: "img", "aria-label": title.textContent });
  return { svg, width, height };
}

// `labels` are pairs of a text and its x.
function xAxis({ svg, width, height }, title, labels) {
  for (const [text, x] of labels) write(svg, text, x, height - 24);
  write(svg, title, width / 2, height - 8);
}

function yAxis({ svg, width }, y, values) {
  for (const value of values) {
    draw(svg, "line", { x1: LEFT, x2: width, y1: y(value), y2: y(value), class: "rule" });
    write(svg, figure(value), LEFT - 5, y(value), "end");
  }
}

// A column for each variable. `foot` is the height that their names take.
function columns(animation, width) {
  const band = (width - LEFT) / animation.names.length;
  const letters = Math.max(...animation.names.map((name) => name.length));
  const upright = letters * 7 + 3 > band;
  const foot = (upright ? Math.min(letters, 11) * 7 + 8 : 18) + 10;
  const middle = (at) => LEFT + (at + 0.5) * band;
  function label(svg, top) {
    animation.names.forEach((name, at) => {
      const x = middle(at);
      if (animation.truth && animation.effects[at]) {
        draw(svg, "path", { d: `M${x} ${top + 2}l4.5 4.5-4.5 4.5-4.5-4.5z`, fill: animation.colours.truth, class: "truth" });
      }
      const turned = { transform: `rotate(-90 ${x} ${top + 14})`, style: `font-size:${Math.min(13, band + 1)}px` };
      const text = upright ? write(svg, shortened(name, 11), x, top + 14, "end", turned) : write(svg, name, x, top + 20);
      draw(text, "title").textContent = name;
    });
  }
  return { band, foot, middle, label, bar: Math.min(band * 0.68, 46) };
}

// A bar for each variable. Returns what moves them to new values.
function bars(svg, animation, { middle, bar }, y) {
  const rects = animation.names.map((_, at) =>
    draw(svg, "rect", { x: middle(at) - bar / 2, width: bar, fill: animation.colours.prior, class: "glides" }),
  );
  return (values) =>
    rects.forEach((rect, at) => {
      const end = y(values?.[at] ?? 0);
      set(rect, { y: Math.min(end, y(0)), height: Math.abs(end - y(0)) });
    });
}

// A line that grows as the animation plays. Returns what draws its first points.
function growing(svg, points, colour, attributes = {}) {
  const line = draw(svg, "path", { fill: "none", stroke: colour, "stroke-width": 2, ...attributes });
  const head = draw(svg, "circle", { r: 3, fill: colour });
  return (count) => {
    const [cx, cy] = points[Math.max(count - 1, 0)];
    set(line, { d: path(points.slice(0, count)) });
    set(head, { cx, cy, visibility: count ? "visible" : "hidden" });
  };
}

const truthKey = (animation) => (animation.truth && animation.effects.includes(true) ? " · ◆ true effect" : "");
