// The picture: each connected piece has its units on a circle, and the other elements as arrows from source to target.

import { button, byId, counted, download, html, redraw, svg } from "./dom.js";

const MOST_UNITS = 12;
const CROWDED = 4; // units in a piece from which two opposite arrows share a line
const MOST_CAPTIONS = 8; // on the lines of such a piece; past that, only the arrow at the cursor has one
const RADIUS = 15; // of a unit with a short name
const LETTER = 9; // about the width of one
const LOOP = 66; // how far a loop's control points lie from its unit

const PRINTED = `
  text { font: 15px sans-serif; text-anchor: middle; dominant-baseline: central; }
  rect, .arrow { fill: none; stroke: black; stroke-width: 1.4; }
  .unit { font-weight: bold; }
  .many { stroke-width: 2.6; }
  .caption { stroke: white; stroke-width: 7; stroke-linejoin: round; paint-order: stroke; }
`;

const polar = ([x, y], angle, length) => [x + length * Math.cos(angle), y + length * Math.sin(angle)];
const heading = ([x, y], [u, v]) => Math.atan2(v - y, u - x);
const short = (name, most) => ([...name].length > most ? `${[...name].slice(0, most - 1).join("")}…` : name);

/** Arrows with the same ends are drawn one by one while they are few. */
const bundles = (names, most) => (names.length <= most ? names.map((name) => [name]) : [names]);

function caption(names) {
  const all = names.map((name) => short(name, 9)).join(", ");
  return all.length <= 12 ? all : counted(names.length, "arrow");
}

/** A unit is a box with round ends, as wide as its name. */
function box(name, object, centre) {
  const text = short(object, 7);
  return { name, text, centre, half: Math.max(RADIUS, ([...text].length * LETTER) / 2 + 4) };
}

/** Where an arrow in this direction leaves the unit. */
const rim = ({ centre, half }, angle) =>
  polar(centre, angle, 3 + 1 / Math.hypot(Math.cos(angle) / half, Math.sin(angle) / RADIUS));

function loop(unit, angle, spread, names) {
  const from = polar(unit.centre, angle, Math.abs(Math.cos(angle)) * (unit.half - RADIUS));
  const [start, end] = [-1, 1].map((side) => rim(unit, angle + side * spread * 0.8));
  const [first, second] = [-1, 1].map((side) => polar(from, angle + side * spread, LOOP));
  const reach = 0.75 * LOOP * Math.cos(spread) + 16 + (Math.abs(Math.cos(angle)) * caption(names).length * LETTER) / 2;
  return { names, path: `M${start} C${first} ${second} ${end}`, label: polar(from, angle, reach) };
}

function arc(from, to, bend, names) {
  const middle = [0, 1].map((k) => (from.centre[k] + to.centre[k]) / 2);
  const control = polar(middle, heading(from.centre, to.centre) - Math.PI / 2, 2 * bend);
  const [start, end] = [from, to].map((unit) => rim(unit, heading(unit.centre, control)));
  // The label is off the middle, where arrows across the circle would meet.
  const label = [0, 1].map((k) => 0.36 * start[k] + 0.48 * control[k] + 0.16 * end[k]);
  return { names, path: `M${start} Q${control} ${end}`, label, between: true };
}

/** The positions of the units, piece by piece. */
function pieces({ units, arrows }) {
  let leaders = [...units.keys()];
  for (const { from, to } of arrows) leaders = leaders.map((leader, _, all) => (leader === all[to] ? all[from] : leader));
  return [...new Set(leaders)].map((leader) => [...units.keys()].filter((k) => leaders[k] === leader));
}

function layout(picture, piece, alone) {
  const m = piece.length;
  const outward = (unit) => (m === 2 ? Math.PI : -Math.PI / 2) + (2 * Math.PI * piece.indexOf(unit)) / m;
  const radius = m === 1 ? 0 : Math.min(125, m < CROWDED ? 20 + 28 * m : 30 + 12 * m);
  const units = new Map(piece.map((unit) => [unit, box(picture.units[unit], picture.objects[unit], polar([0, 0], outward(unit), radius))]));
  const curves = picture.arrows.filter(({ from }) => units.has(from)).flatMap(({ from, to, names }) => {
    if (from !== to) {
      if (m >= CROWDED) return arc(units.get(from), units.get(to), 0, names);
      return bundles(names, m === 2 ? 3 : 2).map((bundle, k) => arc(units.get(from), units.get(to), 15 + 21 * k, bundle));
    }
    const loops = bundles(names, alone && m === 1 ? 8 : m < CROWDED ? 3 : 1);
    const step = m === 1 ? (2 * Math.PI) / loops.length : 1.05;
    const angle = (k) => outward(from) + step * (m === 1 ? k : k - (loops.length - 1) / 2);
    return loops.map((bundle, k) => loop(units.get(from), angle(k), Math.min(0.45, step * 0.42), bundle));
  });
  return { units: [...units.values()], curves };
}

