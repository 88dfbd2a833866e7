// Draws a Plotly figure in the page's theme, and each later one over it. While a slider is dragged, its
// frames come as "preview" events from dragging.js, and stand in for the page's own figure.
// The dashboard and a published file share this. It follows repaint.js, as one module.

const FULL_SCREEN_ICON = {
  width: 16,
  height: 16,
  path: "M1 1h5v2H3v3H1zM10 1h5v5h-2V3h-3zM1 10h2v3h3v2H1zM13 10h2v5h-5v-2h3z",
};
const SVG_ICON = {
  svg: `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16" overflow="visible">
    <text x="8" y="12" font-size="11" text-anchor="middle" style="fill: var(--st-text-color); opacity: 0.7">SVG</text></svg>`,
};

let revision = 0; // or Plotly could skip a figure that it has drawn before, and that has since been repainted

function template(plot) {
  const { color, backgroundColor, fontFamily } = getComputedStyle(plot);
  const faded = opacity => `rgba(${color.match(/[\d.]+/g).slice(0, 3)},${opacity})`;
  const axis = { gridcolor: faded(0.12), zerolinecolor: faded(0.2), tickcolor: faded(0.12), automargin: true };
  return {
    layout: {
      font: { color: faded(0.88), family: fontFamily },
      paper_bgcolor: backgroundColor,
      plot_bgcolor: backgroundColor,
      xaxis: { ...axis, showgrid: false, zeroline: false },
      yaxis: axis,
      margin: { l: 0, r: 0 },
      legend: { font: { color }, valign: "top" },
      hoverlabel: { bgcolor: backgroundColor, bordercolor: faded(0.2), font: { color, family: fontFamily } },
      modebar: { bgcolor: backgroundColor, color: faded(0.55), activecolor: color },
    },
  };
}

// An axis keeps the visitor's zoom for as long as the figures give it the same title and range.
function keepZoom(layout, last, shown) {
  const scale = axis => JSON.stringify([axis?.title?.text, axis?.range]);
  for (const name of axisNames(layout)) {
    const axis = layout[name];
    if (axis?.range && scale(axis) === scale(last[name]) && !shown[name].autorange) axis.range = shown[name].range;
  }
}

// Without `reset`, there are no tools for zooming.
function toolbar(filename, reset) {
  const svg = {
    name: "Download plot as an SVG",
    icon: SVG_ICON,
    click: plot => Plotly.downloadImage(plot, { format: "svg", filename }),
  };
  const fullScreen = {
    name: "Full screen",
    icon: FULL_SCREEN_ICON,
    click: plot => (document.fullscreenElement ? document.exitFullscreen() : plot.requestFullscreen()),
  };
  return {
    modeBarButtons: [
      ["toImage", svg],
      ...(reset ? [["zoom2d", "pan2d", { name: "Reset axes", icon: Plotly.Icons.home, click: reset }]] : []),
      ...(document.fullscreenEnabled ? [[fullScreen]] : []),
    ],
    toImageButtonOptions: { filename, scale: 2 },
  };
}

class Chart {
  constructor(parent, data) {
    this.plot = parent.appendChild(document.createElement("div"));
    this.plot.role = "figure";
    this.plot.dataset.chart = data.name;
    Object.assign(this.plot.style, {
      height: "100%",
      overflow: "hidden",
      color: "var(--st-text-color)",
      background: "var(--st-background-color)",
      fontFamily: "var(--st-font)",
    });
    parent.style.position = "relative";
    this.note = parent.appendChild(document.createElement("div"));
    Object.assign(this.note, { role: "status", className: "chart-note" });
    this.plot.addEventListener("preview", ({ detail }) => this.showPreview(detail));
    // On a phone the toolbar would hide the legend, and a swipe must scroll the page and not zoom the chart.
    this.isOnPhone = matchMedia("(max-width: 768px)").matches;
    // The same objects each time, or Plotly would start afresh.
    [this.fixed, this.zoomable] = [undefined, () => this.reset()].map(reset => ({
      displaylogo: false,
      doubleClick: false,
      ...(data.toolbar && !this.isOnPhone ? toolbar(data.name, reset) : { displayModeBar: false }),
    }));
    this.sizes = new ResizeObserver(() => this.draw());
    this.sizes.observe(this.plot);
  }

  show(data, report) {
    this.data = data;
    this.report = report;
    this.plot.ariaLabel = data.description;
    this.draw();
  }

  showPreview(preview) {
    this.preview = preview ? (preview.figure ?? this.preview) : undefined;
    this.plot.toggleAttribute("data-behind", Boolean(preview?.behind));
    if (this.note.textContent !== (preview?.note ?? "")) this.note.textContent = preview?.note ?? "";
    if (!this.isDrawn) this.draw();
  }

  // A repaint will do for a preview, but Plotly's hover labels know nothing of it.
  get isDrawn() {
    return this.preview ? this.figure === this.preview : this.figure === this.data.figure && !this.isRepainted;
  }

  draw() {
    const { plot, data } = this;
    if (!plot.isConnected) return;
    const text = this.preview ?? data.figure;
    const fresh = this.isDrawn ? null : JSON.parse(text);
    fresh?.data.forEach((trace, at) => (trace.uid = `t${at}`));
    const scaffold = fresh ? this.preview && scaffoldOf(fresh) : this.scaffold;
    if (fresh && scaffold && scaffold === this.scaffold && repaint(plot, fresh)) {
      [this.figure, this.isRepainted] = [text, true];
      return;
    }
    this.least = fresh?.layout.height ?? this.least;
    plot.style.height = data.fill ? `max(${this.least}px, ${data.fill})` : "100%";
    const look = { width: plot.clientWidth, height: plot.clientHeight, template: template(plot) };
    if (!look.width || (!fresh && JSON.stringify(look) === this.look)) return;
    const first = !plot.data;
    // Through a change of size or theme, a chart keeps what the visitor has zoomed, hidden or scrubbed.
    const figure = fresh ? this.takeIn(fresh) : plot;
    [this.figure, this.scaffold, this.look, this.isRepainted] = [text, scaffold, JSON.stringify(look), false];
    Plotly.react(plot, figure.data, { ...figure.layout, ...look, datarevision: ++revision }, this.config);
    if (first) plot.on("plotly_doubleclick", () => this.reset());
    if (first) plot.on("plotly_beforehover", () => !this.preview);
    if (first && data.clickable) {
      plot.on("plotly_click", ({ points: [point] }) => {
        if (point.customdata !== undefined) this.report("click", { customdata: point.customdata });
      });
    }
  }

  takeIn(figure) {
    const { layout } = figure;
    if (this.isOnPhone) layout.dragmode = false;
    const [last, names] = [this.axes, axisNames(layout)];
    // A copy, since Plotly writes the visitor's zoom into what it is given.
    this.axes = structuredClone(Object.fromEntries(names.map(name => [name, layout[name] ?? {}])));
    this.config = names.every(name => layout[name]?.fixedrange) ? this.fixed : this.zoomable;
    if (last) keepZoom(layout, last, this.plot.layout);
    return figure;
  }

  // Plotly's own reset goes back to the axes of the first figure, and not of the present one.
  reset() {
    const { plot } = this;
    Plotly.react(plot, plot.data, { ...plot.layout, ...structuredClone(this.axes) }, this.config);
  }

  remove() {
    this.sizes.disconnect();
    Plotly.purge(this.plot);
  }
}

