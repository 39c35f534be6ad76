// The log-log plot of analysis time over program size, as SVG.

/** @import { Results } from "../suites.js" */
/** @typedef {{ low: number, high: number, place: (value: number) => number }} Axis */

const page = { width: 720, height: 440 };
const frame = { left: 70, right: 590, top: 20, bottom: 390 };
/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/** @param {Results["shapes"]} shapes */
export function plot(shapes) {
  const series = shapes.map(({ name, sizes }) => ({
    name,
    points: sizes.map(({ size, check }) => ({ x: size, y: Math.max(check.stats.ms.analyse, 1) / 1000 })),
  }));
  const all = series.flatMap(({ points }) => points);
  const x = logAxis(
    all.map((point) => point.x),
    frame.left,
    frame.right,
  );
  const y = logAxis(
    all.map((point) => point.y),
    frame.bottom,
    frame.top,
  );
  const curves = series.flatMap(({ name, points }, index) => {
    const colour = colours[index % colours.length];
    const places = points.map((point) => [x.place(point.x), y.place(point.y)]);
    return [
      `<polyline points="${places.join(" ")}" fill="none" stroke="${colour}" stroke-width="2"/>`,
      ...places.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3" fill="${colour}"/>`),
      ...legend(index, name, `stroke="${colour}" stroke-width="2"`),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${page.width} ${page.height}" font-family="sans-serif" font-size="13">`,
    `<title>Analysis time over number of functions, both on logarithmic scales</title>`,
    `<rect width="100%" height="100%" fill="white"/>`,
    ...grid(x, y),
    ...linearGuide(x, y, series.length),
    ...curves,
    `</svg>\n`,
  ].join("\n");
}

/**
 * @param {number[]} values
 * @param {number} from The pixel of the axis's low end.
 * @param {number} to
 * @returns {Axis} One that spans whole decades: from `10 ** low` to `10 ** high`.
 */
function logAxis(values, from, to) {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const high = Math.max(Math.ceil(Math.log10(Math.max(...values))), low + 1);
  return { low, high, place: (value) => Math.round(from + ((Math.log10(value) - low) / (high - low)) * (to - from)) };
}

/**
 * @param {Axis} x
 * @param {Axis} y
 */
function grid(x, y) {
  const { left, right, top, bottom } = frame;
  return [
    ...decades(x).flatMap(({ at, label }) => [
      `<path d="M${at} ${top}V${bottom}" stroke="#ddd"/>`,
      `<text x="${at}" y="${bottom + 18}" text-anchor="middle">${label}</text>`,
    ]),
    ...decades(y).flatMap(({ at, label }) => [
      `<path d="M${left} ${at}H${right}" stroke="#ddd"/>`,
      `<text x="${left - 8}" y="${at + 4}" text-anchor="end">${label}</text>`,
    ]),
    `<text x="${(left + right) / 2}" y="${bottom + 40}" text-anchor="middle">functions</text>`,
    `<text transform="translate(18 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">analysis, seconds</text>`,
  ];
}

/** @param {Axis} axis */
function decades({ low, high, place }) {
  const values = Array.from({ length: high - low + 1 }, (_, step) => 10 ** (low + step));
  return values.map((value) => ({ at: place(value), label: value.toLocaleString("en-US") }));
}

/**
 * A line of slope 1 from the corner, to compare the curves with.
 * @param {Axis} x
 * @param {Axis} y
 * @param {number} row Its place in the legend.
 */
function linearGuide(x, y, row) {
  const span = Math.min(x.high - x.low, y.high - y.low);
  const end = `${x.place(10 ** (x.low + span))} ${y.place(10 ** (y.low + span))}`;
  const stroke = `stroke="#777" stroke-dasharray="5 4"`;
  return [`<path d="M${frame.left} ${frame.bottom}L${end}" ${stroke}/>`, ...legend(row, "linear", stroke)];
}

/**
 * @param {number} row
 * @param {string} name
 * @param {string} stroke
 */
function legend(row, name, stroke) {
  const [left, middle] = [frame.right + 20, frame.top + 10 + row * 22];
  return [`<path d="M${left} ${middle}h24" ${stroke}/>`, `<text x="${left + 30}" y="${middle + 4}">${name}</text>`];
}
