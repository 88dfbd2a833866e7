// Joins a chart to a Streamlit page. This file follows repaint.js and chart.js, as one module.

let loading;

function loaded(name) {
  loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    // Beside the page as it was first opened, which is where Streamlit's own scripts are.
    script.src = new URL(name, performance.getEntriesByType("navigation")[0]?.name ?? location.href);
    script.onload = resolve;
    script.onerror = () => {
      loading = undefined;
      reject(new Error("The charts could not be loaded. Check the connection, and reload the page."));
    };
    document.head.append(script);
  });
  return loading;
}

const charts = new WeakMap();

export default async function ({ parentElement, data, setTriggerValue }) {
  await loaded(data.script);
  if (!data.figure) return;
  if (!charts.has(parentElement)) charts.set(parentElement, new Chart(parentElement, data));
  const chart = charts.get(parentElement);
  chart.show(data, setTriggerValue);
  // Streamlit also calls this when a newer figure has overtaken this one.
  return () => parentElement.isConnected || chart.remove();
}
