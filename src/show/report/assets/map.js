// A map that is drawn afresh for every view, so that marks and names keep their size at any zoom.

const SVG = "http://www.w3.org/2000/svg";
const INK = "#1c2430";
const FONT_SIZE = 12;
const HALO = 2.2;
const MOST_NAMED = 160;
const NO_MARKS = { nodes: [], links: [] };
const SIDES = [[0, -1], [1, 0], [-1, 0], [0, 1], [0.85, -0.85], [-0.85, -0.85], [0.85, 0.85], [-0.85, 0.85]];

// Names reach the page only as text nodes.
function element(tag, attributes = {}, ...children) {
  const isDrawn = ["svg", "path", "text"].includes(tag);
  const made = isDrawn ? document.createElementNS(SVG, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const at = (x, y) => `${x.toFixed(1)} ${y.toFixed(1)}`;
const ruler = document.createElement("canvas").getContext("2d");

function shapePath([x, y], radius, outline = []) {
  if (outline.length > 0) return `M${outline.map(([dx, dy]) => at(x + radius * dx, y + radius * dy)).join(" ")}z`;
  return `M${at(x - radius, y)}a${at(radius, radius)} 0 1 0 ${at(2 * radius, 0)}a${at(radius, radius)} 0 1 0 ${at(-2 * radius, 0)}`;
}

function linePath([x0, y0], [x1, y1], gap, head) {
  const length = Math.hypot(x1 - x0, y1 - y0) || 1;
  const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
  const back = head > 0 ? Math.min(gap, length / 2) : 0;
  const tip = at(x1 - back * dx, y1 - back * dy);
  const barb = (side) => `M${tip}l${at(head * (side * dy - dx), head * (-side * dx - dy))}`;
  return `M${at(x0, y0)}L${tip}${head > 0 ? barb(0.45) + barb(-0.45) : ""}`;
}

function boundsOf(scenes) {
  const bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const point of scenes.flatMap((scene) => scene.points ?? [])) {
    for (const axis of point ? [0, 1] : []) {
      bounds[axis] = Math.min(bounds[axis], point[axis]);
      bounds[axis + 2] = Math.max(bounds[axis + 2], point[axis]);
    }
  }
  return bounds;
}

class NetworkMap {
  // `scenes` are all that the map will ever show, so that it need not jump between them.
  constructor(canvas, base, marks, scenes = []) {
    Object.assign(this, { canvas, base, scene: base, zoom: 1, chosen: null, shades: null, valueAt: null });
    this.bounds = boundsOf([base, ...scenes]);
    this.centre = this.middle();
    this.svg = element("svg", { "aria-hidden": "true" });
    this.tip = element("div", { class: "tip", "aria-live": "polite" });
    canvas.replaceChildren(this.svg, this.tip);
    this.setMarks(marks);
  }

  middle() {
    return [0, 1].map((axis) => (this.bounds[axis] + this.bounds[axis + 2]) / 2);
  }

  setScene(scene) {
    this.scene = { points: this.base.points, ...scene };
  }

  setMarks(marks) {
    this.marks = marks;
    const byPlace = (list) => new Map(list.flatMap((mark) => mark.places.map((place) => [place, mark])));
    this.shapes = byPlace(marks.nodes.filter((mark) => !mark.ring));
    this.rings = byPlace(marks.nodes.filter((mark) => mark.ring));
  }

  // Keeps the point under `pixel` where it is.
  zoomBy(factor, pixel = [this.width / 2, this.height / 2]) {
    const zoom = clamp(this.zoom * factor, 1, 200);
    const offset = [pixel[0] - this.width / 2, pixel[1] - this.height / 2];
    const shift = 1 - this.zoom / zoom;
    this.zoom = zoom;
    this.panBy(offset.map((length) => length * shift));
  }

  panBy(pixels) {
    this.centre = this.centre.map((value, axis) => value + pixels[axis] / this.scale);
    this.draw();
  }

  goTo(place) {
    this.chosen = place;
    this.zoom = Math.max(this.zoom, Math.sqrt(this.base.names.length / 60));
    this.centre = this.scene.points[place] ?? this.centre;
    this.draw();
  }

  nodeNear([x, y], reach) {
    let nearest = null;
    for (const place of this.visible) {
      const distance = Math.hypot(this.pixels[place][0] - x, this.pixels[place][1] - y);
      if (distance < reach) [nearest, reach] = [place, distance];
    }
    return nearest;
  }

  measure() {
    const extent = [0, 1].map((axis) => Math.max(this.bounds[axis + 2] - this.bounds[axis], 1e-6));
    this.width = this.canvas.clientWidth || 640;
    const margin = this.width < 450 ? 22 : 34;
    const inner = this.width - 2 * margin;
    this.height = Math.round(clamp((inner * extent[1]) / extent[0] + 2 * margin, 0.55 * this.width, Math.min(0.92 * this.width, 520)));
    const fit = Math.min(inner / extent[0], (this.height - 2 * margin) / extent[1]);
    this.scale = fit * this.zoom;
    this.centre = this.middle().map((middle, axis) => {
      const slack = this.zoom > 1 ? (extent[axis] / 2) * Math.min(1, this.zoom - 1) : 0;
      return clamp(this.centre[axis], middle - slack, middle + slack);
    });
    this.radius = clamp(this.base.radius * Math.min(fit, 1) * this.zoom ** 0.6, 1, 9);
    const size = [this.width, this.height];
    this.pixels = this.scene.points.map((point) => point?.map((value, axis) => (value - this.centre[axis]) * this.scale + size[axis] / 2));
    this.visible = [...this.pixels.keys()].filter((place) => this.pixels[place]?.every((value, axis) => value >= 0 && value <= size[axis]));
    this.isShown = new Set(this.visible);
  }

  isRare(place) {
    return this.shapes.get(place)?.rare ?? false;
  }

  radiusOf(place) {
    return this.isRare(place) || place === this.chosen ? Math.max(this.radius, 6.5) : this.radius;
  }

  lines(links, headOf, attributes) {
    const d = links
      .filter(([from, to]) => this.pixels[from] && this.pixels[to])
      .map((link) => linePath(this.pixels[link[0]], this.pixels[link[1]], 1.5 * this.radiusOf(link[1]), headOf(link)));
    return element("path", { d: d.join(""), fill: "none", "stroke-linecap": "round", ...attributes });
  }

  drawLinks() {
    const { links } = this.scene;
    const head = ([, , , back]) => (back === 0 && this.radius > 2.5 ? this.radius : 0);
    const isParallel = ([, , forth, back]) => Math.max(forth, back) > 1;
    const crowding = links.length / this.base.names.length;
    const parallel = links.filter(isParallel);
    const parts = [
      this.lines(links.filter((link) => !isParallel(link)), head, { stroke: crowding > 4 ? "#c3cbd4" : "#a9b3be", "stroke-width": crowding > 4 || this.radius < 3 ? 0.7 : 1.1 }),
      this.lines(parallel, head, { stroke: "#9aa5b1", "stroke-width": 4 }),
      this.lines(parallel, head, { stroke: "#fff", "stroke-width": 1.4 }),
      this.lines(links.filter(([from, to]) => from === this.chosen || to === this.chosen), head, { stroke: INK, "stroke-width": 1.4 }),
    ];
    for (const mark of this.marks.links) {
      const isCrowd = mark.pairs.length > 60;
      // Links that only pass through the view would bury the rest.
      const pairs = isCrowd ? mark.pairs.filter((pair) => pair.some((place) => this.isShown.has(place))) : mark.pairs;
      const width = pairs.length > 60 ? 0.7 : this.width < 450 ? 1.8 : 2.2;
      const dashes = mark.dashed ? "5 5" : "none";
      const opacity = clamp(600 / pairs.length, 0.3, 1);
      const style = { stroke: mark.colour, "stroke-dasharray": dashes };
      parts.push(this.lines(pairs, () => (mark.arrows ? 3.5 * width : 0), { ...style, class: "marked", "stroke-width": width, opacity }));
      if (isCrowd) parts.push(this.lines(pairs.filter((pair) => pair.includes(this.chosen)), () => 0, { ...style, "stroke-width": 2.5 }));
    }
    return parts;
  }

  fillOf(place) {
    const isDot = this.radius < 2.5 && !this.isRare(place);
    const mark = (isDot ? this.rings.get(place) : undefined) ?? this.shapes.get(place);
    if (mark || !this.shades) return mark?.colour ?? (this.radius < 2.5 ? "#7b8794" : "#fff");
    return `hsl(205 80% ${95 - 2 * Math.round(40 * clamp(this.shades[place], 0, 1))}%)`;
  }

  drawNodes() {
    const path = (places, scale, attributes, isRound = true) => {
      const d = places.map((place) => shapePath(this.pixels[place], scale * this.radiusOf(place), isRound ? [] : this.shapes.get(place)?.outline));
      return element("path", { d: d.join(""), ...attributes });
    };
    const outline = { class: "nodes", stroke: INK, "stroke-width": this.radius < 2.5 && !this.shades ? 0 : clamp(this.radius / 6, 0.2, 1.1) };
    const { isShown } = this;
    // A dot is too small for a ring, and takes its colour instead.
    const parts = this.marks.nodes.filter((mark) => mark.ring && this.radius >= 2.5).map((mark) =>
      path(mark.places.filter((place) => isShown.has(place)), 1.6, { class: "rings", fill: "none", stroke: mark.colour, "stroke-width": Math.min(this.radius / 3.5, 1.7) }));
    const byFill = new Map();
    for (const place of this.visible.filter((each) => !this.isRare(each))) {
      const fill = this.fillOf(place);
      if (!byFill.has(fill)) byFill.set(fill, []);
      byFill.get(fill).push(place);
    }
    for (const [fill, places] of byFill) parts.push(path(places, 1, { ...outline, fill }, false));
    for (const place of this.visible.filter((each) => this.isRare(each))) {
      const fill = this.fillOf(place);
      const halo = path([place], HALO, { fill: "#fff", "fill-opacity": 0.75, stroke: fill, "stroke-width": 2 });
      // It may veil a crowd, but not a neighbour that can be told apart.
      if (!this.shades) parts.splice(this.radius < 2.5 ? parts.length : 0, 0, halo);
      parts.push(path([place], 1, { ...outline, class: "nodes rare", fill, "stroke-width": 1 }, false));
    }
    if (isShown.has(this.chosen)) parts.push(path([this.chosen], 1.9, { fill: "none", stroke: INK, "stroke-width": 2 }));
    return parts;
  }

  // Each name takes the first place beside its node that covers no other name and, unless it is rare, no node.
  drawLabels() {
    const rare = this.visible.filter((place) => this.isRare(place));
    const others = this.visible.length > MOST_NAMED ? [] : this.visible.filter((place) => !this.isRare(place));
    const reachOf = (place) => this.radiusOf(place) * (this.isRare(place) ? HALO : this.rings.has(place) ? 1.6 : 1.1);
    const nodes = [...rare, ...others].map((place) => [...this.pixels[place], 0.85 * reachOf(place), 0.85 * reachOf(place)]);
    const meets = (box) => (other) => [0, 1].every((axis) => Math.abs(box[axis] - other[axis]) < box[axis + 2] + other[axis + 2]);
    const taken = [];
    return [...rare, ...others].flatMap((place) => {
      const whole = this.base.names[place];
      const name = whole.length > 20 ? `${whole.slice(0, 19)}…` : whole;
      const weight = this.isRare(place) ? 700 : 400;
      ruler.font = `${weight} ${FONT_SIZE}px ${getComputedStyle(this.canvas).fontFamily}`;
      const half = [ruler.measureText(name).width / 2 + 1, 0.6 * FONT_SIZE];
      const free = SIDES.map((side) => [...side.map((sign, axis) => this.pixels[place][axis] + sign * (reachOf(place) + half[axis] + 1)), ...half])
        .filter((box) => [this.width, this.height].every((size, axis) => Math.abs(box[axis] - size / 2) + half[axis] < size / 2) && !taken.some(meets(box)));
      const box = free.find((each) => !nodes.some(meets(each))) ?? (this.isRare(place) ? free[0] : undefined);
      if (!box) return [];
      taken.push(box);
      const style = { "font-size": FONT_SIZE, "font-weight": weight, "text-anchor": "middle", fill: INK, stroke: "#fff", "stroke-width": 3, "stroke-linejoin": "round", "paint-order": "stroke" };
      return [element("text", { x: box[0], y: box[1] + 0.35 * FONT_SIZE, ...style }, name)];
    });
  }

  describe() {
    const place = this.chosen;
    if (!this.isShown.has(place)) return this.tip.replaceChildren();
    const hears = this.scene.hears[place];
    const facts = [`Hears ${hears} ${hears === 1 ? "node" : "nodes"}`];
    for (const mark of this.marks.nodes) if (mark.places.includes(place)) facts.push(mark.label);
    for (const mark of this.marks.links) {
      const count = mark.pairs.filter((pair) => pair.includes(place)).length;
      if (count > 0) facts.push(`${mark.label}: ${count}`);
    }
    if (this.valueAt) facts.push(`Value about ${this.valueAt(place)}`);
    this.tip.replaceChildren(element("b", {}, this.base.names[place]), ...facts.map((fact) => element("span", {}, fact)));
    const [x, y] = this.pixels[place];
    this.tip.style.cssText = "left: 0; top: 0";
    const [width, height] = [this.tip.offsetWidth, this.tip.offsetHeight];
    const top = y > this.height / 2 ? y - height - 18 : y + 18;
    this.tip.style.cssText = `left: ${clamp(x - width / 2, 4, this.width - width - 4)}px; top: ${top}px`;
  }

  draw() {
    this.measure();
    this.canvas.classList.toggle("zoomed", this.zoom > 1);
    this.svg.setAttribute("viewBox", `0 0 ${this.width} ${this.height}`);
    this.svg.replaceChildren(...this.drawLinks(), ...this.drawNodes(), ...this.drawLabels());
    this.describe();
  }
}
