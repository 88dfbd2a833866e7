// Strings among the children become text, and are never read as HTML.
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// By more than `least` pixels.
function isInView(element, least = 0) {
  const { top, bottom, left, right } = element.getBoundingClientRect();
  return bottom > least && top < innerHeight - least && right > 0 && left < innerWidth;
}

