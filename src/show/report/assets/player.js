// A play button and a slider under a map. `show` sets up a frame, and returns what to say of it.

// Returns a function that moves a line across these charts, to a share of their width.
function addCursors(selector) {
  const cursors = [...document.querySelectorAll(selector)].map((chart) =>
    chart.appendChild(element("path", { class: "screen-only", stroke: INK, "stroke-width": 1.5 })));
  return (share) => {
    for (const cursor of cursors) {
      const { left, right, top, bottom } = cursor.ownerSVGElement.dataset;
      cursor.setAttribute("d", `M${Number(left) + share * (right - left)} ${top}V${bottom}`);
    }
  };
}

function addPlayer(id, map, frames, label, first, show) {
  const status = element("div", { class: "status", id: `status-${id}`, "aria-live": "polite" });
  const slider = element("input", { type: "range", id: `slider-${id}`, min: 0, max: frames.length - 1, value: first, "aria-label": label });
  let timer = null;
  const update = () => {
    const [heading, ...details] = show(frames[slider.value]);
    map.draw();
    slider.setAttribute("aria-valuetext", heading);
    // What follows must not jump about as the frames change.
    status.style.minHeight = `${status.offsetHeight}px`;
    status.replaceChildren(element("h3", {}, heading), ...details);
  };
  const setPlaying = (isPlaying) => {
    clearInterval(timer);
    timer = isPlaying ? setInterval(advance, clamp(12000 / frames.length, 120, 500)) : null;
    play.textContent = isPlaying ? "Pause" : "Play";
    // A screen reader could not keep up.
    status.setAttribute("aria-live", isPlaying ? "off" : "polite");
  };
  const advance = () => {
    slider.stepUp();
    update();
    if (slider.value === slider.max) setPlaying(false);
  };
  const play = element("button", { type: "button", id: `play-${id}` }, "Play");
  play.addEventListener("click", () => {
    if (!timer && slider.value === slider.max) slider.value = 0;
    setPlaying(!timer);
    update();
  });
  slider.addEventListener("input", () => (setPlaying(false), update()));
  map.canvas.after(element("div", { class: "transport" }, play, slider));
  document.querySelector(`#player-${id} .side`).prepend(status);
  window.addEventListener("resize", () => (status.style.minHeight = ""));
  update();
}
