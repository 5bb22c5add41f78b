// Sliders and steps' edges. Each replaces the digits of one number in the text.

import {element, make} from "./dom.js";
import {editor, positionOf} from "./editor.js";

const EDGE_WIDTH = 8;
const SVG = "http://www.w3.org/2000/svg";

/** The text that the knobs' places are in. */
let knobsText = "";
/** The place of the knob that alone has changed the text since, if one has. */
let lastTurned = "";
/** CodeMirror undoes as one step the edits that share an origin which starts with "*". */
let gesture = 0;
/** @type {TextMarker | undefined} */
let highlight;
/** @type {Edge[]} */
let edges = [];

editor.on("change", (_, change) => {
    if (!(change.origin || "").startsWith("*knob"))
        lastTurned = "";
    if (highlight)
        highlight.clear();
});

/**
 * @param {Knob} knob
 * @returns {[Position, Position] | null} null if its place is out of date
 */
function rangeOf(knob) {
    if (editor.getValue() !== knobsText && lastTurned !== `${knob.line}:${knob.column}`)
        return null;
    const from = positionOf(knob.line, knob.column);
    const length = editor.getLine(from.line).slice(from.ch).search(/[^\d.]|$/);
    return [from, {line: from.line, ch: from.ch + length}];
}

/** @param {Knob | null} knob */
function point(knob) {
    const range = knob && rangeOf(knob);

    if (highlight)
        highlight.clear();
    highlight = range ? editor.markText(...range, {className: "turned"}) : undefined;
}

/**
 * @param {Knob} knob
 * @param {number} value
 */
function turn(knob, value) {
    const range = rangeOf(knob);
    const digits = String(Number(value.toFixed(knob.unit === "s" ? 6 : 3)));

    if (!range || editor.getRange(...range) === digits)
        return;
    editor.replaceRange(digits, ...range, `*knob${gesture}`);
    lastTurned = `${knob.line}:${knob.column}`;
    point(knob);
}

/**
 * @param {Knob} knob
 * @param {number} frameMs
 * @returns {number} one frame, in the knob's unit
 */
const stepOf = (knob, frameMs) => !knob.unit ? 1 : frameMs / (knob.unit === "s" ? 1000 : 1);

/**
 * @param {Edge} edge
 * @param {number} frames
 */
function setFrames(edge, frames) {
    turn(edge.knob, Math.max(frames, 1) * stepOf(edge.knob, edge.frame_ms));
}

/**
 * @param {HTMLElement} row
 * @param {Knob} knob
 */
function updateSlider(row, knob) {
    const slider = /** @type {HTMLInputElement} */ (row.children[1]);
    const edge = edges.find(each => each.knob.name === knob.name);
    const step = stepOf(knob, edge ? edge.frame_ms : 10);
    const value = Number(knob.digits);

    // The scale stays still under the pointer, and leaves room to grow once it is let go.
    if (!slider.matches(":active")) {
        if (slider.step !== String(step) || value >= Number(slider.max))
            slider.max = String(step * Math.max(3 * Math.ceil(value / step), 12));
        slider.step = String(step);
        slider.value = knob.digits;
    }
    row.children[2].textContent = knob.digits + knob.unit;
    slider.oninput = () => turn(knob, slider.valueAsNumber);
    slider.onchange = () => {
        gesture++;
        if (slider.value === slider.max)
            slider.max = String(2 * Number(slider.max));
    };
    row.onpointerenter = slider.onfocus = () => point(knob);
    row.onpointerleave = slider.onblur = () => point(null);
}

/**
 * The rows are kept while their names are, since one of them may be in use.
 * @param {Knob[]} all
 */
function showSliders(all) {
    const list = element("sliders");
    const names = all.map(knob => knob.name).join();

    if (list.dataset.names !== names) {
        list.dataset.names = names;
        list.replaceChildren(...all.map(knob => make("label", {},
            make("span", {}, `$${knob.name}`), make("input", {type: "range"}),
            make("output", {}))));
    }
    list.querySelectorAll("label").forEach((row, index) => updateSlider(row, all[index]));
}

