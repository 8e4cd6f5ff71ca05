"use strict";

const frames = JSON.parse(document.getElementById("frames").textContent);
const slider = document.getElementById("round");
const statusBox = document.getElementById("status");
const drawing = document.querySelector("#replay svg");
const nodes = drawing.querySelectorAll(".nodes circle");

const lies = document.createElementNS(drawing.namespaceURI, "path");
lies.id = "lies";
lies.style.cssText = "fill: none; stroke: #c4320a; stroke-width: 3; stroke-linecap: round";
drawing.append(lies);

function arrow(from, to) {
  const [x0, y0, x1, y1] = [from.cx, from.cy, to.cx, to.cy].map((length) => length.baseVal.value);
  const angle = Math.atan2(y1 - y0, x1 - x0);
  const back = (distance, turn) => [-distance * Math.cos(angle + turn), -distance * Math.sin(angle + turn)];
  const [dx, dy] = back(to.r.baseVal.value + 2, 0);
  const tip = [x1 + dx, y1 + dy];
  return `M${x0},${y0}L${tip}l${back(10, 0.45)}M${tip}l${back(10, -0.45)}`;
}

// Names reach the page only as text nodes.
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function show() {
  const frame = frames[slider.value];
  frame.shades.forEach((shade, place) => nodes[place].setAttribute("fill", `hsl(205 80% ${97 - 0.84 * shade}%)`));
  const drawn = frame.faults.filter(([from, to]) => from !== null && to !== null);
  lies.setAttribute("d", drawn.map(([from, to]) => arrow(nodes[from], nodes[to])).join(""));

  const told = frame.faults.map((fault) => fault[2]).filter(Boolean);
  if (frame.faultCount > told.length) told.push(`and ${frame.faultCount - told.length} more`);
  const summary = `${frame.round === 0 ? "At the start" : `After round ${frame.round}`} the spread is ${frame.spread}.`;
  slider.setAttribute("aria-valuetext", `round ${frame.round}`);
  statusBox.replaceChildren(
    element("p", summary, told.length > 0 ? " These links were faulty:" : ""),
    element("ul", ...told.map((words) => element("li", words))),
  );
}

slider.max = frames.length - 1;
slider.value = Math.min(1, frames.length - 1);
slider.addEventListener("input", show);
show();
