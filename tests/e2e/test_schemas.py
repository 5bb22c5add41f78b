"""The JSON Schemas accept what the tools read and write, and know the same keys and names."""

import copy
import json
import random
import re
import sys

import jsonschema
import pytest
import yaml

from harness import BUILD, ROOT, WAVEFORMS, epdprog, epdwave, run, write

SCHEMAS = {path.name: json.loads(path.read_text())
           for path in (ROOT / "packaging" / "schemas").glob("*.json")}
NONSENSE = "q" * 30

# Between them, these reach every mapping and every list of names in the schemas.
SAMPLES = {
    "waveform": """
        epdwave: 1
        controller: ssd1681
        voltages: {gate: 20 V, vcom: \u2212800mV, high: 0x41}
        end: keep
        drive: {to_black: L10 H10, to_white: [H10, L10]}
        bands: [{up_to: 25°C, raw: [{command: 0x32, byte: 150, value: 0}]}]
        """,
    "panel": """
        epdwave_panel: 1
        name: mine
        controller: uc8151d
        width: 152
        height: 152
        limits: {vcom: [-2V, -1V]}
        otp_layout:
          {start: 32, stride: 192, tables: {vcom: {at: 8, length: 36}, ww: 44}, settings: {vcom: 5}}
        """,
    "sources": """
        epdwave_sources: 1
        rules: [{path: a.c, controller: ssd1608, mode: grey4}]
        """,
    "fixture": """
        epdprog: 1
        pins: {cs: AD3, power: AC0}
        supply: {active: low, discharge: 1s}
        station: {start: 5}
        gpio: {dc: 25, busy: GPIO24, reset: "gpiochip1:17"}
        reset_pulse: 2ms
        clock: {write: 1MHz}
        vpp: {voltage: 7.75V, active: high, settle: 20ms}
        """,
    "job": """
        epdprog: 1
        hooks: {after: [sleep, 0], timeout: 2s}
        expect: {version: [1, 2]}
        golden: {id: {hex: c0de}, vcom: -1.2V, tolerance: 100mV, every: 50}
        drift: {target: -1.2V, limit: 50mV}
        panel: GDEH0154D67
        vcom: {within: [-3V, -0.2V]}
        id: {hex: "01{serial:4}"}
        serials: 1-100
        ledger: line.db
        central: {url: "postgresql:///line?sslmode=never-connects", lease: 10, wait: 5s}
        pattern: bars
        bank_state: {waveform: fresh, vcom: default-used}
        """,
}


def complaints(kind, document):
    """JSON has only strings for keys, so an editor sees 0x3c: as "60":."""
    schema = SCHEMAS[f"{kind}.schema.json"]
    resolver = jsonschema.RefResolver(f"{kind}.schema.json", schema, store=SCHEMAS)
    validator = jsonschema.Draft7Validator(schema, resolver=resolver)
    return [error.message for error in validator.iter_errors(json.loads(json.dumps(document)))]


def kind_of(document):
    if "epdwave_sources" in document:
        return "sources"
    if "epdprog" in document:
        is_fixture = document.keys() & {"pins", "gpio", "wires", "clock", "vpp"}
        return "fixture" if is_fixture else "job"
    return "panel" if "epdwave_panel" in document else "waveform" if "epdwave" in document else None


def assert_valid(text, origin):
    """Returns the kinds of epdwave's documents in the text."""
    documents = [document for document in yaml.safe_load_all(text)
                 if isinstance(document, dict) and kind_of(document)]
    for document in documents:
        assert complaints(kind_of(document), document) == [], origin
    return {kind_of(document) for document in documents}


def refusal_of(kind, document):
    path = write("file.yaml", yaml.safe_dump(document, allow_unicode=True))
    if kind == "sources":
        path.rename("epdwave.yaml")
        return epdwave("check", "--sources", ".", status=(1, 2))
    if kind in ("waveform", "panel"):
        return epdwave("check", path, status=1)
    if not (path.parent / "p.sim").exists():
        epdprog("sim", "new", "p.sim", "--panel", "GDEH0154D67")
    words = ["run", path, "--dry-run"] if kind == "job" else [
        "probe", "--fixture", path, "--panel", "GDEH0154D67"]
    unknown_panel = kind == "job" and document["panel"] != "GDEH0154D67"
    return epdprog(*words, "-a", "sim:p.sim", status=2 if unknown_panel else 1)


def test_the_schemas_are_schemas():
    assert len(SCHEMAS) == len(SAMPLES) + 1
    for schema in SCHEMAS.values():
        jsonschema.Draft7Validator.check_schema(schema)


def test_every_file_and_example_in_the_repository_is_valid():
    kinds = set()
    for path in ROOT.rglob("*.yaml"):
        if path.relative_to(ROOT).parts[0] != "build":
            kinds |= assert_valid(path.read_text(), path)
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for block in re.findall(r"^```yaml\n(.*?)^```", page.read_text(), re.M | re.S):
            kinds |= assert_valid(block, page)
    assert kinds == set(SAMPLES)


