// The panel on the adapter, and the list of this run's tries.

import {button, element, form, image, input, make, notify, select} from "./dom.js";
import {editor, replaceText} from "./editor.js";
import {ask, urlOfBytes} from "./server.js";
import {setOverlay, shown} from "./view.js";

let isBusy = false;
let uploadsNext = false;

/** @param {string | null | undefined} glass */
function showGlass(glass) {
    if (!glass)
        return;
    URL.revokeObjectURL(image("glass").src);
    image("glass").src = urlOfBytes(glass, "image/png");
    image("glass").hidden = false;
}

/**
 * The result or the errors, and the rest folded away.
 * @param {Try} attempt
 * @returns {HTMLElement[]}
 */
function outcomeOf({ok, messages}) {
    const lines = messages.split("\n").filter(line => line && !line.startsWith("waiting for"))
        .map(line => line.replace(/^(<stdin>|\/proc\/self\/fd\/\d|epdprog)[:\d]*: /, ""));
    const asides = lines.filter(line => /^(note|warning|waived)\b/.test(line));
    const results = lines.filter(line => !asides.includes(line));
    const warns = asides.some(line => line.startsWith("warning"));
    const bare = ok ? "done" : "stopped";
    const more = make("details", {className: warns ? "warning" : "note", hidden: !asides.length},
        make("summary", {}, warns ? "Warnings" : "Notes"), asides.join("\n"));

    return [make("p", {className: ok ? "" : "error"}, results.join("\n") || bare), more];
}

/** @param {Try} attempt */
function addTry(attempt) {
    const {number, label, text} = attempt;
    const goBack = () => {
        replaceText(text);
        showGlass(attempt.glass);
    };

    element("tries").prepend(make("li", {},
        make("b", {}, `${number}. ${label}`),
        make("button", {onclick: () => setOverlay(`try ${number}`, text)}, "Compare"),
        make("button", {onclick: goBack}, label === "extract" && attempt.ok ? "Edit" : "Go back"),
        ...outcomeOf(attempt)));
    element("tries").scrollTop = 0;
    showGlass(attempt.glass);
}

/** @param {boolean} busy */
function setBusy(busy) {
    isBusy = busy;
    element("panel").setAttribute("aria-busy", String(busy));
    button("stop").disabled = !busy;
}

/**
 * Muting, soloing and the waiver last for one try.
 * @returns {object}
 */
function takeOneTryChoices() {
    const [verb, group] = select("groups").value.toLowerCase().split(" ");
    const choices = {[verb]: Number(group), allow_drift: input("allow-drift").checked};

    select("groups").selectedIndex = 0;
    input("allow-drift").checked = false;
    return choices;
}

/**
 * @param {string} kind
 * @param {object} [fields]
 */
async function run(kind, fields = {}) {
    if (isBusy)
        return notify("The panel is busy. Wait for the try to end, or stop it.");
    const waiting = make("li", {className: "note"}, `${kind}: waiting for the panel…`);

    setBusy(true);
    notify("");
    element("tries").prepend(waiting);
    const reply = await ask("try", {
        kind, text: editor.getValue(), band: shown.band, clear: input("clear").checked, ...fields});
    waiting.remove();
    setBusy(false);
    if (reply.error)
        notify(`Nothing was sent: ${reply.error.message}`);
    else
        addTry(reply.try);
    if (uploadsNext)
        upload();
}

/** During a try, it follows that try. */
export function upload() {
    uploadsNext = isBusy;
    if (!isBusy && !element("panel").hidden)
        run("upload", {pattern: select("pattern").value, ...takeOneTryChoices()});
}

export function uploadIfOnSave() {
    if (input("on-save").checked)
        upload();
}

/** @param {string} adapter */
export async function openPanel(adapter) {
    element("adapter").textContent = element("adapter").title = adapter;
    element("panel").hidden = false;
    const {tries, glass} = await ask("tries");
    (tries || []).forEach(addTry);
    showGlass(glass);
}

element("upload").onclick = upload;
element("vcom").onclick = () => run("vcom");
element("extract").onclick = () => run("extract");
element("stop").onclick = () => {
    uploadsNext = false;
    ask("stop");
};
form("sweep").onsubmit = event => {
    event.preventDefault();
    run("sweep", {vary: input("vary").value, allow_drift: input("allow-drift").checked});
    input("allow-drift").checked = false;
};
element("choose-picture").onclick = () => input("picture").click();
input("picture").onchange = async () => {
    const [file] = input("picture").files || [];
    const reply = file && await ask("picture", {}, file);

    input("picture").value = "";
    if (reply && reply.error)
        notify(reply.error.message);
    else if (reply)
        select("pattern").value = "picture";
};
