/** The types of what the sliders show. `slider_data.py` and `sliders/response.py` make them. */

/**
 * @typedef {Record<string, number | string | null>} Values Settings, by their names in Python.
 *
 * @typedef {object} SliderData
 * @property {string} name Such as "c_t".
 * @property {string} symbol Such as "Cₜ".
 * @property {string} title
 * @property {string} help
 * @property {number[]} stops The values that the slider offers, in order.
 * @property {string[]} labels The same values as text.
 * @property {number} value The value of the run that is shown.
 * @property {number} defaultValue The paper's.
 *
 * @typedef {object} Sliders A part of the payload.
 * @property {string} method
 * @property {SliderData[]} items
 * @property {string} whatChanged What the last change did. Empty if there is nothing to compare.
 * @property {boolean} failed Whether the run failed where other settings might succeed.
 * @property {{label: string, values: Values} | null} wayBack Settings to offer after a failure.
 *
 * @typedef {object} ResponsePoint One run, at one stop of one slider.
 * @property {number} value
 * @property {number} iterations
 * @property {number} factorSize The mean number of non-zeros in the factor.
 * @property {string} failure The status in words. Empty if the run was optimal.
 *
 * @typedef {object} ResponseCurves They travel apart from the payload, because they fill in later.
 * @property {"complete" | "filling" | "waiting" | "solving" | "none"} state "waiting" is for the
 *   user to ask, and "solving" is for the main run to end.
 * @property {Record<string, ResponsePoint[]>} points The known points, by the slider's name.
 */

export {};
