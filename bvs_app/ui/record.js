// A student's first answers, kept in their browser: the score, Hand in, and Start again.
// The dashboard and a published file share this. bvs_core/lessons/tally.py reads what it hands in.

const STORAGE_KEY = "bvs-lab-answers-1";

class Record {
  unsaved = {}; // all that there is, where the browser allows no storage
  isKept = true;

  // `keys` are those of the questions on offer. Answers to others stay in the storage, untouched.
  constructor(keys, changed) {
    Object.assign(this, { keys, changed });
    addEventListener("storage", ({ key }) => [STORAGE_KEY, null].includes(key) && this.tell());
  }

  get stored() {
    if (!this.isKept) return this.unsaved;
    try {
      return { ...JSON.parse(localStorage.getItem(STORAGE_KEY)) };
    } catch (error) {
      this.isKept = error instanceof SyntaxError;
      return {};
    }
  }

  get answers() {
    const { stored } = this;
    const keys = this.keys.filter(key => stored[key]?.given !== undefined);
    return Object.fromEntries(keys.map(key => [key, stored[key]]));
  }

  save(all) {
    this.unsaved = all;
    try {
      localStorage.setItem(STORAGE_KEY, JSON.stringify(all));
    } catch {
      this.isKept = false;
    }
  }

  keep(key, entry) {
    if (!(key in this.answers)) this.save({ ...this.stored, [key]: entry });
  }

  erase() {
    this.save(Object.fromEntries(Object.entries(this.stored).filter(([key]) => !this.keys.includes(key))));
    this.tell();
  }

  tell() {
    this.refresh?.();
    this.changed();
  }

  get score() {
    const marks = Object.values(this.answers).map(({ right }) => right);
    const [right, scored] = [marks.filter(mark => mark === true), marks.filter(mark => mark !== null)];
    const done = `${marks.length} of ${this.keys.length} questions done.`;
    return scored.length ? `${done}\nScore: ${right.length} of ${scored.length}.` : done;
  }

  handIn(name) {
    const file = { format: "bvs-lab-answers", version: 1, name, answers: this.answers };
    const href = URL.createObjectURL(new Blob([JSON.stringify(file, null, 2)], { type: "application/json" }));
    const download = `answers-${name.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60)}.json`;
    element("a", { href, download }).click();
    return download;
  }

  panel() {
    const button = (text, onclick) => element("button", { type: "button", onclick }, text);
    const ask = asking => {
      [actions.hidden, question.hidden] = [asking, !asking];
      (asking ? keep : again).focus();
    };
    const score = element("p", { className: "record-score" });
    const news = element("p", { role: "status" });
    const note = element("p", { className: "record-note" });
    const name = element("input", { maxLength: 100, autocomplete: "name" });
    const submit = () => {
      const typed = name.value.trim();
      if (!typed) name.focus();
      news.textContent = typed ? `Saved as ${this.handIn(typed)}. Send it to your teacher.` : "Type your name first.";
    };
    name.onkeydown = ({ key }) => void (key === "Enter" && send.click());
    const [send, again] = [button("Hand in", submit), button("Start again", () => ask(true))];
    const actions = element("div", {}, send, again);
    const erase = button("Erase my answers", ({ detail }) => {
      if (detail > 1) return; // the second half of a double click on Start again
      ask(false);
      this.erase();
    });
    const keep = button("Keep them", () => ask(false));
    const question = element("div", { hidden: true }, erase, keep);
    // Not a form, which a sandboxed frame would refuse to submit.
    const panel = element("section", { className: "record", ariaLabel: "Your record" });
    panel.append(score, element("label", {}, "Your name", name), actions, question, news, note);
    this.refresh = () => {
      if (score.textContent !== this.score) [score.textContent, news.textContent] = [this.score, ""];
      send.disabled = again.disabled = !Object.keys(this.answers).length;
      const where = this.isKept
        ? "Your first answers count, and stay in this browser."
        : "This browser keeps nothing here, so hand in before you leave.";
      note.textContent = `This is practice, not a secure exam. ${where}`;
    };
    this.refresh();
    return panel;
  }
}