const head = (id) => svg(
  "marker",
  { id, viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: 10, markerHeight: 10, markerUnits: "userSpaceOnUse", orient: "auto" },
  svg("path", { d: "M0,1 L10,5 L0,9 z" }),
);

function drawing({ units, curves }, current) {
  const extents = [
    ...units.map(({ centre, half }) => [centre, half + 8, RADIUS + 8]),
    ...curves.map(({ label, names }) => [label, (caption(names).length * LETTER) / 2 + 12, 16]),
  ];
  const [[left, width], [top, height]] = [0, 1].map((k) => {
    const low = Math.min(...extents.map((extent) => extent[0][k] - extent[k + 1]));
    return [low, Math.max(...extents.map((extent) => extent[0][k] + extent[k + 1])) - low];
  });
  const text = ([x, y], words, kind) => svg("text", { x, y, class: kind }, words);
  const kind = (names) => (names.includes(current) ? "current" : "");
  const roomy = units.length < CROWDED || curves.filter(({ between }) => between).length <= MOST_CAPTIONS;
  const inOrder = curves.toSorted((a, b) => a.names.includes(current) - b.names.includes(current)); // the current one on top
  return svg(
    "svg",
    { viewBox: `${left} ${top} ${width} ${height}`, width: `${width / 18}rem` },
    head("head"),
    head("headcurrent"),
    inOrder.map(({ names, path }) => svg(
      "path",
      { d: path, class: `arrow ${kind(names)}${names.length > 1 ? " many" : ""}`, "marker-end": `url(#head${kind(names)})` },
    )),
    units.map(({ name, text: words, centre: [x, y], half }) => [
      svg("rect", { x: x - half, y: y - RADIUS, width: 2 * half, height: 2 * RADIUS, rx: RADIUS, class: kind([name]) }),
      text([x, y], words, "unit"),
    ]),
    inOrder.filter(({ names, between }) => roomy || !between || kind(names)).map(({ names, label }) =>
      text(label, roomy || !kind(names) ? caption(names) : short(current, 12), `caption ${kind(names)}`),
    ),
  );
}

function drawings(picture, current) {
  const arrows = picture.arrows.reduce((sum, { names }) => sum + names.length, 0);
  const description = `${counted(picture.units.length, "unit")} and ${counted(arrows, "other arrow")}`;
  const drawn = pieces(picture).map((piece, _, all) => drawing(layout(picture, piece, all.length === 1), current));
  return html("div", { class: "pieces", role: "img", "aria-label": description }, drawn);
}

/** A file of its own: the pieces side by side, in black on white, with nothing stressed. */
function standalone(picture) {
  const drawn = [...drawings(picture, null).children];
  const boxes = drawn.map((piece) => piece.getAttribute("viewBox").split(" ").map(Number));
  const height = Math.max(...boxes.map((box) => box[3]));
  let width = 0;
  drawn.forEach((piece, k) => {
    const [, , across, down] = boxes[k];
    for (const [key, value] of Object.entries({ x: width, y: (height - down) / 2, width: across, height: down })) piece.setAttribute(key, value);
    for (const marker of k ? piece.querySelectorAll("marker") : []) marker.remove();
    width += across;
  });
  const whole = new XMLSerializer().serializeToString(svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` }, drawn));
  return whole.replace(">", `><style>${PRINTED}</style>`); // The page itself may hold no style element.
}

/** `picture` is null if the rows are not known, and undefined while it is awaited. `current` is a name to stress. */
export function drawPicture(picture, current, title) {
  const remark = (words) => html("p", { class: "quiet" }, words);
  const drawable = picture && picture.units.length <= MOST_UNITS;
  redraw(
    byId("picture"),
    html("h3", {}, "Units and arrows"),
    picture === null && remark("They are drawn once source and target are known."),
    picture && (drawable ? drawings(picture, current) : remark(`${picture.units.length} units are too many to draw.`)),
    picture?.missing > 0 && remark(`Not drawn: ${counted(picture.missing, "element")} whose source or target is open.`),
    drawable && html("div", { class: "group" }, button("Save the picture", () => download(`${title}.svg`, standalone(picture)), { "data-key": "picture" })),
  );
}
