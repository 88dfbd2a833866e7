// A handout: a picker of priors, their sliders, the charts of Explore, and the pin.

const PIN = "pin."; // before the pinned result's parameters in the address, as on the dashboard
const STACKED = "min((100svh - 270px) / 2, 30vw)";
const { priors, descriptions } = contents;
const [picker, desk] = [element("div", { className: "buttons", role: "group", ariaLabel: "Prior" }), element("div", { className: "desk" })];
const about = element("p", { className: "small" });
let prior, stage, pinned, opening;

const resultOf = (prior, stage) => ({ prior, stage, places: [...stage.places], frame: stage.frame, moved: stage.moved });

// An earlier figure's first trace, in grey, for the variables that this figure shows too.
function ghostOf(earlier, figure, name) {
  const [trace] = earlier.data;
  const kind = ({ data: [first], layout }) => [first?.type, first?.mode, layout.yaxis?.title?.text, layout.xaxis2 ? "" : layout.xaxis?.title?.text].join();
  if (!trace || kind(earlier) !== kind(figure)) return null;
  const [before, now] = [earlier, figure].map(({ layout }) => Object.values(layout.xaxis2?.labelalias ?? {}));
  const isAlike = before.join() === now.join();
  const heights = numbers(trace.y);
  const points = [...numbers(trace.x)].flatMap((x, at) => {
    const [y, slot] = [heights[at], Math.round(x)];
    if (Number.isNaN(x)) return [[null, null]];
    if (trace.mode === "markers" && y < 0.05) return []; // a second carpet under the first
    if (isAlike) return [[x, y]];
    return now.includes(before[slot]) ? [[x - slot + now.indexOf(before[slot]), y]] : [];
  });
  const { fill, line } = contents.ghost;
  const own = { x: points.map(([x]) => x), y: points.map(([, y]) => y), name, showlegend: trace.showlegend, hoverinfo: "skip" };
  if (trace.mode === "lines") return { ...own, type: "scatter", mode: "lines", fill: trace.fill, fillcolor: fill, line: { ...trace.line, color: line } };
  const marker = { color: fill, line: { width: 1, color: line } };
  if (trace.type === "bar") return { ...own, type: "bar", width: 0.96, marker };
  return { ...own, type: "scatter", mode: "markers", cliponaxis: false, marker: { ...marker, size: 14 } };
}

function withGhost(figures, earlier, name) {
  const before = earlier.stage.figures(earlier.frame);
  const haunted = ["pips", "violins", "prior_shape"].filter(chart => figures[chart] && before[chart]).map(chart => {
    const figure = JSON.parse(figures[chart]);
    const ghost = ghostOf(JSON.parse(before[chart]), figure, name);
    return [chart, ghost ? JSON.stringify({ ...figure, data: [ghost, ...figure.data] }) : figures[chart]];
  });
  return { ...figures, ...Object.fromEntries(haunted) };
}

function sinceThePin(now) {
  if (!pinned) return "";
  if (pinned.frame === now.frame) return "This result is pinned. Move a slider or change the prior, and it stays behind in grey.";
  const settings = ({ prior, stage, places }) => [prior.label, ...stage.dials.map(({ label, labels }, at) => `${label.split(" · ")[0]} = ${labels[places[at]]}`)];
  const lead = `Pinned with ${settings(pinned).filter(text => !settings(now).includes(text)).join(", ")}.`;
  if (!pinned.frame.pips || !now.frame.pips) return lead;
  const [before, after] = [pinned, now].map(({ stage, frame }) => new Map(stage.texts[frame.names].split("\n").map((name, at) => [name, frame.pips[at]])));
  const change = name => Math.abs(after.get(name) - before.get(name));
  const most = [...after.keys()].filter(name => before.has(name)).reduce((best, name) => (change(name) > change(best) ? name : best));
  if (change(most) < 0.005) return `${lead} Since then, no PIP has moved by as much as 0.01.`;
  const text = pip => (pip > 0.995 ? ">0.99" : pip < 0.005 ? "<0.01" : pip.toFixed(2));
  return `${lead} Since then, the PIP of ${most} has moved most, from ${text(before.get(most))} to ${text(after.get(most))}.`;
}

