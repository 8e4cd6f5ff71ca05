// Zoom, search and details, by mouse, finger and keyboard.

function button(text, label, action) {
  const made = element("button", { type: "button", "aria-label": label, title: label }, text);
  made.addEventListener("click", action);
  return made;
}

function searchBox(map) {
  const box = element("input", { type: "search", placeholder: "Find a node", "aria-label": "Find a node by name; Enter goes to the next match" });
  const names = map.base.names.map((name) => name.toLowerCase());
  let turn = 0;
  const find = () => {
    const wanted = box.value.trim().toLowerCase();
    const matches = [...names.keys()].filter((place) => wanted && names[place].includes(wanted));
    matches.sort((one, other) => names[one].length - names[other].length);
    if (matches.length > 0) return map.goTo(matches[turn % matches.length]);
    map.chosen = null;
    map.draw();
    if (!wanted) return;
    map.tip.replaceChildren("No node on this map has that name.");
    map.tip.style.cssText = "left: 4px; top: 4px";
  };
  box.addEventListener("input", () => ((turn = 0), find()));
  box.addEventListener("keydown", (event) => event.key === "Enter" && (++turn, find()));
  return box;
}

function followPointers(map) {
  const { canvas } = map;
  const pressed = new Map();
  let travel = 0;
  const pixelOf = (event) => {
    const box = canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  const choose = (place) => place !== map.chosen && ((map.chosen = place), map.draw());
  const apart = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);
  canvas.addEventListener("pointerdown", (event) => {
    pressed.set(event.pointerId, pixelOf(event));
    canvas.setPointerCapture(event.pointerId);
    travel = 0;
  });
  canvas.addEventListener("pointermove", (event) => {
    const [before, now] = [pressed.get(event.pointerId), pixelOf(event)];
    if (!before) return choose(map.nodeNear(now, 14));
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    pressed.set(event.pointerId, now);
    travel += apart(before, now);
    if (other) map.zoomBy(apart(now, other) / Math.max(apart(before, other), 1), other);
    else map.panBy([before[0] - now[0], before[1] - now[1]]);
  });
  canvas.addEventListener("pointerup", (event) => {
    pressed.delete(event.pointerId);
    if (travel < 8) choose(map.nodeNear(pixelOf(event), 24));
  });
  canvas.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  canvas.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && choose(null));
  canvas.addEventListener("dblclick", (event) => map.zoomBy(2, pixelOf(event)));
  // A bare wheel scrolls the page, unless the reader has clicked into the map.
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && document.activeElement !== canvas) return;
    event.preventDefault();
    map.zoomBy(Math.exp(-clamp(event.deltaY, -40, 40) / 150), pixelOf(event));
  }, { passive: false });
}

function followKeys(map) {
  const step = (by) => {
    const { visible } = map;
    map.chosen = visible.at((Math.max(visible.indexOf(map.chosen), by < 0 ? 0 : -1) + by) % visible.length) ?? null;
    map.draw();
  };
  const actions = {
    "+": () => map.zoomBy(1.6),
    "=": () => map.zoomBy(1.6),
    "-": () => map.zoomBy(1 / 1.6),
    0: () => map.zoomBy(1e-3),
    n: () => step(1),
    p: () => step(-1),
    Escape: () => ((map.chosen = null), map.draw()),
    ArrowLeft: () => map.panBy([-60, 0]),
    ArrowRight: () => map.panBy([60, 0]),
    ArrowUp: () => map.panBy([0, -60]),
    ArrowDown: () => map.panBy([0, 60]),
  };
  map.canvas.addEventListener("keydown", (event) => {
    if (!actions[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key.startsWith("Arrow") && map.zoom === 1) return;
    event.preventDefault();
    actions[event.key]();
  });
}

function interactiveMap(id, base, marks, scenes) {
  const figure = document.getElementById(`map-${id}`);
  const canvas = figure.querySelector(".canvas");
  const map = new NetworkMap(canvas, base, marks, scenes);
  canvas.tabIndex = 0;
  canvas.setAttribute("role", "group");
  canvas.setAttribute("aria-label", "Map of the network. Plus and minus zoom, the arrows move, and N and P go from node to node.");
  figure.prepend(element("div", { class: "tools" }, searchBox(map),
    button("−", "Zoom out", () => map.zoomBy(1 / 1.8)),
    button("+", "Zoom in", () => map.zoomBy(1.8)),
    button("Fit", "Show the whole map", () => map.zoomBy(1e-3))));
  followPointers(map);
  followKeys(map);
  map.draw();
  new ResizeObserver(() => canvas.clientWidth !== map.width && requestAnimationFrame(() => map.draw())).observe(canvas);
  return map;
}
