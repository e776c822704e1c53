/** Format a number for display, limit it to a range, and summarize a list of numbers. */

/**
 * Round to `digits` significant digits. Very small and very large values get an exponent: 2.5e-6.
 * @param {number} value
 */
export function formatNumber(value, digits = 3) {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 0.01 && Math.abs(rounded) < 1e6);
  return plain ? `${rounded}` : rounded.toExponential().replace("+", "");
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** @param {Iterable<number>} values None may be negative. The result for an empty list is 0. */
export function largest(values) {
  let most = 0;
  for (const value of values) if (value > most) most = value;
  return most;
}

/**
 * The smallest and the largest value.
 * @param {Iterable<number>} values
 */
export function extent(values) {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

/** @param {Iterable<number>} values */
export function total(values) {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}
