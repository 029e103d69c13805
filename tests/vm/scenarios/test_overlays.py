# SPDX-License-Identifier: GPL-2.0
"""Each overlay is applied to a real Raspberry Pi tree, and the nodes that result light a panel."""

import re

from rig import host, kernels
from rig.guest import Guest
from shipping import boards, flat_tree, pi_firmware
from shipping.boards import ON_I2C, ON_SPI, Board, Glass, flipped, turned, upside_down

USUAL = "ssd1306-128x64"
SPI0 = "/soc/spi@7e204000"
I2C_WITH_RESET = f"{ON_I2C} reset-line = <25>;"
PARALLEL = "db-line = <16>; dc-line = <24>; reset-line = <25>;"

# Debian's trees are mainline's. This adds what the firmware's own have for SPI.
AS_THE_FIRMWARE_HAS_IT = f"""/dts-v1/; /plugin/;
&{{/aliases}} {{ spi0 = "{SPI0}"; i2c1 = "/soc/i2c@7e804000";
    i2c3 = "/soc/i2c@7e205600"; }};
&{{/__symbols__}} {{ spi0 = "{SPI0}"; }};
&spi {{
    spidev@0 {{ compatible = "spidev"; reg = <0>; }};
    spidev@1 {{ compatible = "spidev"; reg = <1>; }};
}};"""

# Its buses 0 and 10 before the Pi 5, and a bus 11 as the Pi 5 has one.
CHANNELS = """/dts-v1/; /plugin/;
&{/aliases} { i2c0 = "/soc/i2c0mux/i2c@0"; i2c10 = "/soc/i2c0mux/i2c@1";
    i2c11 = "/soc/i2c@7e205600"; };
&{/soc} {
    i2c@7e205000 { status = "disabled"; clock-frequency = <100000>; };
    i2c0mux { status = "disabled"; i2c@0 { }; i2c@1 { }; };
};"""

LINES = {
    "tinyoled-i2c": Glass(USUAL, ON_I2C),
    "tinyoled-i2c,height=32": Glass("ssd1306-128x32", ON_I2C),
    "tinyoled-i2c,width=72,height=40": Glass("ssd1306-72x40", ON_I2C),
    "tinyoled-i2c,address=0x3d,reset_pin=17,speed=400000":
        Glass(USUAL, "i2c-address = <0x3d>; reset-line = <17>;"),
    "tinyoled-i2c,rotation=90": Glass(USUAL, ON_I2C, turned),
    "tinyoled-i2c,inverted": Glass(USUAL, ON_I2C),
    "tinyoled-i2c,inverted=off": Glass(USUAL, ON_I2C, flipped),
    "tinyoled-i2c,offset=0": Glass("ssd1306-128x64-rpi", ON_I2C),
    "tinyoled-i2c,normal": Glass(USUAL, ON_I2C, upside_down),
    "tinyoled-i2c,height=32,sequential,inverted": Glass("ssd1306-128x32", ON_I2C),
    "tinyoled-i2c,height=32,remapped,inverted,com_offset=32":
        Glass("ssd1306-128x32-cfa10036", ON_I2C),
    "tinyoled-i2c,panel=ssd1305-128x64,col_offset=2,inverted": Glass("ssd1305-128x64-col2", ON_I2C),
    "tinyoled-i2c,panel=sh1106-128x64": Glass("sh1106-128x64", ON_I2C),
    "tinyoled-i2c,panel=sh1106,col_offset=2,bus=1": Glass("sh1106-128x64", ON_I2C),
    "tinyoled-i2c,col_offset=2": Glass("sh1106-128x64", ON_I2C),
    "tinyoled-i2c,panel=ssd1306-128x32,inverted": Glass("ssd1306-128x32", ON_I2C),
    "tinyoled-i2c,panel=ssd1306-128x32,normal": Glass("ssd1306-128x32", ON_I2C, upside_down),
    "tinyoled-i2c,height=32,panel=ssd1306,fast": Glass("ssd1306-128x32", ON_I2C),
    "tinyoled-i2c,swap_rows,mirror_y": Glass("ssd1306-128x64-seq", ON_I2C, flipped),
    "tinyoled-spi,three_wire=off,no_reset=off,chip=sh1106,speed=4000000":
        Glass("sh1106-128x64", ON_SPI),
    "tinyoled-spi,panel=ssd1305-128x32,move_x=-2,height=64,col_offset=4":
        Glass("ssd1305-128x64-col2", ON_SPI),
    "tinyoled-spi,panel=ssd1327,commands=B503": Glass("ssd1327-128x128-zjy", ON_SPI),
    "tinyoled-i2c,external_vcc": Glass(USUAL, f"{ON_I2C} external-vcc;"),
    "tinyoled-spi": Glass(USUAL, ON_SPI),
    "tinyoled-spi,speed=8000000,fps=30,debug=1,height=32": Glass("ssd1306-128x32", ON_SPI),
    "tinyoled-spi,inverted,rotate=180": Glass(USUAL, ON_SPI, upside_down),
    "tinyoled-spi,cs=1,dc_pin=5,reset_pin=6":
        Glass(USUAL, "chip-select = <1>; dc-line = <5>; reset-line = <6>;"),
    "tinyoled-spi,three_wire,no_reset": Glass(USUAL, "chip-select = <0>;"),
    "tinyoled-sog320132a": Glass("sog320132a", ON_SPI),
    "tinyoled-sog320132a,fast": Glass("sog320132a", ON_SPI),
    "tinyoled-sog320132a,dc_pin=5,reset_pin=6,speed=8000000,rotate=180":
        Glass("sog320132a", "chip-select = <0>; dc-line = <5>; reset-line = <6>;", upside_down),
}

