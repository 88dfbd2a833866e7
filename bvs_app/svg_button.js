// Gives a chart's toolbar an SVG button, which presses the PNG one with the format changed.
if (!window.offersSvg) {
  window.offersSvg = true;
  const offer = event => {
    const plot = event.target.closest?.(".js-plotly-plot");
    const camera = plot?.querySelector('.modebar-btn[data-title*="PNG"]');
    if (!camera || plot.querySelector(".svg-button")) return;
    const button = camera.cloneNode(true);
    button.classList.add("svg-button");
    button.dataset.title = button.ariaLabel = "Download plot as an SVG";
    const icon = button.querySelector("svg");
    icon.setAttribute("viewBox", "0 0 32 16");
    icon.setAttribute("width", "2em");
    const word = document.createElementNS(icon.namespaceURI, "text");
    word.textContent = "SVG";
    word.setAttribute("y", 13);
    word.style.font = "bold 13px sans-serif";
    word.style.fill = getComputedStyle(camera.querySelector("path")).fill;
    icon.replaceChildren(word);
    button.onclick = () => {
      const usual = plot._context.toImageButtonOptions;
      plot._context.toImageButtonOptions = { ...usual, format: "svg", scale: 1 };
      camera.click();
      plot._context.toImageButtonOptions = usual;
    };
    camera.after(button);
  };
  for (const kind of ["pointerover", "focusin"]) document.addEventListener(kind, offer);
}
