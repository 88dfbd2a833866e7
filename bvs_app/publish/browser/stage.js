// Sliders, and the charts of the frame that they point at. publish/stage.py packs the frames.

const SLIVER = 60; // pixels of a chart that show little but its legend

class Stage {
  charts = new Map();

  // `wanted` gives a slider's stop by its key. `unknown` then lists those that it could not take.
  constructor({ dials, frames, texts }, wanted = () => null) {
    Object.assign(this, { dials, frames, texts });
    const same = (stop, text) => stop === text || (text && Number(stop) === Number(text));
    const found = dials.map(({ key, stops }) => stops.findIndex(stop => same(stop, wanted(key))));
    this.places = found.map((place, at) => (place < 0 ? dials[at].start : place));
    this.unknown = dials.filter(({ key }, at) => found[at] < 0 && wanted(key) !== null).map(({ key }) => key);
  }

  frameAt(places) {
    return this.frames[this.dials.reduceRight((index, { stops }, at) => index * stops.length + places[at], 0)];
  }

  get frame() {
    return this.frameAt(this.places);
  }

  // The sliders that are away from their start, as pairs of key and stop.
  get moved() {
    return this.dials.flatMap(({ key, stops, start }, at) => (this.places[at] === start ? [] : [[key, stops[this.places[at]]]]));
  }

  // `show` is told whether the slider is still held.
  sliders(show) {
    const made = this.dials.map(({ key, label, meaning, labels }, at) => {
      const value = element("output", { ariaHidden: true });
      const input = element("input", { type: "range", name: key, ariaLabel: label, max: labels.length - 1 });
      input.value = this.places[at];
      const read = () => (value.textContent = input.ariaValueText = labels[(this.places[at] = input.valueAsNumber)]);
      read();
      input.oninput = () => (read(), show(true));
      // No change is reported for a thumb that comes back to where it was.
      input.onchange = input.onpointerup = input.onpointercancel = () => show(false);
      return element("div", { className: "dial", title: meaning }, element("span", {}, label, value), input);
    });
    return element("div", { className: "dials" }, ...made);
  }

  // A place for the chart of this name. It takes the height `fill`, or each figure's own if that is more.
  place(name, description, fill = "0px") {
    const [parent, data] = [element("div"), { name, description, fill }];
    this.charts.set(name, { parent, data });
    return parent;
  }

  // `figures` are by name, as text. A chart that has none keeps its last one, faded, as does one that is
  // out of view during a drag.
  draw(figures, isHeld, note = "") {
    for (const [name, own] of this.charts) {
      const figure = isHeld && !isInView(own.parent, SLIVER) ? undefined : figures[name];
      if (figure && (!own.chart || !isHeld)) {
        charts.add((own.chart ??= new Chart(own.parent, own.data)));
        own.chart.preview = undefined;
        own.chart.show({ ...own.data, figure });
      }
      own.chart?.showPreview(figure && !isHeld ? null : { figure, behind: !figure, note: name === "pips" ? note : "" });
    }
  }

  figures({ charts = {} }) {
    return Object.fromEntries(Object.entries(charts).map(([name, number]) => [name, this.texts[number]]));
  }

  remove() {
    for (const { chart } of this.charts.values()) if (charts.delete(chart)) chart.remove();
  }
}

