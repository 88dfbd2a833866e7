function ibssResidual(panel, film) {
  const plot = canvas(panel, 200);
  const layout = columns(film, plot.width);
  const all = film.frames.flatMap((frame) => frame.z ?? []);
  const [low, high] = [all.reduce((a, b) => Math.min(a, b), -2), all.reduce((a, b) => Math.max(a, b), 2)];
  const base = plot.height - layout.foot;
  const y = scale(low, high, base, 10);
  yAxis(plot, y, ticks(low, high, 5));
  const move = bars(plot.svg, film, layout, y);
  layout.label(plot.svg, base);
  const idle = write(plot.svg, "", (LEFT + plot.width) / 2, 24);
  return (frame) => {
    const whose = frame.z ? `Effect ${frame.effect + 1}: each` : "Each";
    panel.title.textContent = `${whose} variable’s fit to the residual, z = b̂ / s${truthKey(film)}`;
    idle.textContent = frame.z ? "" : "No effect is refitted at this step";
    move(frame.z);
  };
}

function ibssAlpha(panel, film) {
  const plot = canvas(panel, 212);
  const layout = columns(film, plot.width);
  const base = plot.height - layout.foot;
  const y = scale(0, 1, base, 10);
  yAxis(plot, y, [0, 0.5, 1]);
  const move = bars(plot.svg, film, layout, y);
  layout.label(plot.svg, base);
  const off = write(plot.svg, "", (LEFT + plot.width) / 2, 30);
  return (frame) => {
    panel.title.textContent = frame.z
      ? `Effect ${frame.effect + 1}: where it sits, α ∝ each variable’s Bayes factor`
      : "All effects together: PIP = 1 − Π(1 − α)";
    const values = frame.z ? frame.alpha[frame.effect] : frame.pip;
    off.textContent = values ? "" : "This effect is off, and counts in no PIP";
    move(values);
  };
}

function ibssEffects(panel, film) {
  const { svg, width, height } = canvas(panel, 200);
  const layout = columns(film, width);
  const count = film.frames[0].alpha.length;
  const base = height - layout.foot;
  const tall = (base - 24) / count;
  const every = Math.ceil(11 / tall);
  function row(name, top, depth) {
    write(svg, name, LEFT - 5, top + depth / 2, "end", { style: "font-size:12px" });
    return film.names.map((_, at) => {
      const box = { x: LEFT + at * layout.band, y: top, width: layout.band - 1, height: depth - 1 };
      draw(svg, "rect", { ...box, class: "halo" });
      return draw(svg, "rect", { ...box, fill: film.colours.prior, class: "glides" });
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

function ibssElbo(panel, film) {
  const plot = canvas(panel, 212);
  const values = film.frames.map((frame) => frame.elbo);
  const [low, high] = [Math.min(...values) - 0.05, Math.max(...values) + 0.05];
  const x = scale(0, values.length - 1, LEFT + 6, plot.width - 8);
  const y = scale(low, high, 176, 10);
  yAxis(plot, y, ticks(low, high));
  let labelled = -Infinity;
  film.frames.flatMap((frame, at) => (frame.z ? [] : [x(at)])).forEach((end, iteration) => {
    if (end - labelled < 28) return;
    write(plot.svg, iteration + 1, (labelled = end), 188);
  });
  write(plot.svg, "End of iteration", (LEFT + plot.width) / 2, 204);
  const line = growing(plot.svg, values.map((value, at) => [x(at), y(value)]), film.colours.prior);
  return (frame, at) => {
    panel.title.textContent = `The ELBO never falls: ${frame.elbo.toFixed(2).replace("-", "−")}`;
    line(at + 1);
  };
}

function ibssStage(stage, film) {
  const [residual, effects, alpha, elbo] = panels(stage, [
    "Each variable’s fit to the residual",
    "Every effect’s α (full colour is 1)",
    "Where the effect sits",
    "The ELBO",
  ]);
  return [ibssResidual(residual, film), ibssEffects(effects, film), ibssAlpha(alpha, film), ibssElbo(elbo, film)];
}
