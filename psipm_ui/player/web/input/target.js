/** What the input code needs from the stage. `widgets/stage.js` implements this interface. */

/**
 * @typedef {import("../canvas/camera.js").Point} Point
 * @typedef {import("../data/payload.js").GraphItem} GraphItem
 *
 * @typedef {object} InputTarget
 * @property {HTMLCanvasElement} surface The canvas that receives the events.
 * @property {import("../canvas/camera.js").Camera} camera
 * @property {import("../canvas/camera.js").Placement | null} placement Null before the first paint.
 * @property {import("../canvas/scene.js").Scene | null} scene The scene that was painted last.
 * @property {import("../data/payload.js").Tool} tool The selected tool.
 * @property {import("../data/action-queue.js").ActionQueue} actions
 * @property {import("../render/overlays.js").EditPreview | null} preview
 * @property {Point | null} keyboardPointer The pointer that the keyboard moves.
 * @property {{open: (item: GraphItem | null, at: Point) => void, close: () => void}} editForm
 * @property {(at: Point | null) => void} hover Show the tooltip for a point, or hide it.
 * @property {() => void} redraw Request a new paint.
 * @property {() => void} relayout Request a new placement of the graph, and a new paint.
 * @property {() => void} paintIfOutdated Paint now if the scene still shows an older payload.
 */

export {};
