/** The type of the one argument that every drawing function takes. */

/**
 * @typedef {object} Scene All that is needed to draw the stage once.
 * @property {CanvasRenderingContext2D} context
 * @property {import("./rasterizer.js").Rasterizer | null} rasterizer Present when the stage is crowded.
 * @property {import("../data/payload.js").Payload} data
 * @property {import("../data/frame.js").Frame | null} frame
 * @property {import("../data/action-queue.js").Amounts} mass
 * @property {import("./camera.js").Placement} placement
 * @property {import("../dom/theme.js").Theme} theme
 * @property {import("../data/payload.js").View} view
 * @property {number} routeProgress How far the mass has gone along its routes, from 0 to 1.
 */

export {};
