// Joins the browser's record to the Lessons page. This file follows element.js and record.js, as one module.

let record, panel, page, lastReport;
let taken = 0; // the serial number of the latest answer that the page has handed over

// Only when the page is out of step, since each report makes it run again.
function report() {
  const { answers } = record;
  const [held, known] = [Object.keys(answers), page.data.known].map(keys => keys.toSorted().join());
  const news = held === known ? undefined : `${held} ${known}`;
  if (news && news !== lastReport) {
    const given = Object.fromEntries(Object.entries(answers).map(([key, entry]) => [key, entry.given]));
    page.setStateValue("held", { given, at: Date.now() });
  }
  lastReport = news;
}

export default function (component) {
  const { parentElement, data } = (page = component);
  record ??= new Record(data.keys, report);
  record.keys = data.keys;
  for (const [serial, key, entry] of data.given) {
    if (serial > taken) record.keep(key, entry);
    taken = Math.max(taken, serial);
  }
  panel ??= record.panel();
  if (panel.parentNode !== parentElement) parentElement.append(panel);
  record.refresh();
  report();
}