EXAMPLES = {
    "generic": [Glass(USUAL, ON_I2C)],
    "sog320132a": [Glass("sog320132a", ON_SPI)],
    "ssd1306-3-wire": [Glass(USUAL, "chip-select = <0>; reset-line = <25>;")],
    "ssd1306-6800": [Glass(USUAL, f"{PARALLEL} enable-line = <26>;")],
    "ssd1306-8080": [Glass(USUAL, f"{PARALLEL} wr-line = <26>; cs-line = <27>;")],
    "ssd1306-external-vcc":
        [Glass(USUAL, f"{I2C_WITH_RESET} vdd-line = <5>; vcc-line = <6>; external-vcc;")],
    "ssd1306-spi": [Glass(USUAL, ON_SPI)],
    "ssd1306-te": [Glass(USUAL, f"{ON_SPI} fr-line = <23>;")],
    "ssd1307-128x39": [Glass("ssd1307-128x39", ON_SPI)],
    "ssd1307-96x32": [Glass("ssd1307-96x32", I2C_WITH_RESET)],
    "ssd1320-i2c": [Glass("ssd1320-160x32", I2C_WITH_RESET)],
    "ssd1320-spi": [Glass("ssd1320-160x132", ON_SPI)],
    "two-on-i2c": [Glass(USUAL, ON_I2C), Glass("ssd1306-128x32", "i2c-address = <0x3d>;")],
}


def debian_tree(model="bcm2711-rpi-4-b"):
    """Debian's 6.1 trees have no symbols, so they take no overlay that names a label."""
    root = kernels.named("stock-6.12").image.parents[1]
    return flat_tree.read(next(root.glob(f"usr/lib/**/broadcom/{model}.dtb")))


def firmware_tree(scratch):
    blob = scratch / "firmware.dtb"
    if not blob.exists():
        (scratch / "firmware.dts").write_text(AS_THE_FIRMWARE_HAS_IT)
        flat_tree.compile_source(scratch / "firmware.dts", scratch)
    tree = debian_tree()
    pi_firmware.apply(tree, blob)
    return tree


def configured(tree, line):
    name, _, parameters = line.partition(",")
    host.install_packages("make", "cpp", "device-tree-compiler")
    with host.locked(host.workspace() / "overlays"):
        assert not host.run("make", "-s", "overlays", cwd=host.CHECKOUT), "dtc has warnings"
    pi_firmware.apply(tree, host.CHECKOUT / f"build/overlays/{name}.dtbo", parameters)
    return tree


def labelled(tree, label):
    return tree.at(tree.at("__symbols__").text(label))


