// The two statistics that the benchmark reports.

/** @param {readonly number[]} values */
export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return mean(sorted.slice(Math.floor(middle), Math.ceil(middle) + 1));
}

/**
 * @param {readonly (readonly [x: number, y: number])[]} points
 * @returns {number} The `k` of the curve `y = c * x ** k` that fits best, by least squares on the logarithms.
 *   NaN for fewer than two points.
 */
export function exponent(points) {
  const logs = points.map(([x, y]) => ({ x: Math.log(x), y: Math.log(y) }));
  const centre = { x: mean(logs.map(({ x }) => x)), y: mean(logs.map(({ y }) => y)) };
  return mean(logs.map(({ x, y }) => (x - centre.x) * (y - centre.y))) / mean(logs.map(({ x }) => (x - centre.x) ** 2));
}

/** @param {readonly number[]} values */
function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
