// A bar for each variable. Returns what moves them, or says `otherwise` where a frame has no values.
function ibssBars(plot, animation, [low, high], values, otherwise) {
  const layout = columns(animation, plot.width);
  const base = plot.height - layout.foot;
  const y = scale(low, high, base, TOP);
  yAxis(plot, y, values);
  const move = bars(plot.svg, animation, layout, y);
  layout.label(plot.svg, base);
  const note = write(plot.svg, "", (LEFT + plot.width) / 2, 26);
  return (heights) => {
    note.textContent = heights ? "" : otherwise;
    move(heights);
  };
}

function ibssResidual(panel, animation) {
  const range = extent([-2, 2, ...animation.frames.flatMap((frame) => frame.z ?? [])]);
  const move = ibssBars(canvas(panel, 200), animation, range, ticks(...range, 5), "No effect is refitted at this step");
  return (frame) => {
    const whose = frame.z ? `Effect ${frame.effect + 1}: each` : "Each";
    panel.title.textContent = `${whose} variable’s fit to the residual, z = b̂ / s${truthKey(animation)}`;
    move(frame.z);
  };
}

function ibssAlpha(panel, animation) {
  const move = ibssBars(canvas(panel, 212), animation, [0, 1], [0, 0.5, 1], "This effect is off, and counts in no PIP");
  return (frame) => {
    panel.title.textContent = frame.z
      ? `Effect ${frame.effect + 1}: where it sits, α ∝ each variable’s Bayes factor`
      : "All effects together: PIP = 1 − Π(1 − α)";
    move(frame.z ? frame.alpha[frame.effect] : frame.pip);
  };
}

function ibssEffects(panel, animation) {
  const { svg, width, height } = canvas(panel, 200);
  const layout = columns(animation, width);
  const count = animation.frames[0].alpha.length;
  const base = height - layout.foot;
  const tall = (base - 24) / count;
  const every = Math.ceil(11 / tall);
  function row(name, top, depth) {
    write(svg, name, LEFT - 5, top + depth / 2, "end", { style: "font-size:12px" });
    return animation.names.map((_, at) => {
      const box = { x: LEFT + at * layout.band, y: top, width: layout.band - 1, height: depth - 1 };
      draw(svg, "rect", { ...box, class: "halo" });
      return draw(svg, "rect", { ...box, fill: animation.colours.prior, class: "glides" });
    });
  }
  const rows = Array.from({ length: count }, (_, at) => row(at % every ? "" : at + 1, 4 + at * tall, tall));
  rows.push(row("PIP", base - 16, 16));
  const outline = draw(svg, "rect", { x: LEFT - 1, width: width - LEFT + 1, height: tall, class: "ink" });
  layout.label(svg, base);
  return (frame) => {
    [...frame.alpha, frame.pip].forEach((values, effect) =>
      rows[effect].forEach((cell, at) => set(cell, { "fill-opacity": values?.[at] ?? 0 })),
    );
    set(outline, { y: 3.5 + (frame.effect ?? 0) * tall, opacity: frame.z ? 1 : 0 });
  };
}

function ibssElbo(panel, animation) {
  const plot = canvas(panel, 212);
  const values = animation.frames.map((frame) => frame.elbo);
  const [low, high] = extent(values, 0.05);
  const x = scale(0, values.length - 1, LEFT + 6, plot.width - 8);
  const y = scale(low, high, 176, TOP);
  yAxis(plot, y, ticks(low, high));
  const labels = [];
  animation.frames.flatMap((frame, at) => (frame.z ? [] : [x(at)])).forEach((end, iteration) => {
    if (!labels.length || end - labels.at(-1)[1] >= 28) labels.push([iteration + 1, end]);
  });
  xAxis(plot, "End of iteration", labels);
  const line = growing(plot.svg, values.map((value, at) => [x(at), y(value)]), animation.colours.prior);
  return (frame, at) => {
    panel.title.textContent = `The ELBO never falls: ${frame.elbo.toFixed(2).replace("-", "−")}`;
    line(at + 1);
  };
}

function ibssStage(stage, animation) {
  const [residual, effects, alpha, elbo] = panels(stage, [
    "Each variable’s fit to the residual",
    "Every effect’s α (full colour is 1)",
    "Where the effect sits",
    "The ELBO",
  ]);
  return [ibssResidual(residual, animation), ibssEffects(effects, animation), ibssAlpha(alpha, animation), ibssElbo(elbo, animation)];
}
