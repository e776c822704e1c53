/** The type `Scene`, which holds everything that a drawing function needs. */

/**
 * @typedef {object} Scene
 * @property {CanvasRenderingContext2D} context
 * @property {import("./rasterizer.js").Rasterizer | null} rasterizer Set if many edges are visible.
 * @property {import("../data/payload.js").Payload} data
 * @property {import("../data/frame.js").Frame | null} frame Null until there is a run.
 * @property {boolean} inMotion Whether the time is between two iterates, as it is during play.
 * @property {import("../data/mass.js").Amounts} mass
 * @property {import("./camera.js").Placement} placement
 * @property {import("../dom/theme.js").Theme} theme
 * @property {import("../data/payload.js").View} view
 * @property {number} routeProgress How far the mass has moved along its routes, from 0 to 1.
 */

export {};
