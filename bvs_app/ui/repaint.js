// Moves the bars, lines and markers of a chart that Plotly has drawn, and leaves its axes and legend alone.
// That takes a tenth of the time of `Plotly.react`, which is what lets a chart keep up with a slider.

const axisNames = layout => [...new Set(["xaxis", "yaxis", ...Object.keys(layout).filter(name => /^[xy]axis\d+$/.test(name))])];

function numbers(values) {
  if (!values?.bdata) return values;
  const bytes = Uint8Array.from(atob(values.bdata), character => character.charCodeAt(0));
  const kind = { f: "Float", i: "Int", u: "Uint" }[values.dtype[0]];
  return new window[`${kind}${8 * values.dtype[1]}Array`](bytes.buffer);
}

// All that `repaint` cannot change, as text; null for a figure that it cannot paint.
function scaffoldOf({ data, layout }) {
  const isPlain = axis => axis?.range && !axis.domain && axis.type !== "log";
  const isKnown = ({ type, orientation, width, text }) => (type === "bar" ? width && !orientation : type === "scatter" && !text);
  if (!axisNames(layout).every(name => isPlain(layout[name])) || !data.every(isKnown)) return null;
  const { annotations = [], yaxis, ...rest } = layout;
  const isUnmarked = yaxis.showticklabels === false && yaxis.showgrid === false;
  const traces = data.map(({ type, name, mode, showlegend, fill, line, marker, x }) => {
    const [{ size, ...style }, count] = [marker ?? {}, numbers(x).length];
    return [type, name, mode, showlegend, fill, line, style, mode === "lines" ? Math.sign(count) : count];
  });
  const places = annotations.map(({ text, ...place }) => place);
  return JSON.stringify([rest, isUnmarked ? { ...yaxis, range: null } : yaxis, places, traces]);
}

function paintBars(group, { x, y, width }, across, up) {
  group.querySelectorAll(".point path").forEach((bar, at) => {
    bar.setAttribute("d", `M${across(x[at] - width / 2)},${up(0)}V${up(y[at])}H${across(x[at] + width / 2)}V${up(0)}Z`);
  });
}

function paintLine(group, { x, y, fill }, across, up) {
  const runs = [[]];
  y.forEach((height, at) => (Number.isFinite(height) ? runs.at(-1).push(`${across(x[at])},${up(height)}`) : runs.push([])));
  const paths = runs.filter(run => run.length).map(run => `M${run.join("L")}`);
  const closing = fill === "toself" ? "Z" : `V${up(0)}H${across(x[0])}Z`;
  group.querySelectorAll(".js-line").forEach((line, at) => line.setAttribute("d", at ? "M0,0" : paths.join("")));
  group.querySelector(".js-fill")?.setAttribute("d", paths.map(path => path + closing).join(""));
}

function paintMarkers(group, { x, y, marker }, across, up) {
  const sizes = numbers(marker?.size);
  group.querySelectorAll("path.point").forEach((point, at) => {
    point.setAttribute("transform", `translate(${across(x[at])},${up(y[at])})`);
    const r = sizes?.[at] / 2; // only circles vary in size
    if (r >= 0) point.setAttribute("d", `M${r},0A${r},${r} 0 1,1 0,-${r}A${r},${r} 0 0,1 ${r},0Z`);
  });
}

// The figure must have the scaffold of the one that was drawn. False if a trace is missing, as a hidden one is.
function repaint(plot, { data, layout }) {
  const area = plot.querySelector(".nsewdrag");
  const bars = [...plot.querySelectorAll(".cartesianlayer .barlayer .trace")];
  const groups = data.map(({ type, uid }) => (type === "bar" ? bars.shift() : plot.querySelector(`.cartesianlayer .trace${uid}`)));
  if (!area || groups.some((group, at) => !group && data[at].mode)) return false;
  if (data.some(({ type }, at) => type === "bar" && !groups[at])) return false;

  const scale = (letter, id, length) => {
    const name = `${letter}axis${id?.slice(1) ?? ""}`;
    const [low, high] = (layout[name].fixedrange ? layout : plot.layout)[name].range; // the visitor may have zoomed
    const share = value => (letter === "x" ? value - low : high - value) / (high - low);
    return value => Math.round(100 * length * share(value)) / 100;
  };
  data.forEach((trace, at) => {
    const parts = [groups[at], { ...trace, x: numbers(trace.x), y: numbers(trace.y) }];
    parts.push(scale("x", trace.xaxis, area.getAttribute("width")), scale("y", trace.yaxis, area.getAttribute("height")));
    if (trace.type === "bar") paintBars(...parts);
    if (trace.mode?.includes("lines")) paintLine(...parts);
    if (trace.mode?.includes("markers")) paintMarkers(...parts);
  });
  const labels = (layout.annotations ?? []).map(({ text }, at) => [`annotations[${at}].text`, text]);
  const changed = labels.filter(([, text], at) => text !== plot.layout.annotations[at].text);
  // A new label makes Plotly draw the traces again, so it needs the new ones, and their range.
  plot.data = data;
  const range = layout.yaxis.fixedrange ? { "yaxis.range": layout.yaxis.range } : {};
  if (changed.length) Plotly.relayout(plot, { ...Object.fromEntries(changed), ...range });
  return true;
}

