// Saving, and following the file when another program changes it.

import {element, notify} from "./dom.js";
import {editor, replaceText} from "./editor.js";
import {ask} from "./server.js";
import {setOverlay} from "./view.js";

const POLL_MS = 500;
const BYTE_ORDER_MARK = "\ufeff";

/**
 * The file as the editor's text started from it; null if there was none.
 * @type {string | null}
 */
let base = null;
/**
 * The file as it was last read.
 * @type {string | null}
 */
let onDisk = null;
/** Reads and saves take turns, so that a late answer cannot bring an old text back. */
let turn = Promise.resolve(true);
let lastTrouble = "";

/** @param {string | null} file */
const asEdited = file => (file || "").replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");

/**
 * The editor's text, with the file's own line ends and mark.
 * @returns {string}
 */
function asSaved() {
    const old = base || "";
    if (!isEdited())
        return old;
    return (old.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "") +
        editor.getValue(old.includes("\r\n") ? "\r\n" : "\n");
}

const isEdited = () => editor.getValue() !== asEdited(base);

function showState() {
    element("state").textContent =
        onDisk === null ? "no file" : isEdited() || onDisk !== base ? "edited" : "saved";
    element("conflict").hidden = onDisk === base;
}

function takeFile() {
    base = onDisk;
    if (onDisk !== null)
        replaceText(asEdited(onDisk));
    showState();
}

/** @returns {Promise<boolean>} */
async function read() {
    const reply = await ask("read");
    const trouble = reply.error ? reply.error.message : "";

    if (trouble !== lastTrouble)
        notify(trouble);
    lastTrouble = trouble;
    if (reply.error)
        return false;
    onDisk = reply.text;

    // A file that is gone or empty, as in the middle of another's save, takes no text with it.
    if ((onDisk && !isEdited()) || asEdited(onDisk) === editor.getValue())
        takeFile();
    showState();
    return true;
}

/**
 * @param {string | null} replaces
 * @returns {Promise<boolean>}
 */
async function write(replaces) {
    const text = asSaved();
    const reply = await ask("save", {text, replaces});

    notify(reply.error ? `Not saved: ${reply.error.message}` : "");
    if (reply.saved)
        base = text;
    await read();
    return Boolean(reply.saved);
}

/** @param {() => Promise<boolean>} work */
const inTurn = work => turn = turn.then(work);

/** @returns {Promise<boolean>} whether the file now has the text */
export const save = () => inTurn(() => write(base));

async function poll() {
    await inTurn(read);
    setTimeout(poll, POLL_MS);
}

export async function openFile() {
    await poll();
    editor.clearHistory();
    editor.setCursor(0, 0);
}

editor.on("changes", showState);
element("compare-theirs").onclick = () => setOverlay("the file on disk", asEdited(onDisk));
element("take-theirs").onclick = takeFile;
element("keep-mine").onclick = () => {
    const seen = onDisk;
    inTurn(() => write(seen));
};
window.onbeforeunload = event => {
    if (isEdited())
        event.preventDefault();
};
