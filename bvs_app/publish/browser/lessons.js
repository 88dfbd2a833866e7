// The lessons: a list, one step at a time, and the student's record.

const SLIDER = "lesson_"; // before a slider's key in the address, as on the dashboard
const { lessons } = contents;
const keysOf = ({ steps }) => steps.map(({ key }) => key).filter(Boolean);
const latest = new Map(); // the answers of this visit; undefined for a question that is being asked again
const record = new Record(lessons.flatMap(keysOf), () => {
  latest.clear();
  open();
});
const isOnPhone = matchMedia("(max-width: 768px)");
const [list, main] = [element("ol"), element("main")];
const menu = element("details", {}, element("summary", {}, "Lessons and your record"));
let stage, opening;

function go(lesson, at = 0) {
  setAddress({ lesson: lesson.name, ...(at ? { lesson_step: at + 1 } : {}) }, true);
  menu.open = !isOnPhone.matches;
  open("h1").then(() => scrollTo(0, 0));
}

// HTML that publish/markup.py has made, and in which the lesson's own text is escaped.
function prose(html, into = element("div", { className: "prose" })) {
  into.innerHTML = html;
  for (const link of into.querySelectorAll("a")) {
    if (link.getAttribute("href") !== "#terms") Object.assign(link, { target: "_blank", rel: "noreferrer" });
    else link.onclick = () => (main.querySelector(".terms h2").focus(), false);
  }
  return into;
}

const ticked = (text, keys) => (keys.length && keys.every(key => key in record.answers) ? `${text}\u00a0✓` : text);

function showList(current) {
  const items = lessons.map(lesson => {
    const href = `#${new URLSearchParams({ lesson: lesson.name })}`;
    const link = element("a", { href, ariaCurrent: lesson === current ? "page" : null }, ticked(lesson.title, keysOf(lesson)));
    link.onclick = ({ ctrlKey, metaKey }) => ctrlKey || metaKey || (go(lesson), false);
    return element("li", {}, link);
  });
  list.replaceChildren(...items);
}

function heading(lesson, current) {
  const steps = lesson.steps.map(({ title, key }, at) => {
    const made = button(ticked(title ? `${at + 1}. ${title}` : `Step ${at + 1}`, key ? [key] : []), () => go(lesson, at));
    return Object.assign(made, { ariaCurrent: at === current ? "step" : null });
  });
  const row = element("div", { className: "buttons" }, ...(steps.length > 1 ? steps : []));
  return element("div", { className: "buttons spread" }, element("h1", { tabIndex: -1 }, lesson.title), row);
}

function outcomeOf({ kind, bounds: [low, high], verdicts }, given) {
  if (kind === "number" && typeof given === "number") return low <= given && given <= high ? "right" : "wrong";
  return kind === "choice" && Object.hasOwn(verdicts, given) ? given : "shown";
}

function asking(step, key) {
  const answer = given => {
    const right = step.kind === "number" ? outcomeOf(step, given) === "right" : null;
    const listed = step.entries.find(entry => entry.given === given);
    record.keep(key, listed ?? { ...step.entries.at(-1), given, answer: given, right });
    record.refresh();
    latest.set(key, given);
    open(".verdict");
  };
  const choices = step.labels.map((label, at) => prose(label, button("", () => answer(at), "choice")));
  return [
    element("p", { className: "small" }, "Commit to a prediction. The controls and the explanation then appear."),
    ...(step.kind === "choice" ? [] : [typing(step, answer)]),
    element("div", { className: "buttons" }, ...choices, button("Reveal without answering", () => answer(null), "quiet")),
  ];
}

function typing({ kind, mostCharacters }, answer) {
  const isNumber = kind === "number";
  const field = isNumber
    ? element("input", { type: "number", step: "any", required: true })
    : element("textarea", { rows: 4, maxLength: mostCharacters, required: true });
  const label = element("label", {}, isNumber ? "Your answer" : "Your answer, in a few sentences", field);
  const send = () => field.reportValidity() && field.value.trim() && answer(isNumber ? field.valueAsNumber : field.value.trim());
  if (isNumber) field.onkeydown = ({ key }) => void (key === "Enter" && send());
  return element("div", { className: "typed" }, label, button("Answer", send));
}

function reply(step, given) {
  const [tone, html] = step.verdicts[outcomeOf(step, given)];
  const own = step.kind === "choice" || given === null ? [] : [element("p", { className: "lines" }, `Your answer: ${given}`)];
  return [...own, prose(html, element("div", { className: `box verdict ${tone}`, tabIndex: -1 }))];
}