/**
 * @param {Edge} edge
 * @param {number} index
 * @returns {() => void} adds it; measuring after that would lay the page out for each edge
 */
function measureEdge(edge, index) {
    const row = /** @type {Element} */ (document.querySelector(`[data-row="${edge.row}"]`));
    const [top, bottom] = [.../** @type {NodeListOf<SVGPathElement>} */ (
        row.querySelectorAll(".grid"))].slice(0, 2).map(rail => rail.getBBox().y);
    const width = Math.min(EDGE_WIDTH, edge.right - edge.left);
    const step = [.../** @type {NodeListOf<SVGRectElement>} */ (row.querySelectorAll(".target"))]
        .filter(target => target.x.baseVal.value < edge.right - width / 2).pop();
    const handle = document.createElementNS(SVG, "rect");
    const attributes = {
        "class": "edge", "x": edge.right - width / 2, "y": top - 3, width, "rx": 2,
        "height": bottom - top + 6, "data-edge": index, "tabindex": index === 0 ? 0 : -1,
        "role": "slider", "aria-valuenow": edge.frames, "data-step": step ? step.dataset.step : "",
        "aria-label": `${edge.row}: frames of ${edge.knob.name || "a step"}`,
    };

    for (const [name, value] of Object.entries(attributes))
        handle.setAttribute(name, String(value));
    return () => row.append(handle);
}

/**
 * @param {EventTarget | null} target
 * @returns {number} -1 if it is no edge
 */
export const edgeIndexOf = target =>
    target instanceof SVGElement && target.dataset.edge ? Number(target.dataset.edge) : -1;

/** @param {number} index */
export function focusEdge(index) {
    const handle = document.querySelector(`[data-edge="${index}"]`);
    if (handle instanceof SVGElement)
        handle.focus({preventScroll: true});
}

/**
 * For a diagram that has just been drawn.
 * @param {View} view
 * @param {string} text
 */
export function showKnobs(view, text) {
    knobsText = text;
    edges = view.edges;
    edges.map(measureEdge).forEach(add => add());
    if (text === editor.getValue())
        showSliders(view.sliders);
}

const diagram = element("diagram");

// The diagram is drawn anew, to another scale, during a drag; so the scale at its start counts.
diagram.addEventListener("pointerdown", down => {
    const edge = edges[edgeIndexOf(down.target)];
    const svg = diagram.querySelector("svg");
    if (!edge || !svg || down.button !== 0)
        return;
    const pixelsByFrame =
        (edge.right - edge.left) / edge.frames * svg.clientWidth / svg.viewBox.baseVal.width;
    let moved = 0;

    gesture++;
    diagram.classList.add("dragging");
    diagram.setPointerCapture(down.pointerId);
    diagram.onpointermove = move => {
        const now = Math.round((move.clientX - down.clientX) / pixelsByFrame);
        if (now !== moved)
            setFrames(edge, edge.frames + now);
        moved = now;
    };
    diagram.onlostpointercapture = () => {
        diagram.onpointermove = null;
        diagram.classList.remove("dragging");
        gesture++;
    };
});

diagram.addEventListener("keydown", event => {
    const index = edgeIndexOf(event.target);
    const edge = edges[index];
    const range = edge && rangeOf(edge.knob);
    const change = ["ArrowLeft", "", "ArrowRight"].indexOf(event.key) - 1;
    const move = ["ArrowUp", "", "ArrowDown"].indexOf(event.key) - 1;

    if (!range || (change < -1 && move < -1))
        return;
    event.preventDefault();
    gesture++;
    if (move >= -1)
        return focusEdge(index + move);
    const frames = Number(editor.getRange(...range)) / stepOf(edge.knob, edge.frame_ms);
    setFrames(edge, Math.round(frames) + change);
});

for (const type of ["pointerover", "pointerleave", "focusin"]) {
    diagram.addEventListener(type, event => {
        const edge = edges[edgeIndexOf(event.target)];
        if (!diagram.classList.contains("dragging"))
            point(edge ? edge.knob : null);
    });
}
