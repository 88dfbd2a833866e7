// Each part of a stage draws what holds still, and returns what draws a frame.

const CONDITIONAL = "The conditional being drawn";
const HISTORY = "The model after each sweep";
const BELL = "The normal that βⱼ is drawn from";

function gibbsIndicators(panel, animation) {
  const plot = canvas(panel, 222);
  const { svg } = plot;
  const layout = columns(animation, plot.width);
  const { band, middle, bar } = layout;
  const base = plot.height - layout.foot;
  const y = scale(0, 1, base, 44);
  const halos = animation.names.map((_, at) =>
    draw(svg, "rect", { x: middle(at) - band / 2, y: 2, width: band, height: plot.height - 2, rx: 4, class: "halo" }),
  );
  yAxis(plot, y, [0, 0.5, 1]);
  write(svg, "γ", LEFT - 8, 19, "end");
  const side = Math.min(bar, 24);
  const cells = animation.names.map((_, at) => {
    const box = { x: middle(at) - side / 2, y: 19 - side / 2, width: side, height: side, rx: 3 };
    return draw(svg, "rect", { ...box, fill: animation.colours.prior, stroke: animation.colours.grey, class: "glides" });
  });
  const move = bars(svg, animation, layout, y);
  animation.exact?.forEach((pip, at) => {
    const ends = [-1, 1].map((sign) => [middle(at) + sign * (bar / 2 + 2), y(pip)]);
    draw(svg, "path", { d: path(ends), "stroke-width": 2.5, class: "ink" });
  });
  layout.label(svg, base);
  return (frame) => {
    move(frame.pip);
    cells.forEach((cell, at) => set(cell, { "fill-opacity": frame.model[at] }));
    halos.forEach((halo, at) => set(halo, { opacity: Number(frame.active.includes(at)) }));
  };
}

function gibbsConditional(panel, animation) {
  const formula = html(panel.box, "div", "formula");
  const { svg, width } = canvas(panel, 92);
  const x = scale(0, 1, 4, width - 4);
  return (frame) => {
    panel.title.textContent = frame.coin ? CONDITIONAL : "The formula";
    formula.textContent = frame.formula.join("\n");
    svg.replaceChildren();
    if (!frame.coin) return;
    const [chance, uniform] = frame.coin;
    draw(svg, "rect", { x: x(0), y: 28, width: x(1) - x(0), height: 26, fill: animation.colours.grey, opacity: 0.35 });
    draw(svg, "rect", { x: x(0), y: 28, width: x(chance) - x(0), height: 26, fill: animation.colours.prior });
    draw(svg, "path", { d: `M${x(uniform)} 22v38`, "stroke-width": 3, class: "ink" });
    write(svg, `uniform draw ${uniform.toFixed(3)}`, clamp(x(uniform), 62, width - 62), 12);
    write(svg, `in: ${chance.toFixed(3)}`, x(0), 70, "start");
    write(svg, `out: ${(1 - chance).toFixed(3)}`, x(1), 70, "end");
  };
}

function gibbsRunning(panel, animation) {
  const plot = canvas(panel, HEIGHT);
  const last = animation.sweeps.at(-1);
  const along = scale(0, Math.log(last), LEFT + 4, plot.width - 16);
  const x = (sweep) => along(Math.log(sweep));
  const y = scale(0, 1, BASE, TOP);
  yAxis(plot, y, [0, 0.5, 1]);
  const decades = Array.from(String(last), (_, power) => 10 ** power);
  xAxis(plot, "Sweeps (log scale)", decades.map((sweep) => [sweep.toLocaleString("en"), x(sweep)]));
  for (const pip of animation.exact ?? []) {
    draw(plot.svg, "path", { d: `M${plot.width - 16} ${y(pip)}h16`, "stroke-width": 2, class: "ink" });
  }
  const lines = animation.running.map((pips, at) => {
    const colour = animation.truth && animation.effects[at] ? animation.colours.truth : animation.colours.prior;
    const points = pips.map((pip, row) => [x(animation.sweeps[row]), y(pip)]);
    return growing(plot.svg, points, colour, { "stroke-width": 1.5, opacity: 0.8 });
  });
  return (frame) => lines.forEach((line) => line(frame.done));
}

