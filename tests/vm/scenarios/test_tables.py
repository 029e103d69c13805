# SPDX-License-Identifier: GPL-2.0
"""Every other list of settings, chips and glass agrees with the driver's own tables."""

import json
import re
import runpy

from rig import builds, host, kernels

DEVICE = host.CHECKOUT / "tools/command/tinyoled/device"

# The shim has these itself.
OTHER_FILES = {"console", "label"}
OTHER_PROPERTIES = {"compatible", "reg", "label", "spi-max-frequency"}


def tables():
    host.install_packages("make", "g++")
    with host.locked(host.workspace() / "tables"):
        host.run("make", "-s", "build/tables.json", cwd=host.CHECKOUT)
    return json.loads((host.CHECKOUT / "build/tables.json").read_text())


def text_of(name):
    return (host.CHECKOUT / name).read_text()


def binding():
    host.install_packages("python3-yaml")
    import yaml

    return yaml.safe_load(text_of("Documentation/devicetree/bindings/display/tinyoled.yaml"))


def properties():
    return {row["property"]: row for row in tables()["rows"] if row["property"]}


def sizes_by_name():
    return {glass["name"] or f"{name}-{glass['width']}x{glass['height']}":
            ((glass["width"], glass["height"]), chip["kind"])
            for name, chip in tables()["chips"].items() for glass in chip["glass"]}


def presets():
    return [f"{chip}-{glass}" for chip, glass in re.findall(
        r'GLASS\(ID, "\w+", "(\w+)", "([\w-]+)"', text_of("drivers/tinyoled/linux/bus/names.h"))]


def test_the_binding_has_each_property_with_its_range(scratch):
    stated = binding()["properties"]
    rows = {name: row for name, row in properties().items() if not row["ignored"]}
    assert set(stated) - OTHER_PROPERTIES == set(rows)
    for name, row in rows.items():
        schema = stated[name]
        assert schema.get("description", "").startswith("Wiring") == row["mainline"], name
        if row["type"] == "word":
            assert schema["enum"] == row["words"], name
        elif row["type"] == "number" and row["setting"]:
            ends = schema.get("enum") or [schema.get("minimum", 0), schema["maximum"]]
            assert (ends[0], ends[-1]) == (row["least"], row["most"]), name
            assert schema.get("default", row["usual"]) == row["usual"], name
        elif row["type"] == "flag":
            assert schema.get("type", "boolean") == "boolean", name


def test_the_binding_has_each_name_that_binds(scratch):
    modules = b"".join(builds.modules(kernels.named("stock-6.12"), [builds.DRIVER]).values())
    aliases = {name.decode() for name in re.findall(rb"alias=of:N\*T\*C([\w,-]+)\0", modules)}
    stated = {name for choice in binding()["properties"]["compatible"]["oneOf"]
              for name in choice.get("enum") or [choice["const"]]}
    assert stated == aliases
    assert set(tables()["chips"]) <= {name.partition(",")[2] for name in aliases}
    assert presets() and set(presets()) <= set(sizes_by_name())


def test_the_abi_file_has_each_file_with_its_range(scratch):
    entries = {name: " ".join(entry.partition("Description:")[2].split())
               for entry in re.split(r"\n\n(?=What:)",
                                     text_of("Documentation/ABI/testing/sysfs-driver-tinyoled"))
               for name in re.findall(r"^What:.*<device>/(\w+)$", entry, re.M)}
    rows = {row["file"]: row for row in tables()["rows"] if row["file"]}
    assert set(entries) - OTHER_FILES == set(rows)
    for name, row in rows.items():
        said = entries[name]
        assert said.startswith({0o444: "(RO)", 0o200: "(WO)", 0o644: "(RW)"}[row["mode"]]), name
        assert all(f'"{word}"' in said for word in row["words"]), name
        if row["type"] == "number":
            assert re.search(rf"{row['least']}( \(.*?\))? to {row['most']}\b", said), name


def test_the_manual_has_each_chips_files(scratch):
    manual = text_of("Documentation/reference/hardware.md")
    for name, chip in tables()["chips"].items():
        listed = re.findall(r"`(\w+)`", re.search(rf"^\| `{name}`(.*)", manual, re.M)[1])
        assert listed == [file for file in chip["files"] if file in ("scroll", "fade", "zoom")]


def test_each_overlay_parameter_sets_a_property_of_its_type(scratch):
    rows = properties()
    sources = "".join(path.read_text() for path in host.CHECKOUT.glob("dts/raspberry-pi/*"))
    targets = re.findall(r'<&oled>, "([\w,-]+)([:?!]?)', sources)
    assert len(targets) > 30
    for name, operator in targets:
        if name not in OTHER_PROPERTIES:
            types = {":": "number line other", "": "word chip other"}.get(operator, "flag other")
            assert (rows.get(name) or rows[f"solomon,{name}"])["type"] in types.split(), name

    clocks = re.findall(r'CHIP\(ID, "\w+", "(\w+)", (\d+)\)',
                        text_of("drivers/tinyoled/linux/bus/names.h"))
    chips = tables()["chips"]
    assert {name for name, _ in clocks} == set(chips)
    assert all(int(hz) <= chips[name]["spi_hz"] for name, hz in clocks)


def test_the_command_knows_each_model_and_property(scratch):
    sizes = sizes_by_name()
    usual = {name: ((chip["glass"][0]["width"], chip["glass"][0]["height"]), chip["kind"])
             for name, chip in tables()["chips"].items()}
    assert runpy.run_path(DEVICE / "models.py")["models"]() == usual | {
        name: sizes[name] for name in [*presets(), "sog320132a"]}
    assert runpy.run_path(DEVICE / "properties.py")["PROPERTIES"] == [
        name for name, row in properties().items() if not row["ignored"]]


def test_the_command_guesses_a_misspelt_property(scratch):
    nearest = runpy.run_path(DEVICE / "properties.py")["nearest"]
    guesses = {"heigth": "height", "supply-vcc": "vcc-supply", "xyzzy": None,
               "solomon,com-invert": "solomon,com-invdir", "rotaton": "rotation"}
    assert {typed: nearest(typed) for typed in guesses} == guesses
