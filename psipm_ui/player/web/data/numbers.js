/** Small operations on numbers. */

/**
 * Plain when of everyday size, and otherwise like 2.5e-6.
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

/** @param {Iterable<number>} values Without negative ones. */
export function largest(values) {
  let most = 0;
  for (const value of values) if (value > most) most = value;
  return most;
}

/** @param {Iterable<number>} values */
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