const linkOf = ({ prior, moved }, prefix = "") => [["prior", prior.key], ...moved].map(([key, stop]) => [prefix + key, stop]);
const remember = (now = resultOf(prior, stage)) => setAddress([...linkOf(now), ...(pinned ? linkOf(pinned, PIN) : [])]);

function showDesk(problems) {
  const [sentence, since] = [element("strong", { className: "sentence" }), element("span", { className: "since" })];
  const [cautions, caption] = [element("div"), element("p", { className: "small caption" })];
  const has = name => stage.frames.some(({ charts }) => name in (charts ?? {}));
  const place = (name, fill) => stage.place(name, descriptions[name], fill);
  let settled = resultOf(prior, stage); // where the present drag began

  function show(isHeld) {
    const now = resultOf(prior, stage);
    const [{ frame }, earlier] = [now, pinned ?? (isHeld ? settled : null)];
    const figures = stage.figures(frame);
    const note = frame.refusal ? "There is no result here." : frame.cautions.length ? "This fit is in doubt. Let go to read why." : "";
    const shown = earlier ? withGhost(figures, earlier, pinned ? "Pinned" : "Start") : figures;
    stage.draw(shown, isHeld, isHeld ? note : "");
    [sentence.textContent, since.textContent] = [frame.sentence ?? frame.refusal, sinceThePin(now)];
    caption.textContent = frame.caption ?? "";
    if (isHeld) return;
    settled = now;
    cautions.replaceChildren(...[...problems.splice(0), ...(frame.cautions ?? [])].map(text => box("caution", text)));
    pin.ariaPressed = Boolean(pinned);
  }

  const change = isHeld => (show(isHeld), isHeld || remember());
  pin.onclick = () => {
    pinned = pinned ? undefined : resultOf(prior, stage);
    change(false);
  };
  const picture = element("div", { className: "of-prior" }, element("p", { className: "small" }, prior.gist), place("prior_shape"));
  const details = ["sets", "trace"].filter(has).map(name => element("div", {}, element("h2", {}, descriptions[name]), place(name)));
  const reading = element("p", { className: "reading" }, sentence, " ", since);
  desk.replaceChildren(
    element("div", { className: "beside" }, picture, stage.sliders(change)),
    element("div", {}, reading, cautions, place("pips", STACKED), place("violins", STACKED), caption, element("div", { className: "row" }, ...details)),
  );
  show(false);
}

async function staged(prefix) {
  const own = priors.find(({ key }) => key === address.get(`${prefix}prior`)) ?? priors[0];
  return [own, new Stage(await part(priors.indexOf(own)), key => address.get(prefix + key))];
}

// A slider keeps its stop from one prior to the next, if both have that stop.
async function open(isQuiet) {
  const own = (opening = Promise.all([staged(""), address.has(`${PIN}prior`) && staged(PIN)]));
  const [now, earlier] = await own;
  if (own !== opening) return;
  stage?.remove();
  [prior, stage] = now;
  pinned = earlier ? resultOf(...earlier) : undefined;
  const problems = stage.unknown.map(key => `In the link, ${key} has no such stop.`);
  if ((address.get("prior") ?? prior.key) !== prior.key) problems.push("In the link, the prior is not one of this handout's.");
  priors.forEach((one, at) => (picker.children[at].ariaPressed = one === prior));
  about.textContent = `${contents.about} ${prior.fixed}`;
  showDesk(isQuiet ? [] : problems);
  if (isQuiet) remember();
}

const choose = ({ key }) => {
  address.set("prior", key);
  open(true);
};
const pin = Object.assign(button("Pin"), { title: "Keep this result in grey, behind whatever you then change." });
picker.append(...priors.map(one => button(one.label, () => choose(one))));
const tools = element("div", { className: "buttons" }, glossaryButton(), themeButton());
document.body.prepend(
  element(
    "main",
    { className: "handout" },
    element("div", { className: "buttons spread" }, element("h1", {}, contents.title), tools),
    element("p", { className: "prose lines" }, contents.text),
    element("div", { className: "buttons spread" }, picker, pin),
    desk,
    about,
  ),
);
followAddress(open);
