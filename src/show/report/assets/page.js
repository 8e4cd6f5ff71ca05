const data = JSON.parse(document.getElementById("data").textContent);
const scenesOf = (frames) => frames.flatMap((frame) => frame.scene ?? []);

function startReplay({ low, high, shades, marks, frames }) {
  const map = interactiveMap("replay", data.map, marks, scenesOf(frames));
  const { names } = data.map;
  const decimals = clamp(3 - Math.floor(Math.log10(high - low || 1)), 0, 17);
  map.valueAt = (place) => (low * (1 - map.shades[place]) + high * map.shades[place]).toFixed(decimals);
  const moveCursors = addCursors("#run .chart svg");
  addPlayer("replay", map, frames, "Round", Math.min(1, frames.length - 1), (frame) => {
    if (frame.scene) map.setScene(frame.scene);
    moveCursors(frame.round / (frames.at(-1).round || 1));
    map.shades = frame.shades.map((shade) => shade / shades);
    const pairs = frame.faults.map(([from, to]) => [from, to]);
    map.setMarks({ ...marks, links: [{ label: "Faulty links", colour: "#c4320a", arrows: true, pairs }] });
    const told = frame.faults.slice(0, 4).map(([from, to, value]) =>
      `${names[from]} → ${names[to]} ${value === null ? "drops its message" : `says ${value}`}`);
    if (frame.fault_count > told.length) told.push(`${frame.fault_count - told.length} more are faulty`);
    return [
      (frame.round === 0 ? "At the start" : `After round ${frame.round}`) + (frame.scene ? `, at time ${frame.scene.time}` : ""),
      `The values are ${frame.spread} apart. Darker is higher.`,
      element("ul", {}, ...told.map((words) => element("li", {}, words))),
    ];
  });
}

function startFilm({ threat, frames }) {
  const map = interactiveMap("film", data.map, NO_MARKS, scenesOf(frames));
  const moveCursors = addCursors(".timeline svg");
  const words = { holds: "Yes: it tolerates", fails: "No: it does not tolerate", undecided: "Undecided for" };
  addPlayer("film", map, frames, "Time", 0, (frame) => {
    map.setScene(frame.scene);
    map.setMarks(frame.marks);
    moveCursors(frame.share);
    return [`At time ${frame.scene.time}`, `${words[frame.verdict]} ${threat}.`];
  });
}

for (const [id, marks] of Object.entries(data.marks)) interactiveMap(id, data.map, marks);
if (data.film) startFilm(data.film);
startReplay(data.replay);
