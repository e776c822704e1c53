/** The mass on its way: each parcel has covered the same share of its route's cost. */

import { clamp, largest } from "../data/numbers.js";
import { along } from "../dom/colours.js";

/** @param {import("../canvas/scene.js").Scene} scene */
export function drawParcels({ context, data, place, theme, journey }) {
  const { parcelAmounts: amounts, parcelStarts: starts, parcelNodes: nodes } = data;
  const { parcelShares: shares } = data;
  if (!amounts || !starts || !nodes || !shares) return;
  const widest = clamp(0.4 * place.spacing, clamp(50 / Math.sqrt(amounts.length), 2.2, 10), 18);
  const most = largest(amounts);
  const fillStyle = along([theme.source, theme.amber, theme.sink], journey);
  Object.assign(context, { fillStyle, strokeStyle: theme.paper, lineWidth: 2 });
  amounts.forEach((amount, parcel) => {
    let [from, to] = [starts[parcel], starts[parcel + 1] - 1];
    while (to - from > 1) {
      const middle = (from + to) >> 1;
      if (shares[middle] < journey) from = middle;
      else to = middle;
    }
    const part = clamp((journey - shares[from]) / (shares[to] - shares[from] || 1), 0, 1);
    const [x, y] = [place.x, place.y].map(
      (axis) => axis[nodes[from]] + part * (axis[nodes[to]] - axis[nodes[from]]),
    );
    const radius = Math.max(1.5, widest * Math.sqrt(amount / most));
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    if (radius > 3) context.stroke();
    context.fill();
  });
}
