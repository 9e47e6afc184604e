// The picture: units on a circle, and the other elements as arrows from source to target.

import { byId, counted, fill, html, svg } from "./dom.js";

const MOST_UNITS = 12;
const MOST_CAPTIONS = 14; // among many units; past that, only the arrow at the cursor has one
const RADIUS = 17; // of a unit
const LETTER = 9; // about the width of one

const polar = ([x, y], angle, length) => [x + length * Math.cos(angle), y + length * Math.sin(angle)];
const heading = ([x, y], [u, v]) => Math.atan2(v - y, u - x);
const short = (name, most) => ([...name].length > most ? `${[...name].slice(0, most - 1).join("")}…` : name);

/** Arrows with the same ends are drawn one by one while they are few. */
const labels = (names, most) => (names.length <= most ? names.map((name) => [name]) : [names]);

function caption(names) {
  const all = names.map((name) => short(name, 9)).join(", ");
  return all.length <= 12 ? all : counted(names.length, "arrow");
}

function loop(centre, angle, spread, names) {
  const [start, end] = [-1, 1].map((side) => polar(centre, angle + side * spread * 0.8, RADIUS + 1));
  const [first, second] = [-1, 1].map((side) => polar(centre, angle + side * spread, 78));
  const reach = 0.75 * 78 * Math.cos(spread) + 16 + (Math.abs(Math.cos(angle)) * caption(names).length * LETTER) / 2;
  return { names, path: `M${start} C${first} ${second} ${end}`, label: polar(centre, angle, reach) };
}

function arc(from, to, bend, names) {
  const middle = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  const aside = heading(from, to) - Math.PI / 2;
  const control = polar(middle, aside, 2 * bend);
  const [start, end] = [from, to].map((unit) => polar(unit, heading(unit, control), RADIUS + 2));
  // The label is off the middle, where arrows across the circle would meet.
  const label = [0, 1].map((k) => 0.36 * start[k] + 0.48 * control[k] + 0.16 * end[k]);
  return { names, path: `M${start} Q${control} ${end}`, label };
}

function layout({ units, arrows }) {
  const m = units.length;
  const outward = (k) => (m === 2 ? Math.PI : -Math.PI / 2) + (2 * Math.PI * k) / m;
  const joined = arrows.some(({ from, to }) => from !== to);
  const centres = units.map((_, k) => polar([0, 0], outward(k), m === 1 ? 0 : (joined ? 50 : 25) + 17 * m));
  const curves = arrows.flatMap(({ from, to, names }) => {
    const each = labels(names, from !== to ? [3, 2][m - 2] ?? 1 : m === 1 ? 8 : m <= 4 ? 3 : 1);
    if (from !== to) return each.map((group, k) => arc(centres[from], centres[to], 15 + 21 * k, group));
    const step = m === 1 ? (2 * Math.PI) / each.length : 1.05;
    const angle = (k) => outward(from) + step * (m === 1 ? k : k - (each.length - 1) / 2);
    return each.map((group, k) => loop(centres[from], angle(k), Math.min(0.45, step * 0.42), group));
  });
  return { centres, curves };
}

function drawing(picture, current) {
  const { centres, curves } = layout(picture);
  const boxes = [
    ...centres.map((centre) => [centre, 2 * RADIUS, 2 * RADIUS]),
    ...curves.map(({ label, names }) => [label, (caption(names).length * LETTER) / 2 + 16, 20]),
  ];
  const [[left, width], [top, height]] = [0, 1].map((k) => {
    const low = Math.min(...boxes.map((box) => box[0][k] - box[k + 1]));
    return [low, Math.max(...boxes.map((box) => box[0][k] + box[k + 1])) - low];
  });
  const text = ([x, y], words, kind) => svg("text", { x, y, class: kind }, words);
  const kind = (names) => (names.includes(current) ? "current" : "");
  const head = (id) => svg(
    "marker",
    { id, viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: 10, markerHeight: 10, markerUnits: "userSpaceOnUse", orient: "auto" },
    svg("path", { d: "M0,1 L10,5 L0,9 z" }),
  );
  const arrows = picture.arrows.reduce((sum, { names }) => sum + names.length, 0);
  const description = `${counted(centres.length, "unit")} and ${counted(arrows, "other arrow")}`;
  return svg(
    "svg",
    { viewBox: `${left} ${top} ${width} ${height}`, width: `${width / 11}rem`, role: "img", "aria-label": description },
    head("head"),
    head("headcurrent"),
    curves.map(({ names, path }) =>
      svg("path", { d: path, class: `arrow ${kind(names)}${names.length > 1 ? " many" : ""}`, "marker-end": `url(#head${kind(names)})` }),
    ),
    curves.filter(({ names }) => kind(names) || centres.length <= 4 || curves.length <= MOST_CAPTIONS).map(({ names, label }) =>
      text(label, caption(names), `caption ${kind(names)}`),
    ),
    picture.units.map((name, k) => [
      svg("circle", { cx: centres[k][0], cy: centres[k][1], r: RADIUS, class: kind([name]) }),
      text(centres[k], short(name, 6), name.length > 3 ? "unit long" : "unit"),
    ]),
  );
}

/** `picture` is null if the rows are not known, and undefined while it is awaited. `current` is a name to stress. */
export function drawPicture(picture, current) {
  const remark = (words) => html("p", { class: "quiet" }, words);
  fill(
    byId("picture"),
    html("h3", {}, "Units and arrows"),
    picture === null && remark("They are drawn once source and target are known."),
    picture && (picture.units.length > MOST_UNITS ? remark(`${picture.units.length} units are too many to draw.`) : drawing(picture, current)),
    picture?.missing > 0 && remark(`Not drawn: ${counted(picture.missing, "element")} whose source or target is open.`),
  );
}