def enabled(bus):
    if bus.text("status") != "okay":
        return []
    return [node for node in bus.children if node.text("status") != "disabled"]


def board(title, tree, glass):
    """Whatever the overlay added to the tree, on a virtual board."""
    def added(nodes):
        return boards.transplanted([node for node in nodes if "oled" in node.name],
                                   labelled(tree, "gpio"))

    return Board(title, glass, i2c=added(enabled(labelled(tree, "i2c1"))),
                 spi=added(enabled(tree.at(SPI0))), parallel=added(tree.children))


def light(all_boards, scratch):
    for first in range(0, len(all_boards), boards.MOST_PANELS):
        result = boards.check(Guest(kernels.named("stock-6.12")),
                              all_boards[first:first + boards.MOST_PANELS], scratch,
                              before=f"modprobe fixed; {boards.LOAD_EVERYTHING}")
        assert "is rated for" not in result.kernel_log
        assert set(re.findall(r"(\S+) is ignored", result.kernel_log)) <= {"fps", "debug"}


def test_pi_parameters_give_the_right_picture(scratch):
    light([board(line, configured(firmware_tree(scratch), line), [glass])
           for line, glass in LINES.items()], scratch)


def test_each_preset_lights_its_panel_upright(scratch):
    configured(debian_tree(), "tinyoled-i2c")
    presets = re.findall(r"(\w+-[\w-]+)='", (host.CHECKOUT / "build/overlays/presets.dtsi")
                         .read_text())
    manual = (host.CHECKOUT / "Documentation/reference/hardware.md").read_text()
    assert sorted(set(re.findall(r"`(\w+-\d+x[\w-]+)`", manual))) == sorted(presets)
    light([board(name, configured(firmware_tree(scratch), f"tinyoled-spi,panel={name}"),
                 [Glass(name, ON_SPI)]) for name in presets], scratch)


def test_each_example_lights_its_panel(scratch):
    sources = [host.CHECKOUT / "dts/generic.dtso", *host.CHECKOUT.glob("dts/examples/*")]
    assert {source.stem for source in sources} == set(EXAMPLES)
    all_boards = []
    for source in sources:
        tree = firmware_tree(scratch)
        pi_firmware.apply(tree, flat_tree.compile_source(source, scratch))
        all_boards.append(board(source.stem, tree, EXAMPLES[source.stem]))
    light(all_boards, scratch)


def test_the_overlays_apply_to_debians_trees_as_they_are(scratch):
    for model in ("bcm2837-rpi-3-b", "bcm2837-rpi-zero-2-w", "bcm2711-rpi-4-b"):
        tree = configured(debian_tree(model), "tinyoled-i2c,reset_pin=4,speed=400000")
        bus = labelled(tree, "i2c1")
        assert bus.cells("clock-frequency") == [400000]
        assert bus.at("oled@3c").cells("reset-gpios") == [
            *labelled(tree, "gpio").cells("phandle"), 4, 1]
        for name, nodes in (("spi", ["oled@0"]), ("sog320132a", ["oled@0", "oled@1"])):
            tree = configured(debian_tree(model), f"tinyoled-{name},bus={SPI0}")
            assert [node.name for node in enabled(tree.at(SPI0))] == nodes
            gpio, = labelled(tree, "gpio").cells("phandle")
            assert tree.at(SPI0).cells("cs-gpio") == [gpio, 8, 1, gpio, 7, 1]


def test_only_the_path_of_the_headers_bus_brings_chip_selects(scratch):
    for name in "spi", "sog320132a":
        for words in "", "bus=0", "bus=spi0", "bus=/soc/spi@7e215080", f"bus={SPI0},bus=0":
            tree = configured(firmware_tree(scratch), f"tinyoled-{name},{words}")
            assert not [node.name for node in tree.walk()
                        if {"cs-gpio", "cs-gpios"} & set(node.properties)], (name, words)


