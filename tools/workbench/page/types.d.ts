// What the server sends. The files beside tools/workbench/request.h make these.

declare const CodeMirror: typeof import("codemirror");
type Position = import("codemirror").Position;
type TextMarker = import("codemirror").TextMarker;

interface Failure { message: string; file?: string | null; line?: number; column?: number }
interface Finding {
    severity: string; message: string; check?: string | null; waived?: string | null;
    line?: number | null; column?: number | null;
}
interface Knob { name: string | null; line: number; column: number; digits: string; unit: string }
interface Edge { row: string; left: number; right: number; frames: number; frame_ms: number; knob: Knob }
interface Candidate { label: string; symbol: string; refresh: number }
interface Offer { text: string; words?: string; findings: Finding[]; candidates?: Candidate[] }

interface View {
    target: string | null; findings: Finding[]; chip: string; figures: string; captions: string[];
    bands: string[]; band: number; groups: number; diagram: string; bytes: string;
    sliders: Knob[]; edges: Edge[]; overlay?: { words: string; diagram: string | null };
}

interface Try {
    number: number; label: string; text: string; ok: boolean; messages: string; glass: string | null;
}

interface Replies {
    about: { name: string; adapter: string | null; targets: string[]; styles: string[]; formats: string[] };
    read: { text: string | null };
    save: { saved: boolean };
    view: View;
    starter: Offer;
    balance: Offer;
    import: Offer;
    export: { files: { name: string; bytes: string }[]; findings: Finding[] };
    picture: object;
    try: { try: Try };
    tries: { tries: Try[]; glass: string | null };
    stop: object;
}

type Reply<Name extends keyof Replies> =
    | (Replies[Name] & { error?: undefined })
    | (Partial<Replies[Name]> & { error: Failure });
