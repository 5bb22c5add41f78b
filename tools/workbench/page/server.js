// Questions to epdprog. The page's own URL carries the token.

const MAX_BODY_BYTES = 16 * 1024 * 1024;

/**
 * Never throws: whatever goes wrong is the reply's `error`.
 * @template {keyof Replies} Name
 * @param {Name} name
 * @param {Record<string, any>} [fields] only strings, if there is a file
 * @param {Blob} [file]
 * @returns {Promise<Reply<Name>>}
 */
export async function ask(name, fields = {}, file = undefined) {
    /** @type {(message: string) => any} */
    const failure = message => ({error: {message}});

    if (file && file.size > MAX_BODY_BYTES)
        return failure("the page takes files of up to 16 MiB; use 'epdwave decode' for this one");
    try {
        const response = await fetch(file ? `${name}?${new URLSearchParams(fields)}` : name, {
            method: "POST",
            headers: {"Content-Type": file ? "application/octet-stream" : "application/json"},
            body: file || JSON.stringify(fields),
        });
        return response.ok ? await response.json() : failure(await response.text());
    } catch (error) {
        return failure("epdprog does not answer; copy your text before you close this page");
    }
}

/**
 * @param {string} hex
 * @param {string} type
 * @returns {string} a URL, to revoke after use
 */
export function urlOfBytes(hex, type) {
    const bytes = Uint8Array.from(hex.match(/\w\w/g) || [], pair => parseInt(pair, 16));
    return URL.createObjectURL(new Blob([bytes], {type}));
}