def test_what_new_and_decode_write_is_valid():
    generator = random.Random(9)
    for panel in WAVEFORMS.glob("*/panel.yaml"):
        name = panel.parent.name
        assert assert_valid(epdwave("new", name).out, name)
        # The uc8151d's OTP layout is not published.
        if (panel.parent / "full.yaml").exists() and "uc8151d" not in panel.read_text():
            image = epdwave("compile", panel.parent / "full.yaml", "--otp").data
            assert assert_valid(epdwave("decode", write("a.otp", image), "--for", name).out, name)
    for name, size in re.findall(r"^(\S+) +LUT +(\d+)", epdwave("list", "controllers").out, re.M):
        for _ in range(3):
            lut = write("a.bin", generator.randbytes(int(size)))
            assert assert_valid(epdwave("decode", lut, "--for", name).out, name)


@pytest.mark.parametrize("kind, change", [
    ("waveform", "epdwave: 2"),
    ("waveform", "panel: GDEH0154D67"),
    ("waveform", "controller: uc8151"),
    ("waveform", "voltages: {vcom: '-0,8V'}"),
    ("waveform", "frame_rate: fast"),
    ("waveform", "drive: {to_blue: H10}"),
    ("waveform", "bands: []"),
    ("waveform", "allow: [dc-balance]"),
    ("waveform", "allow: {dc-balence: typo}"),
    ("waveform", "raw: [{command: 0x32, byte: 0, value: 256}]"),
    ("panel", "width: 0"),
    ("panel", "temperature: 25C"),
    ("panel", "registers: {border: '05'}"),
    ("fixture", "pins: {cs: AD0}"),
    ("fixture", "wires: 2"),
    ("fixture", "gpio: {dc: AD4, busy: 24, reset: 17}"),
    ("fixture", "vpp: {pin: AD7}"),
    ("job", "vcom: {measure: 3}"),
    ("job", "serials: 500"),
    ("job", "hooks: {after: ./print}"),
    ("job", "golden: {id: G, vcom: -1.2V}"),
    ("job", "central: {url: hub}"),
    ("job", "central: {lease: 5}"),
    ("job", "panel: GDEH0154"),
])
def test_schema_and_reader_both_refuse(kind, change):
    document = {**yaml.safe_load(SAMPLES[kind]), **yaml.safe_load(change)}
    said = refusal_of(kind, document)
    assert complaints(kind, document)
    assert re.search(r"file\.yaml:\d+:\d+: error", said.out + said.err)


def variants_of(schema, file):
    """The schema and those that it refers to or combines, each with the file that it is in."""
    if "$ref" in schema:
        other, _, name = schema["$ref"].partition("#/definitions/")
        yield from variants_of(SCHEMAS[other or file]["definitions"][name], other or file)
        return
    yield schema, file
    for part in schema.get("allOf", []) + schema.get("anyOf", []):
        yield from variants_of(part, file)


def places(value, schema, file, path=()):
    """Each part of the value with the schema that lists its keys or its names."""
    for variant, home in variants_of(schema, file):
        if "enum" in variant and isinstance(value, str):
            yield path, variant
        if "properties" in variant and isinstance(value, dict):
            yield path, variant
            for key, child in value.items():
                yield from places(child, variant["properties"][key], home, (*path, key))
        if "items" in variant and isinstance(value, list):
            yield from places(value[0], variant["items"], home, (*path, 0))


def sample_places(kind):
    file = f"{kind}.schema.json"
    return list(places(yaml.safe_load(SAMPLES[kind]), SCHEMAS[file], file))


def with_nonsense(document, path, as_key):
    holder = {"root": copy.deepcopy(document)}
    *steps, last = ("root", *path, NONSENSE) if as_key else ("root", *path)
    part = holder
    for step in steps:
        part = part[step]
    part[last] = 1 if as_key else NONSENSE
    return holder["root"]


@pytest.mark.parametrize("kind", SAMPLES)
def test_the_reader_lists_the_same_keys_and_names(kind):
    sample = yaml.safe_load(SAMPLES[kind])
    assert complaints(kind, sample) == []
    for path, schema in sample_places(kind):
        said = refusal_of(kind, with_nonsense(sample, path, "properties" in schema))
        listed = re.search(r"choose from (.*)", said.out + said.err)
        assert listed, (path, said.out + said.err)
        # The reader names the pins of SCK and SDA in order to explain why it refuses them.
        names = set(listed[1].split(", ")) - {"AD0", "AD1", "AD2"}
        assert names == set(schema.get("properties") or schema["enum"]), path


def test_the_samples_reach_every_mapping():
    def mappings(value):
        if isinstance(value, dict) and "properties" in value:
            yield id(value)
        for child in value.values() if isinstance(value, dict) else value:
            if isinstance(child, (dict, list)):
                yield from mappings(child)

    assert set(mappings(SCHEMAS)) <= {id(schema) for kind in SAMPLES
                                      for _, schema in sample_places(kind)}


def test_the_names_in_the_schemas_are_those_of_the_tables():
    committed = (ROOT / "packaging/schemas/common.schema.json").read_text()
    stale = write("common.json", re.sub('"(il3820|GDEH029A1|dc-balance)"', '"gone"', committed))
    run(sys.executable, "-B", ROOT / "scripts/update_schemas.py", BUILD / "epdwave", stale)
    assert stale.read_text() == committed, "run `make schemas`"
