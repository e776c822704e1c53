/** The caption of a saved picture: the run, the iteration, the settings and the legend. */

const [MARGIN, LINE_HEIGHT, GAP, SWATCH_GAP] = [14, 22, 14, 5]; // pixels
const FONT = '"Source Sans", system-ui, sans-serif';

/**
 * @typedef {object} Piece Some text, or a swatch of the legend with its text.
 * @property {string} text
 * @property {string} font
 * @property {string} colour
 * @property {number} gap The space after it.
 * @property {Element} [swatch] An element of the page's legend, whose look is copied.
 */

/**
 * Break the caption into lines that fit the picture's width.
 * @param {import("../canvas/scene.js").Scene} scene
 * @param {number} iteration
 * @param {HTMLElement} legend
 * @returns {{height: number, draw: (context: CanvasRenderingContext2D) => void}}
 */
export function layOutCaption(scene, iteration, legend) {
  const { context, data, theme, placement } = scene;
  const { run } = data;
  const last = (run?.sentences.length ?? 0) - 1;
  const progress =
    data.kind === "planner" ? `${last} iterations` : `Iteration ${iteration} of ${last}`;
  const outcome = run && [run.figure, data.status.replace("_", " ")].filter(Boolean).join(", ");
  /** @type {(text: string, font: string, colour: string) => Piece[]} */
  const words = (text, font, colour) => [{ text, font, colour, gap: GAP }];
  const [bold, plain] = [`600 15px ${FONT}`, `13px ${FONT}`];
  /** @type {Piece[][]} */
  const paragraphs = [
    [...legend.children].flatMap((entry) => legendPieces(entry, plain, theme.muted)),
    [data.title, ...(outcome ? [outcome, progress] : [])].flatMap((text) =>
      words(text, bold, theme.text),
    ),
    run
      ? data.settingsText
          .split(/(?<=,) /)
          .map((text) => ({ text, font: plain, colour: theme.text, gap: 4 }))
      : [],
  ];

  /** @type {(Piece & {x: number, y: number, width: number})[]} */
  const placed = [];
  let y = placement.height - LINE_HEIGHT / 2;
  for (const pieces of paragraphs) {
    let x = Infinity;
    for (const piece of pieces) {
      context.font = piece.font;
      const width = context.measureText(piece.text).width;
      const lead = piece.swatch ? piece.swatch.getBoundingClientRect().width + SWATCH_GAP : 0;
      if (x + lead + width > placement.width - MARGIN) [x, y] = [MARGIN, y + LINE_HEIGHT];
      placed.push({ ...piece, x: x + lead, y, width });
      x += lead + width + piece.gap;
    }
  }
  const height = Math.ceil(y + LINE_HEIGHT / 2 + MARGIN / 2 - placement.height);
  return {
    height,
    draw(target) {
      target.fillStyle = theme.background;
      target.fillRect(0, placement.height, placement.width, height);
      for (const { text, font, colour, swatch, x, y, width } of placed) {
        if (swatch) copySwatch(target, swatch, x - SWATCH_GAP, y);
        Object.assign(target, {
          font,
          fillStyle: colour,
          textAlign: "center",
          textBaseline: "middle",
        });
        target.fillText(text, x + width / 2, y);
      }
    },
  };
}

/**
 * An entry of the legend is a swatch with text, some text, or text followed by another entry.
 * @param {Element} entry
 * @param {string} font
 * @param {string} colour
 * @returns {Piece[]}
 */
function legendPieces(entry, font, colour) {
  const inner = entry.querySelector("span");
  const swatch = entry.querySelector(":scope > i") ?? undefined;
  const text = (inner ? entry.firstChild : entry)?.textContent ?? "";
  const piece = { text, font, colour, swatch, gap: inner ? SWATCH_GAP : GAP };
  return [piece, ...(inner ? legendPieces(inner, font, colour) : [])];
}

/**
 * Draw a swatch as its CSS describes it, so that the look of each swatch is defined only there.
 * @param {CanvasRenderingContext2D} context
 * @param {Element} swatch
 * @param {number} right
 * @param {number} y Of its middle.
 */
function copySwatch(context, swatch, right, y) {
  const [style, { width, height }] = [getComputedStyle(swatch), swatch.getBoundingClientRect()];
  const left = right - width;
  /** @type {(colour: string, inset: number, dash?: number[]) => void} */
  const bar = (colour, inset, dash = []) => {
    const [thickness, round] = [height - 2 * inset, parseFloat(style.borderRadius) > 0];
    const end = round ? height / 2 - 0.01 : inset;
    Object.assign(context, {
      strokeStyle: colour,
      lineWidth: thickness,
      lineCap: round ? "round" : "butt",
    });
    context.setLineDash(dash);
    context.beginPath();
    context.moveTo(left + end, y);
    context.lineTo(right - end, y);
    context.stroke();
    context.setLineDash([]);
  };
  context.globalAlpha = Number(style.opacity);
  const gradient = style.backgroundImage.match(/rgb\(.*?\)/g);
  const border = parseFloat(style.borderTopWidth);
  if (gradient) {
    gradient.forEach((colour, i) => {
      const step = width / gradient.length;
      context.fillStyle = colour;
      context.fillRect(left + i * step, y - height / 2, step, height);
    });
  } else if (style.borderTopStyle === "dashed") bar(style.borderTopColor, 0, [5, 3]);
  else {
    if (border) bar(style.borderTopColor, 0);
    bar(style.backgroundColor, border);
  }
  context.globalAlpha = 1;
}