def test_a_panel_takes_only_its_own_bus_and_chip_select(scratch):
    for line, nodes in (("tinyoled-spi", {"oled@0", "spidev@1"}),
                        ("tinyoled-spi,cs=1", {"spidev@0", "oled@1"}),
                        ("tinyoled-sog320132a", {"oled@0", "oled@1"})):
        tree = configured(firmware_tree(scratch), line)
        assert {node.name for node in enabled(tree.at(SPI0))} == nodes, line

    tree = configured(firmware_tree(scratch), "tinyoled-i2c,bus=i2c3")
    configured(tree, "tinyoled-i2c,bus=3,address=0x3d")
    assert [node.name for node in enabled(labelled(tree, "i2c3"))] == ["oled@3c", "oled@3d"]
    assert not labelled(tree, "i2c1").children


def test_a_multiplexers_channel_gets_the_clock_of_its_controller(scratch):
    (scratch / "channels.dts").write_text(CHANNELS)
    channels = flat_tree.compile_source(scratch / "channels.dts", scratch)
    for words, channel, clock in (("bus=0,speed=400000", 0, 400000), ("bus=10", 1, 100000),
                                  ("speed=400000,bus=i2c10", 1, 400000)):
        tree = firmware_tree(scratch)
        pi_firmware.apply(tree, channels)
        controller = configured(tree, f"tinyoled-i2c,{words}").at("/soc/i2c@7e205000")
        assert enabled(tree.at(f"/soc/i2c0mux/i2c@{channel}")), words
        assert controller.cells("clock-frequency") == [clock], words
        states = {node.text("status") for node in (controller, tree.at("/soc/i2c0mux"))}
        assert states == {"okay" if channel else "disabled"}, words
    configured(tree, "tinyoled-i2c,bus=11,speed=50000")
    assert enabled(labelled(tree, "i2c3")) and controller.cells("clock-frequency") == [400000]


def test_the_remaining_parameters_set_their_properties(scratch):
    tree = configured(firmware_tree(scratch), "tinyoled-spi,id=front,brightness=9,dim=10,blank=20,"
                                              "shift=30,swap_nibbles,swap_red_blue,speed=5000,"
                                              "panel=sh1106,threshold=7,gamma=22,dither=ordered,"
                                              "console=off,lit_at_halt,mirror_x,move_y=3")
    node = tree.at(f"{SPI0}/oled@0")
    assert node.text("label") == "front"
    numbers = {"default-brightness": 9, "solomon,dim-seconds": 10, "solomon,blank-seconds": 20,
               "solomon,shift-seconds": 30, "spi-max-frequency": 5000, "solomon,threshold": 7,
               "solomon,gamma": 22, "solomon,move-y": 3}
    assert node.text("solomon,dither") == "ordered"
    assert {name: node.cells(name)[0] for name in numbers} == numbers
    assert {"solomon,swap-nibbles", "solomon,swap-red-blue", "solomon,no-console",
            "solomon,lit-at-halt", "solomon,mirror-x"} <= set(node.properties)


def test_every_overlay_takes_fast(scratch):
    for name, node in ("i2c", "oled@3c"), ("spi", "oled@0"), ("sog320132a", "oled@0"):
        tree = configured(firmware_tree(scratch), f"tinyoled-{name},fast")
        assert [each.name for each in tree.walk()
                if "solomon,window-addressing" in each.properties] == [node], name


def test_a_wiring_flag_after_a_preset_sets_no_timing(scratch):
    tree = configured(firmware_tree(scratch), "tinyoled-i2c,panel=ssd1306-128x64,inverted")
    node = labelled(tree, "i2c1").at("oled@3c")
    assert {name for name in node.properties if name.startswith("solomon,")} == {
        "solomon,com-invdir", "solomon,dclk-div"}
    assert node.cells("solomon,dclk-div") == [0]


def test_no_node_of_the_tree_gets_a_second_phandle(scratch):
    """A running kernel refuses an overlay that does that."""
    for line, node in (("tinyoled-spi", "spidev@0"), ("tinyoled-spi,cs=1", "spidev@1")):
        tree = configured(firmware_tree(scratch), line)
        assert "phandle" not in tree.at(f"{SPI0}/{node}").properties


def test_an_unknown_preset_is_refused(scratch):
    try:
        configured(debian_tree(), "tinyoled-i2c,panel=ssd1306-128x65")
    except LookupError:
        return
    raise AssertionError("the overlay was applied")
