/**
 * The player for one solver run, used on the Explore and Learn pages and in exported HTML. It shows
 * the graph and the charts at the iteration that its timeline is on, and the sliders if the payload
 * has them.
 */

import { ChartPanel } from "../charts/chart-panel.js";
import { LessonFigure } from "../charts/lesson-figure.js";
import { withEarlierRun } from "../data/payload.js";
import { serverSource } from "../data/run-source.js";
import { el, prefersReducedMotion } from "../dom/elements.js";
import { SliderPanel } from "../sliders/slider-panel.js";
import { WhatChanged } from "../sliders/what-changed.js";
import { GraphPanel } from "../widgets/graph-panel.js";
import { Headline, setDataAttributes } from "../widgets/headline.js";
import { Timeline } from "../widgets/timeline.js";
import { PlayerRoot } from "./player-root.js";

export class RunPlayer {
  timeline = new Timeline();
  #headline = new Headline();
  #sentence = el("p", { class: "ps-sentence", "data-testid": "sentence" });
  #captionTime = NaN;
  #playSoon = false;
  #playWhenSolved = false;
  #wantsMechanism = false;
  #root;
  #source;
  #sliders;
  #whatChanged;
  #charts;
  #lessonFigure;

  /**
   * @param {Element | ShadowRoot} parent
   * @param {Promise<import("../charts/plotly.js").Plotly>} plotly
   * @param {import("../data/action-queue.js").Send | null} send Null makes the graph read-only.
   * @param {import("../data/run-source.js").RunSource} [source] By default, `send` asks for runs.
   */
  constructor(parent, plotly, send, source) {
    this.panel = new GraphPanel(send, this.timeline.element);
    this.#source = source ?? serverSource(this.panel.stage.actions);
    this.#sliders = new SliderPanel(this.#source);
    this.#whatChanged = new WhatChanged(this.#source);
    this.#charts = new ChartPanel(plotly, (iteration) => this.timeline.seek(iteration));
    this.#lessonFigure = new LessonFigure(plotly);
    this.#root = new PlayerRoot(parent, { class: "ps-player" }, this);
    const side = [this.#sliders, this.#charts, this.#lessonFigure].map((part) => part.element);
    this.#root.element.append(
      this.#headline.element,
      this.panel.element,
      el("div", { class: "ps-side" }, ...side),
      el("div", { class: "ps-captions" }, this.#whatChanged.element, this.#sentence),
    );
  }

  /** @param {import("../data/payload.js").Payload[]} payloads */
  load([received]) {
    const before = this.panel.stage.data;
    if (this.panel.stage.actions.isStale(received)) return;
    const data = withEarlierRun(received, before);
    const { run, sliders, demonstration } = data;
    const { dataset, classList } = this.#root.element;
    dataset.beside = data.exhibit ? "exhibit" : data.charts ? "charts" : "";
    classList.toggle("ps-with-sliders", !!sliders);
    for (const part of [this.panel, this.#headline, this.#sliders, this.#whatChanged])
      part.load(data);

    const isNewRun = !before || run?.id !== before.run?.id;
    if (isNewRun) {
      this.#lessonFigure.load(data.exhibit);
      this.timeline.load(run ? run.sentences.length - 1 : 0);
      this.#playSoon = !!before && !!sliders?.failed;
    }
    if (
      isNewRun ||
      !data.mechanism !== !before.mechanism ||
      data.noMechanism !== before.noMechanism
    )
      this.#charts.load(data);
    if (demonstration && data.setting !== before?.setting) {
      this.#charts.selectGroup(demonstration.charts);
      this.#playWhenSolved = true;
    }
    this.#playWhenSolved ||= !before && data.autoplay;
    // During a slow solve the stage holds the earlier run, which is not the one to play.
    if (this.#playWhenSolved && data.status !== "solving")
      [this.#playSoon, this.#playWhenSolved] = [true, false];
    this.#wantsMechanism ||= !before && !!data.mechanism;
    this.#captionTime = NaN;
  }

  /** @param {import("../data/sliders.js").ResponseCurves} curves */
  showCurves(curves) {
    this.#sliders.showCurves(curves);
  }

  /**
   * @param {import("../dom/theme.js").Theme} theme
   * @param {number} now
   */
  paint(theme, now) {
    this.#playIfDue();
    this.#requestMechanismIfShown();
    const { time, iteration, last } = this.timeline;
    const { data } = this.panel.stage;
    // The charts are slow to draw, so they wait for a frame in which the layout has not changed.
    if (!this.panel.paint(time, theme, now)) {
      this.#charts.paint(theme);
      this.#lessonFigure.paint(iteration, theme);
    }
    const showsLoops = this.#charts.group === "regularization";
    this.timeline.loops.show((showsLoops && data?.run?.curves.proximal_step) || null, iteration);
    if (!data || time === this.#captionTime) return;
    const isSameIteration = iteration === Math.round(this.#captionTime);
    this.#captionTime = time;
    this.#charts.moveCursor(time);
    if (isSameIteration) return; // writing the same text again would cost a layout in every frame
    this.#sentence.textContent = data.run?.sentences[iteration] ?? "";
    this.#sentence.classList.toggle("ps-last-iteration", iteration === last);
    setDataAttributes(this.#root.element, data, iteration);
  }

  restyle() {
    this.#charts.redraw();
    this.#lessonFigure.redraw();
    this.panel.stage.relayout();
  }

  destroy() {
    this.#charts.destroy();
    this.#lessonFigure.destroy();
    this.#root.destroy();
  }

  /** Play the first run, a demonstration or a failed run, once the user has let go of the sliders. */
  #playIfDue() {
    if (!this.#playSoon || this.#sliders.busy) return;
    this.#playSoon = false;
    if (!prefersReducedMotion() && !this.timeline.playing) this.timeline.toggle();
  }

  #requestMechanismIfShown() {
    const wanted = this.#charts.group !== "convergence" || this.panel.stage.view === "weights";
    if (wanted !== this.#wantsMechanism) this.#source.wantMechanism(wanted);
    this.#wantsMechanism = wanted;
  }
}