function waysOn(lesson, at) {
  const [{ key }, step, later] = [lesson.steps[at], lesson.steps[at + 1], lessons[lessons.indexOf(lesson) + 1]];
  const row = element("div", { className: "buttons" });
  if (step) row.append(button(`Next step: ${step.title || at + 2}`, () => go(lesson, at + 1), "primary"));
  else if (later) row.append(button(`Next lesson: ${later.title}`, () => go(later), "primary"));
  else row.append("That was the last lesson.");
  const again = () => {
    latest.set(key, undefined);
    setAddress([...address].filter(([name]) => ["lesson", "lesson_step"].includes(name)));
    open("h1");
  };
  if (key) row.append(button("Ask again", again, "quiet"));
  return row;
}

// Returns the rows, and by variant the places for cautions.
function chartRows(step, layout) {
  const cautions = new Map();
  const column = ([label, names, variant]) => {
    const made = element("div", {}, ...names.map(name => stage.place(name, step.descriptions[name])));
    if (label) made.prepend(element("p", { className: "column-label" }, label));
    if (variant !== null) cautions.set(variant, made.appendChild(element("div")));
    return made;
  };
  return [layout.map(row => element("div", { className: "row" }, ...row.map(column))), cautions];
}

function showStep(lesson, at, step, problems) {
  const { key } = lesson.steps[at];
  const given = latest.has(key) ? latest.get(key) : record.answers[key]?.given;
  const revealed = !key || given !== undefined;
  stage?.remove();
  stage = new Stage(step.stage, name => (revealed ? address.get(SLIDER + name) : null));
  problems.push(...stage.unknown.map(name => `In the link, ${name} has no such stop.`));
  const [rows, cautions] = chartRows(step, step.layouts[Number(revealed)]);
  const [explanation, errors] = [element("div", { className: "prose explanation" }), element("div")];
  const terms = element("div", { className: "prose terms" });

  function show(isHeld) {
    const { frame } = stage;
    stage.draw(stage.figures(frame), isHeld);
    if (revealed) prose(stage.texts[frame.explanation] ?? "", explanation);
    errors.replaceChildren(...(frame.complaints ?? [frame.refusal]).map(text => box("error", text)));
    for (const [variant, place] of cautions) place.replaceChildren(...(frame.cautions?.[variant] ?? []).map(text => box("caution", text)));
    const shown = (revealed && frame.terms) || step.terms;
    if (!isHeld) terms.replaceChildren(...(shown.length ? [element("h2", { tabIndex: -1 }, "Terms"), definitions(shown)] : []));
  }

  function moved(isHeld) {
    show(isHeld);
    const place = [["lesson", lesson.name], ...(at ? [["lesson_step", at + 1]] : [])];
    if (!isHeld) setAddress([...place, ...stage.moved.map(([name, stop]) => [SLIDER + name, stop])]);
  }

  main.replaceChildren(
    ...problems.map(text => box("caution", text)),
    heading(lesson, at),
    prose(step.question, element("div", { className: "question" })),
    ...(!key ? [] : revealed ? reply(step, given) : asking(step, key)),
    ...(revealed ? [stage.sliders(moved), errors, ...rows, explanation, waysOn(lesson, at)] : rows),
    terms,
  );
  show(false);
}

// Shows what the address names, and then puts the focus on the element that `focus` selects.
async function open(focus) {
  const [name, number, problems] = [address.get("lesson"), Number(address.get("lesson_step") ?? 1), []];
  const lesson = lessons.find(one => one.name === name) ?? lessons[0];
  const at = lesson.steps[number - 1] ? number - 1 : 0;
  if (name !== null && name !== lesson.name) problems.push(`This file has no lesson called “${name}”.`);
  else if (at !== number - 1) problems.push("This lesson has no such step.");
  const own = (opening = part(lesson.steps[at].part));
  const step = await own;
  if (own !== opening) return;
  document.title = `${lesson.title} · ${contents.title}`;
  showList(lesson);
  showStep(lesson, at, step, problems);
  if (focus) main.querySelector(focus)?.focus({ preventScroll: true });
}

const tools = element("div", { className: "buttons" }, glossaryButton(), themeButton());
const top = element("div", { className: "buttons spread" }, element("strong", {}, contents.title), tools);
menu.append(element("nav", { ariaLabel: "Lessons" }, list), record.panel());
(isOnPhone.onchange = () => (menu.open = !isOnPhone.matches))();
document.body.prepend(element("div", { className: "course" }, element("header", {}, element("div", {}, top, menu)), main));
followAddress(open);
