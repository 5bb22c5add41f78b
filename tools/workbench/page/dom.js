// Small helpers for the document. Users' text only ever becomes a text node.

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
function find(id, kind) {
    const found = document.getElementById(id);
    if (!(found instanceof kind))
        throw new Error(`the page has no ${kind.name} #${id}`);
    return found;
}

export const element = (/** @type {string} */ id) => find(id, HTMLElement);
export const button = (/** @type {string} */ id) => find(id, HTMLButtonElement);
export const input = (/** @type {string} */ id) => find(id, HTMLInputElement);
export const select = (/** @type {string} */ id) => find(id, HTMLSelectElement);
export const form = (/** @type {string} */ id) => find(id, HTMLFormElement);
export const image = (/** @type {string} */ id) => find(id, HTMLImageElement);
export const textArea = (/** @type {string} */ id) => find(id, HTMLTextAreaElement);
export const dialog = (/** @type {string} */ id) => find(id, HTMLDialogElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
}

/**
 * Keeps the choice if it is still there.
 * @param {string} id
 * @param {string[]} names
 */
export function setOptions(id, names) {
    const list = select(id);
    const chosen = list.value;

    if ([...list.options].map(option => option.text).join("\n") === names.join("\n"))
        return;
    list.replaceChildren(...names.map(name => new Option(name, name, false, name === chosen)));
}

/**
 * Shows a message until it is dismissed; "" takes it away.
 * @param {string} text
 */
export function notify(text) {
    element("notice-text").textContent = text;
    element("notice").hidden = !text;
}

/**
 * @param {Failure} failure
 * @returns {Finding}
 */
export function asFinding({message, file, line, column}) {
    if (file)
        return {severity: "error", message: `${file}${line ? `:${line}` : ""}: ${message}`};
    return {severity: "error", message, line, column};
}

/**
 * @param {Finding} finding
 * @returns {string}
 */
export function findingText({severity, message, check, waived, line}) {
    return `${line ? `Line ${line}: ` : ""}${waived ? "waived" : severity}: ${message}` +
        (check ? ` [${check}]` : "");
}

export const severityOf = (/** @type {Finding} */ finding) =>
    finding.waived ? "note" : finding.severity;