// The normal that the single-site sampler draws β from, against the range in which the spike wins.
function gibbsBell(panel, animation) {
  const plot = canvas(panel, HEIGHT);
  const { svg, width } = plot;
  return (frame) => {
    svg.replaceChildren();
    const [mean, sd, beta, edge] = frame.bell;
    const reach = 1.1 * Math.max(Math.abs(mean) + 3.5 * sd, Math.abs(beta), 1.3 * edge);
    const x = scale(-reach, reach, 4, width - 4);
    draw(svg, "rect", { x: x(-edge), y: 22, width: x(edge) - x(-edge), height: BASE - 22, fill: animation.colours.grey, opacity: 0.25 });
    const steps = Array.from({ length: 57 }, (_, at) => at / 8 - 3.5);
    const curve = steps.map((z) => [x(mean + z * sd), BASE - 122 * Math.exp((-z * z) / 2)]);
    draw(svg, "path", { d: `${path(curve)}Z`, fill: animation.colours.prior, "fill-opacity": 0.6, stroke: animation.colours.prior });
    draw(svg, "path", { d: `M0 ${BASE}H${width}`, class: "rule" });
    draw(svg, "path", { d: `M${x(beta)} 22V${BASE}`, "stroke-width": 2.5, class: "ink" });
    write(svg, `drawn: ${figure(beta, 3)}`, clamp(x(beta), 55, width - 55), 12);
    const labels = ticks(-0.92 * reach, 0.92 * reach, 5).map((value) => [figure(value), x(value)]);
    xAxis(plot, "βⱼ (in the grey band, the spike is likelier than the slab)", labels);
  };
}

// The indicators at the end of each recorded sweep, as a strip that fills from the left.
function gibbsHistory(panel, animation) {
  const plot = canvas(panel, HEIGHT);
  const { svg, width } = plot;
  const ends = animation.sweeps.map((_, row) => animation.frames.find((frame) => frame.done > row).model);
  const [left, tall] = [62, 150 / animation.names.length];
  const wide = (width - left) / ends.length;
  const every = Math.ceil(12 / tall);
  animation.names.forEach((name, at) => {
    const top = 6 + at * tall;
    if (at % every === 0) write(svg, shortened(name, 8), left - 5, top + tall / 2, "end", { style: "font-size:12px" });
    draw(svg, "rect", { x: left, y: top, width: width - left, height: tall - 1, class: "halo" });
  });
  const strips = ends.map((model, row) => {
    const cell = (inside, at) => (inside ? `M${left + row * wide} ${6 + at * tall}h${wide}v${tall - 1}h${-wide}z` : "");
    return draw(svg, "path", { d: model.map(cell).join(""), fill: animation.colours.prior, "shape-rendering": "crispEdges" });
  });
  const labels = [0, 1 / 3, 2 / 3, 1].map((share) => {
    const row = Math.round(share * (ends.length - 1));
    return [animation.sweeps[row].toLocaleString("en"), Math.min(left + (row + 0.5) * wide, width - 18)];
  });
  xAxis(plot, "Sweep (later ones are sampled)", labels);
  return (frame) => strips.forEach((strip, row) => set(strip, { opacity: Number(row < frame.done) }));
}

function gibbsStage(stage, animation) {
  const exact = animation.exact ? " · ━ exact" : "";
  const [indicators, conditional, running, extra] = panels(stage, [
    `Indicators γ (filled: in) and running PIPs${exact}${truthKey(animation)}`,
    CONDITIONAL,
    `Running PIPs, sweep by sweep${exact}${truthKey(animation) && " · dark orange: true effect"}`,
    HISTORY,
  ]);
  // The last panel shows the draw of β while there is one, and otherwise the chain's history.
  const history = gibbsHistory(extra, animation);
  const bell = gibbsBell({ box: extra.box, title: { textContent: BELL } }, animation);
  const [historyPlot, bellPlot] = extra.box.querySelectorAll("svg");
  function either(frame) {
    extra.title.textContent = frame.bell ? BELL : HISTORY;
    historyPlot.style.display = frame.bell ? "none" : "";
    bellPlot.style.display = frame.bell ? "" : "none";
    (frame.bell ? bell : history)(frame);
  }
  return [gibbsIndicators(indicators, animation), gibbsConditional(conditional, animation), gibbsRunning(running, animation), either];
}
