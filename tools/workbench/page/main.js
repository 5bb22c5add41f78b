// Starts the page, and ties the toolbar and the keys to its parts.

import {element, findingText, make, notify, select, setOptions} from "./dom.js";
import {editor} from "./editor.js";
import {openFile, save} from "./file.js";
import {openOffer} from "./offer.js";
import {openPanel, upload, uploadIfOnSave} from "./panel.js";
import {ask, urlOfBytes} from "./server.js";
import {shown} from "./view.js";

const DOWNLOAD_PATIENCE_MS = 60000;

async function saveAndTry() {
    if (await save())
        uploadIfOnSave();
}

async function download() {
    const reply = await ask("export",
        {text: editor.getValue(), band: shown.band, format: select("format").value});

    if (reply.error)
        return notify(`Nothing to download: ${reply.error.message}`);
    notify(reply.findings.filter(finding => !finding.waived).map(findingText).join("\n"));
    for (const {name, bytes} of reply.files) {
        const href = urlOfBytes(bytes, "application/octet-stream");

        make("a", {href, download: name}).click();
        setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_PATIENCE_MS);
    }
}

/**
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function actionOf({key, shiftKey, target}) {
    const hasOwnUndo = target instanceof Element && target.closest("dialog, textarea, #vary");
    const undo = () => shiftKey ? editor.redo() : editor.undo();

    if (key === "s")
        return saveAndTry;
    if (key === "Enter")
        return upload;
    return key.toLowerCase() === "z" && !hasOwnUndo ? undo : undefined;
}

function followTheme() {
    const system = matchMedia("(prefers-color-scheme: dark)");
    const classes = document.documentElement.classList;

    classes.toggle("dark", system.matches);
    system.onchange = () => classes.toggle("dark", system.matches);
    element("theme").onclick = () => classes.toggle("dark");
}

async function start() {
    const about = await ask("about");

    if (about.error)
        return notify(about.error.message);
    document.title = `${about.name} · epdwave workbench`;
    element("name").textContent = about.name;
    element("targets").append(...about.targets.map(name => new Option(name)));
    setOptions("styles", about.styles);
    setOptions("format", about.formats);
    select("format").value = "c";
    if (about.adapter)
        await openPanel(about.adapter);
    await openFile();
    editor.refresh();
    editor.focus();
    if (!editor.getValue()) {
        shown.target = about.targets[0];
        openOffer("starter");
    }
}

element("save").onclick = saveAndTry;
element("undo").onclick = () => editor.undo();
element("redo").onclick = () => editor.redo();
element("export").onclick = download;
element("dismiss").onclick = () => notify("");
window.onkeydown = event => {
    const action = (event.ctrlKey || event.metaKey) && actionOf(event);

    if (action) {
        event.preventDefault();
        action();
    }
};
followTheme();
start();
