const MOVE_KINDS = ["Add", "Delete", "Swap"];

function shotgunNeighbours(panel, animation) {
  const model = html(panel.box, "p", "model");
  const plot = canvas(panel, 200);
  const { svg, width } = plot;
  const [low, high] = extent([0, ...animation.places.flatMap((place) => [...place.scores, place.screen])], 0.5);
  const x = scale(low, high, 56, width - 8);
  const y = (kind) => 44 + kind * 42;
  MOVE_KINDS.forEach((name, kind) => {
    draw(svg, "rect", { x: 50, y: y(kind) - 19, width: width - 50, height: 38, rx: 4, class: "halo" });
    write(svg, name, 44, y(kind), "end");
  });
  const labels = ticks(low, high, 6).map((value) => [figure(value), x(value)]);
  xAxis(plot, "Log posterior (filled: passes the screen · ring: drawn)", labels);
  const layer = draw(svg, "g");
  return (frame) => {
    const place = animation.places[frame.place];
    panel.title.textContent = `The current model and its ${place.whole ? "" : `best ${place.scores.length} `}neighbours`;
    model.textContent = `In the model: ${place.model}`;
    layer.replaceChildren();
    // The golden ratio spreads the points of a row evenly, and in the same way at each return.
    const heights = place.kinds.map((kind, at) => y(kind) + (((at * 0.618 + 0.5) % 1) - 0.5) * 26);
    place.scores.forEach((score, at) => {
      const look = at < place.survivors ? { fill: animation.colours.prior } : { fill: "none", stroke: animation.colours.grey };
      draw(layer, "circle", { cx: x(score), cy: heights[at], r: 4, ...look });
    });
    draw(layer, "path", { d: `M${x(place.screen)} 25V152`, "stroke-dasharray": "4 3", class: "ink" });
    write(layer, "screen", clamp(x(place.screen), 70, width - 22), 159);
    draw(layer, "path", { d: `M${x(frame.score)} 20V147`, "stroke-width": 2, class: "ink" });
    write(layer, "current", clamp(x(frame.score), 70, width - 24), 11);
    if (!frame.chosen) return;
    const [kind, score, rank] = frame.chosen;
    draw(layer, "circle", { cx: x(score), cy: heights[rank] ?? y(kind), r: 8, "stroke-width": 2, class: "ink" });
  };
}

function shotgunMoves(panel) {
  const rule = html(panel.box, "p", "model");
  const table = html(panel.box, "table");
  const head = html(table.createTHead(), "tr");
  for (const name of ["Move", "Log posterior", "Probability"]) html(head, "th", "", name);
  const body = table.createTBody();
  return (frame) => {
    rule.textContent = `P(move) ∝ exp(log posterior / T), at T = ${frame.temperature.toFixed(2)}`;
    body.replaceChildren();
    for (const [move, score, chance, chosen] of frame.moves) {
      const row = html(body, "tr", chosen ? "chosen" : "");
      for (const text of [move, score, chance]) html(row, "td", "", text).title = text;
    }
  };
}

// A plot along the whole search, with a band for each temperature.
function searchPlot(panel, animation, low, high, values) {
  const plot = canvas(panel, HEIGHT);
  const x = scale(0, animation.frames.length - 1, LEFT + 2, plot.width - 4);
  const y = scale(low, high, BASE, TOP);
  const starts = animation.frames.flatMap((frame, at) => (frame.run === animation.frames[at - 1]?.run ? [] : [at]));
  const wide = (plot.width - LEFT) / starts.length;
  const labels = [];
  starts.forEach((start, run) => {
    if (run % 2) draw(plot.svg, "rect", { x: x(start), y: TOP, width: wide - 1, height: BASE - TOP, class: "halo" });
    if (run % Math.ceil(27 / wide)) return;
    labels.push([animation.frames[start].temperature.toFixed(1), x(start) + wide / 2]);
  });
  xAxis(plot, "Steps, run by run, with each run’s temperature T", labels);
  yAxis(plot, y, values);
  return (series, colour, look) => growing(plot.svg, series.map((value, at) => [x(at), y(value)]), colour, look);
}

function shotgunPath(panel, animation) {
  const scores = animation.frames.map((frame) => frame.score);
  const [low, high] = extent(scores, 0.5);
  const line = searchPlot(panel, animation, low, high, ticks(low, high))(scores, animation.colours.prior, { "stroke-width": 1.3 });
  return (_, at) => line(at + 1);
}

function shotgunFound(panel, animation) {
  if (!animation.shares) {
    html(panel.box, "p", "", "This needs the exact answer: see below, or keep only the first predictors.");
    return () => {};
  }
  const add = searchPlot(panel, animation, 0, 1, [0, 0.5, 1]);
  const [visited, scored] = animation.shares;
  const lines = [add(visited, animation.colours.grey), add(scored, animation.colours.prior)];
  const key = html(panel.box, "p", "model");
  panel.title.after(key);
  const [ofScored, ofVisited] = [animation.colours.prior, animation.colours.grey].map((colour) => {
    html(key, "span", "", "━ ").style.color = colour;
    return html(key, "span");
  });
  const percent = (share) => (share > 0.9995 ? "over 99.9%" : `${(100 * share).toFixed(1)}%`);
  return (_, at) => {
    ofScored.textContent = `scored: ${percent(scored[at])}\u2003`;
    ofVisited.textContent = `visited: ${percent(visited[at])}`;
    lines.forEach((line) => line(at + 1));
  };
}

function shotgunBest(panel, animation) {
  const line = html(panel.box, "p", "model");
  let best = animation.frames[0];
  const leaders = animation.frames.map((frame) => (best = frame.score > best.score ? frame : best));
  return (_, at) => (line.textContent = `Best shown so far: ${animation.places[leaders[at].place].model}`);
}

function shotgunStage(stage, animation) {
  const [neighbours, moves, walk, found] = panels(stage, [
    "The current model and its neighbours",
    "The likeliest moves, and the one drawn",
    "Log posterior of the current model",
    "Share of the exact posterior found so far",
  ]);
  return [
    shotgunNeighbours(neighbours, animation),
    shotgunMoves(moves),
    shotgunBest(walk, animation),
    shotgunPath(walk, animation),
    shotgunFound(found, animation),
  ];
}
