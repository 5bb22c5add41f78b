// Keeps the diagram, figures and bytes in step with the text. All their markup is the server's.

import {asFinding, element, make, select, setOptions} from "./dom.js";
import {editor, showFindings} from "./editor.js";
import {edgeIndexOf, focusEdge, showKnobs} from "./knobs.js";
import {ask} from "./server.js";

/** `band` counts from 1, and is 0 until the user picks one. */
export const shown = {band: 0, target: ""};

let otherText = "";
let isAsking = false;
let isOutdated = false;

/**
 * @param {Element} row
 * @returns {number}
 */
const zeroOf = row => /** @type {SVGPathElement} */ (row.querySelector(".zero")).getBBox().y;

/**
 * Moves each trace of another diagram onto the row of the same name.
 * @param {string} markup
 */
function layOver(markup) {
    const other = make("div", {innerHTML: markup});

    element("diagram").append(other);
    for (const row of other.querySelectorAll("[data-row]")) {
        const name = row.getAttribute("data-row");
        const own = document.querySelector(`#diagram > svg [data-row="${name}"]`);
        const trace = row.querySelector(".trace");

        if (!own || !trace)
            continue;
        trace.classList.add("other");
        trace.setAttribute("transform", `translate(0 ${zeroOf(own) - zeroOf(row)})`);
        own.append(trace);
    }
    other.remove();
}

/**
 * @param {View} view
 * @param {string} text
 */
function draw(view, text) {
    const focused = edgeIndexOf(document.activeElement);
    const numbers = Array.from({length: view.groups}, (_, index) => index + 1);

    element("figures").textContent = view.figures;
    element("chip").textContent = view.chip;
    element("captions").textContent = view.captions.filter(Boolean).join(" · ");
    element("diagram").innerHTML = view.diagram;
    element("bytes").innerHTML = view.bytes;
    element("overlay-words").textContent = view.overlay ? view.overlay.words : "";
    if (view.overlay && view.overlay.diagram)
        layOver(view.overlay.diagram);
    setOptions("band", view.bands);
    select("band").selectedIndex = view.band - 1;
    select("band").hidden = view.bands.length < 2;
    setOptions("groups", ["All groups", ...numbers.map(number => `Mute ${number}`),
        ...numbers.map(number => `Solo ${number}`)]);
    showKnobs(view, text);
    focusEdge(focused);
}

/** One question at a time: what is typed meanwhile goes into the next. */
async function update() {
    isOutdated = true;
    if (isAsking)
        return;
    isAsking = true;
    while (isOutdated) {
        const text = editor.getValue();

        isOutdated = false;
        show(await ask("view", {text, band: shown.band, other: otherText}), text);
    }
    isAsking = false; // eslint-disable-line require-atomic-updates
}

/**
 * A text with an error leaves the last diagram, dimmed.
 * @param {Reply<"view">} reply
 * @param {string} text
 */
function show(reply, text) {
    shown.target = reply.target || shown.target;
    element("view").classList.toggle("stale", Boolean(reply.error));
    showFindings([...reply.error ? [asFinding(reply.error)] : [], ...reply.findings || []]);
    if (!reply.error)
        draw(reply, text);
}

/**
 * @param {string} name
 * @param {string} text "" for none
 */
export function setOverlay(name, text) {
    otherText = text;
    element("overlay-name").textContent = `Compared with ${name}`;
    element("overlay").hidden = !text;
    update();
}

editor.on("changes", update);
select("band").onchange = () => {
    shown.band = select("band").selectedIndex + 1;
    update();
};
element("pin").onclick = () => setOverlay("the pinned version", editor.getValue());
element("unpin").onclick = () => setOverlay("", "");
