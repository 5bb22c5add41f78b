// The text, which is the only state of the waveform, and the findings that are marked in it.

import {element, findingText, make, severityOf} from "./dom.js";

export const editor = CodeMirror(element("editor"), {
    mode: "yaml",
    theme: "workbench",
    lineNumbers: true,
    lineWrapping: true,
    undoDepth: 2000,
    screenReaderLabel: "The waveform, in YAML",
    // YAML allows no tabs, so Tab is left to move the focus.
    extraKeys: {"Tab": false, "Shift-Tab": false, "Ctrl-/": "toggleComment"},
    ...{matchBrackets: true},
});

editor.addOverlay({
    token(/** @type {import("codemirror").StringStream} */ stream) {
        if (stream.match(/\$\w+/))
            return "name";
        stream.next();
        return null;
    },
});

/**
 * The server counts characters from 1.
 * @param {number} line
 * @param {number} column
 */
export function positionOf(line, column) {
    const before = [...editor.getLine(line - 1) || ""].slice(0, Math.max(column - 1, 0));
    return {line: line - 1, ch: before.join("").length};
}

/**
 * One step to undo, which leaves the cursor and the scroll where they are.
 * @param {string} text
 */
export function replaceText(text) {
    const old = editor.getValue();
    const shorter = Math.min(old.length, text.length);
    let start = 0;
    let end = 0;

    while (start < shorter && old[start] === text[start])
        start++;
    while (end < shorter - start && old[old.length - 1 - end] === text[text.length - 1 - end])
        end++;
    if (old !== text) {
        editor.replaceRange(text.slice(start, text.length - end), editor.posFromIndex(start),
            editor.posFromIndex(old.length - end), "replace");
    }
}

/** @type {(() => void)[]} */
let unmarkers = [];

/**
 * @param {Finding} finding
 * @param {Position} from
 */
function mark(finding, from) {
    const severity = severityOf(finding);
    const line = editor.getLine(from.line) || "";
    const length = Math.max(line.slice(from.ch).search(/[\s,}]|$/), 1);
    const start = {line: from.line, ch: Math.max(Math.min(from.ch, line.length - 1), 0)};
    const marker = editor.markText(start, {line: from.line, ch: start.ch + length},
        {className: `marked-${severity}`, attributes: {title: findingText(finding)}});
    const handle = editor.addLineClass(from.line, "gutter", `line-${severity}`);

    unmarkers.push(() => {
        marker.clear();
        if (handle)
            editor.removeLineClass(handle, "gutter", `line-${severity}`);
    });
}

/**
 * @param {Finding} finding
 * @returns {HTMLElement}
 */
function listed(finding) {
    const item = make("button", {className: severityOf(finding)}, findingText(finding));

    if (finding.line) {
        const from = positionOf(finding.line, finding.column || 1);

        mark(finding, from);
        item.onclick = () => {
            editor.setCursor(from);
            editor.focus();
        };
    }
    return item;
}

/** @param {Finding[]} findings */
export function showFindings(findings) {
    const order = ["error", "warning", "note"];
    const worstFirst = [...findings].sort(
        (a, b) => order.indexOf(severityOf(a)) - order.indexOf(severityOf(b)));

    editor.operation(() => {
        unmarkers.forEach(unmark => unmark());
        unmarkers = [];
        element("findings").replaceChildren(...worstFirst.map(listed));
    });
    if (findings.length === 0)
        element("findings").append(make("p", {className: "good"}, "✓ Every check passes."));
}
