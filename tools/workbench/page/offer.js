// The dialog that previews a new text: a starter, the balanced waveform, or an import.

import {asFinding, button, dialog, element, findingText, form, input, make, severityOf, textArea}
    from "./dom.js";
import {editor, replaceText} from "./editor.js";
import {ask} from "./server.js";
import {setOverlay, shown} from "./view.js";

const TITLES = {
    starter: "A starter",
    balance: "Balanced. The text is written anew, without its comments",
    import: "Import",
};

/** @type {keyof TITLES} */
let kind = "starter";
/** @type {File | undefined} */
let source;
let questions = 0;

/** @returns {Promise<Reply<"import">>} */
async function askForOffer() {
    const fields = Object.fromEntries(new FormData(form("offer-form")));

    if (kind === "starter")
        return ask(kind, fields);
    if (kind === "balance")
        return ask(kind, {text: editor.getValue(), differential: "differential" in fields});
    return source ? ask(kind, {...fields, name: source.name}, source) : {text: "", findings: []};
}

/**
 * @param {Candidate} candidate
 * @returns {HTMLElement}
 */
function candidateButton({label, symbol, refresh}) {
    const choice = make("button", {}, label);
    const number = String(refresh || "");

    choice.setAttribute("aria-pressed",
        String(input("symbol").value === symbol && input("refresh").value === number));
    choice.onclick = () => {
        input("symbol").value = symbol;
        input("refresh").value = number;
        preview();
    };
    return choice;
}

async function preview() {
    const question = ++questions;

    button("offer-take").disabled = button("offer-overlay").disabled = true;
    const reply = await askForOffer();
    if (question !== questions)
        return;
    const candidates = reply.candidates || [];
    const mustPick = reply.error && candidates.length > 1 &&
        !input("symbol").value && !input("refresh").value;
    const findings = [...reply.error ? [asFinding(reply.error)] : [], ...reply.findings || []];
    const text = reply.error ? "" : reply.text;

    element("candidates").replaceChildren(...candidates.map(candidateButton));
    element("offer-notes").replaceChildren(
        make("pre", {}, reply.words || ""),
        ...mustPick ? ["There are several waveforms in this. Pick one."] : findings.map(
            finding => make("p", {className: severityOf(finding)}, findingText(finding))));
    element("offer-text").textContent = text;
    button("offer-take").disabled = button("offer-overlay").disabled = !text;
}

/** @param {keyof TITLES} which */
export function openOffer(which) {
    const target = /** @type {HTMLInputElement} */ (form("offer-form").elements[0]);

    kind = which;
    target.value = shown.target || target.value;
    element("offer-title").textContent = TITLES[kind];
    for (const field of /** @type {NodeListOf<HTMLElement>} */ (
        document.querySelectorAll("[data-for]")))
        field.hidden = !(field.dataset.for || "").includes(kind);
    if (!dialog("offer").open)
        dialog("offer").showModal();
    preview();
}

/** @param {File} file pasted text has no name */
function importFile(file) {
    source = file;
    input("symbol").value = input("refresh").value = "";
    if (file.name)
        textArea("source-text").value = "";
    if (dialog("offer").open && kind === "import")
        preview();
    else
        openOffer("import");
    element("offer-title").textContent = `Import ${file.name}`;
}

form("offer-form").onsubmit = event => event.preventDefault();
form("offer-form").oninput = ({target}) => {
    const files = input("source-file").files;

    if (target === textArea("source-text"))
        importFile(new File([textArea("source-text").value], ""));
    else if (target === input("source-file") && files && files[0])
        importFile(files[0]);
    else
        preview();
};

element("open-starter").onclick = () => openOffer("starter");
element("open-balance").onclick = () => openOffer("balance");
element("open-import").onclick = () => openOffer("import");
element("offer-cancel").onclick = () => dialog("offer").close();
element("offer-take").onclick = () => {
    dialog("offer").close();
    replaceText(element("offer-text").textContent || "");
    editor.focus();
};
element("offer-overlay").onclick = () => {
    const name = kind === "import" ? source && source.name : kind === "starter" && "a starter";

    dialog("offer").close();
    setOverlay(name || `the ${kind}`, element("offer-text").textContent || "");
};

// Before the editor, which would put a dropped file's contents into the text.
window.addEventListener("dragover", event => event.preventDefault());
window.addEventListener("drop", event => {
    if (!event.dataTransfer || event.dataTransfer.files.length === 0)
        return;
    event.preventDefault();
    event.stopPropagation();
    importFile(event.dataTransfer.files[0]);
}, {capture: true});

// A paste outside any field is for importing.
document.addEventListener("paste", ({target, clipboardData}) => {
    if (!clipboardData || (target instanceof Element && target.closest("input, textarea, #editor")))
        return;
    textArea("source-text").value = clipboardData.getData("text");
    importFile(clipboardData.files[0] || new File([textArea("source-text").value], ""));
});
