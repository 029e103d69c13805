# SPDX-License-Identifier: GPL-2.0
"""What release 1.1 promised. A name may be added to these lists, and never taken from them."""

import json
import re
from pathlib import Path

from rig import builds, host, kernels, userspace
from rig.guest import Guest
from shipping import boards, flat_tree, pi_firmware
from shipping.boards import ON_I2C, ON_SPI, Board, Glass, turned
from shipping.clone import in_a_clone, packages

from . import test_install as install, test_overlays as overlays

RELEASE = "f919901"
MODULES = "tinyoled tinyoled-i2c tinyoled-spi tinyoled-parallel".split()
MAKE_TARGETS = """modules install uninstall overlays install-data uninstall-data deb
    install-package font fuzz soak test test-unit test-programs test-kernels lint bench
    test-whole-path bench-screens bench-standin fuzz-core fuzz-standin
    bench-page demo pictures clean help
    """.split()
COMPATIBLES = """sinowealth,sh1106 sinowealth,sh1107 sinowealth,sh1122 chipwealth,ch1115
    chipwealth,ch1116 solomon,ssd1305 solomon,ssd1306 solomon,ssd1307 solomon,ssd1309
    solomon,ssd1312 solomon,ssd1315 solomon,ssd1316 solomon,ssd1320 solomon,ssd1322
    solomon,ssd1325 solomon,ssd1327 solomon,ssd1331 solomon,ssd1351 solomon,ssd1362
    solomon,ssd1363 sinowealth,sh1106-128x64 sinowealth,sh1106-128x32 sinowealth,sh1106-72x40
    sinowealth,sh1106-64x32 sinowealth,sh1107-128x128 sinowealth,sh1107-64x128
    sinowealth,sh1107-80x128 sinowealth,sh1122-256x64 chipwealth,ch1115-128x64
    chipwealth,ch1116-128x64 solomon,ssd1305-128x64 solomon,ssd1305-128x32
    solomon,ssd1306-128x64 solomon,ssd1306-128x32 solomon,ssd1306-96x16 solomon,ssd1306-72x40
    solomon,ssd1306-64x48 solomon,ssd1306-64x32 solomon,ssd1306-48x64 solomon,ssd1307-128x39
    solomon,ssd1307-96x32 solomon,ssd1309-128x64 solomon,ssd1312-128x64 solomon,ssd1312-128x32
    solomon,ssd1315-128x64 solomon,ssd1316-128x32 solomon,ssd1316-96x32 solomon,ssd1320-160x160
    solomon,ssd1320-160x132 solomon,ssd1320-160x80 solomon,ssd1320-128x72 solomon,ssd1322-256x64
    solomon,ssd1322-256x64-zjy solomon,ssd1322-240x128 solomon,ssd1322-128x64
    solomon,ssd1325-128x64 solomon,ssd1327-128x128 solomon,ssd1327-128x128-zjy
    solomon,ssd1327-128x96 solomon,ssd1327-96x96 solomon,ssd1331-96x64 solomon,ssd1351-128x128
    solomon,ssd1362-256x64 solomon,ssd1363-256x128 solomon,ssd1305fb solomon,ssd1306fb
    solomon,ssd1307fb solomon,ssd1309fb solomon,ssd1305fb-i2c solomon,ssd1306fb-i2c
    solomon,ssd1307fb-i2c solomon,ssd1309fb-i2c solomon,ssd1305-i2c solomon,ssd1306-i2c
    solomon,ssd1307-i2c solomon,ssd1309-i2c solomon,ssd1327fb sinowealth,sh1106-i2c
    sinowealth,fb_sh1106 solomon,fb_ssd1305 solomon,fb_ssd1306 solomon,fb_ssd1325
    solomon,fb_ssd1331 solomon,fb_ssd1351 surenoo,sog320132a
    """.split()
PROPERTIES = """label reset-gpios dc-gpios te-gpios db-gpios wr-gpios enable-gpios cs-gpios
    rd-gpios led-gpios reset-active-low vdd-supply vcc-supply vbat-supply pwms
    solomon,external-vcc solomon,internal-iref solomon,companion solomon,no-ack
    solomon,window-addressing solomon,extra-commands solomon,lit-at-halt solomon,mirror-x
    solomon,mirror-y solomon,swap-rows solomon,move-x solomon,move-y solomon,chip width height
    sinowealth,width sinowealth,height width-mm height-mm rotation default-brightness
    solomon,swap-nibbles solomon,swap-red-blue solomon,dither solomon,threshold solomon,gamma
    solomon,no-console solomon,dim-seconds solomon,blank-seconds solomon,shift-seconds
    solomon,max-message-clocks solomon,width solomon,height solomon,page-offset
    solomon,col-offset solomon,com-offset solomon,segment-no-remap solomon,com-invdir
    solomon,com-seq solomon,no-com-seq solomon,no-com-invdir solomon,com-lrremap
    solomon,prechargep1 solomon,prechargep2 solomon,dclk-div solomon,dclk-frq
    solomon,lookup-table solomon,area-color-enable solomon,low-power buswidth rotate backlight
    bgr init gamma data-cmd-gpios supply-gpios multiplex-ratio segment-offset display-offset
    prechargep ready-time-ms segment-remap com-sequential inversion-on use-internal-iref
    """.split()
VERBS = {
    "setup": """-y --yes --dry-run --undo --root --i2c --address --spi --dc-pin --reset-pin
        --speed --model --label --rotate --console --mirror-x --no-mirror-x --mirror-y
        --no-mirror-y --swap-rows --no-swap-rows --move-x --move-y""",
    "doctor": "",
    "list": "--json",
    "text": "--size --font --align --replace",
    "image": "--dither --loops",
    "qr": "--caption",
    "clock": "--12-hour --once --care",
    "stats": "--interval --once --care",
    "brightness": "",
    "on": "",
    "off": "",
    "clear": "",
    "console": "",
    "screenshot": "--scale",
    "run": "",
}
# Python's names, each with its parameters
PYTHON = {
    "open": "label", "panels": "", "Error": None, "Panel.show": "image dither",
    "Panel.prepare": "image dither", "Panel.get": "setting", "Panel.set": "setting value",
    "Panel.has": "setting", "luma.device": "panel width height rotate mode",
    **dict.fromkeys(("Panel.clear", "Panel.screenshot", "Panel.on", "Panel.off"), ""),
    **dict.fromkeys(("Panel.depth", "Panel.mode", "Panel.brightness", "Panel.is_on",
                     "Panel.has_console"), None),
}
PANEL_FIELDS = "directory device label chip kind bus framebuffer card width height size".split()
PRESETS = [name.partition(",")[2] for name in COMPATIBLES if re.search(r"-\d+x", name)]
ON_EVERY_OVERLAY = """bus speed reset_pin id rotate rotation brightness dim blank shift swap_nibbles
    mirror_x mirror_y swap_rows move_x move_y dither threshold gamma console lit_at_halt commands"""
ON_ONE_CHIP = """panel width height external_vcc offset col_offset com_offset normal sequential
    remapped inverted internal_iref chip fast"""
OVERLAY_PARAMETERS = {
    "tinyoled-i2c": f"{ON_EVERY_OVERLAY} {ON_ONE_CHIP} address no_ack",
    "tinyoled-spi": f"{ON_EVERY_OVERLAY} {ON_ONE_CHIP} cs dc_pin no_reset three_wire "
                    "swap_red_blue fps debug",
    "tinyoled-sog320132a": f"{ON_EVERY_OVERLAY} dc_pin",
}
# Files of the device, with words that each takes and then gives back.
WORDS = {
    "scroll": ["left pages=0-1 frames=2 rows=0 area=0+64",
               "right pages=0-7 frames=5 rows=1 area=8+16", "off"],
    "fade": ["out frames=8", "blink frames=128", "off"],
    "dither": ["ordered", "blue-noise", "legible", "threshold"],
    "gamma": ["30", "10"],
    "chip": ["ssd1315", "ssd1306"],
    "threshold": ["1", "255", "128"],
    **dict.fromkeys(("zoom", "invert", "all_on", "test_card", "mirror_x", "mirror_y", "swap_rows",
                     "console"), ["1", "0"]),
    **dict.fromkeys(("move_x", "move_y"), ["-255", "255", "0"]),
    **dict.fromkeys(("dim_seconds", "blank_seconds", "shift_seconds"), ["86400", "0"]),
    "/sys/module/tinyoled/parameters/refresh_interval": ["0", "60"],
    "/sys/module/tinyoled/parameters/fb_depth": ["1", "16", "32", "0"],
}
OVERLAY_LINES = {
    "tinyoled-i2c,height=32,sequential,inverted": Glass("ssd1306-128x32", ON_I2C),
    "tinyoled-i2c,panel=sh1106-128x64,rotation=90": Glass("sh1106-128x64", ON_I2C, turned),
    "tinyoled-spi,speed=8000000,fps=30,debug=1,height=32": Glass("ssd1306-128x32", ON_SPI),
    "tinyoled-i2c,panel=ssd1306-128x64,swap_rows,console=off": Glass("ssd1306-128x64-seq", ON_I2C),
    "tinyoled-sog320132a": Glass("sog320132a", ON_SPI),
}


def missing(promised, present):
    return sorted(set(promised) - set(present))


def test_the_modules_keep_their_names_and_compatibles(scratch):
    modules = builds.modules(kernels.named("stock-6.12"), [builds.DRIVER])
    assert not missing(MODULES, (name.removesuffix(".ko") for name in modules))
    for bus in ("i2c", "spi", "parallel"):
        aliases = re.findall(rb"alias=of:N\*T\*C([\w,-]+)\0", modules[f"tinyoled-{bus}.ko"])
        assert not missing(COMPATIBLES, map(bytes.decode, aliases)), bus


def test_the_binding_keeps_its_properties(scratch):
    binding = next(host.CHECKOUT.glob("Documentation/devicetree/**/tinyoled.yaml")).read_text()
    assert not missing(PROPERTIES, re.findall(r"^  ([\w,-]+):", binding, re.M))


def test_make_keeps_its_targets(scratch):
    rules = host.run("make", "--print-data-base", "--dry-run", "help", cwd=host.CHECKOUT)
    assert not missing(MAKE_TARGETS, re.findall(r"^([\w-]+)::?(?: |$)", rules, re.M))


def test_the_command_and_its_python_package_keep_their_names(scratch):
    asked = {"names": list(PYTHON), "fields": PANEL_FIELDS, "verbs": list(VERBS)}
    (scratch / "asked.json").write_text(json.dumps(asked))
    guest = Guest(kernels.named("stock-6.12"), clients=True, files={
        **userspace.TOOLS, "/root/asked.json": scratch / "asked.json",
        "/root/names.py": Path(__file__).with_name("release") / "names.py"})
    found = json.loads(guest.run("""modprobe tinyoled-i2c
        modprobe tinyoled-vpanel board=glass=ssd1306-128x64:i2c-address=0x3c/device=ssd1306
        python3 names.py < asked.json""").check().output)
    assert found["fields"] == PANEL_FIELDS
    for name, promised in PYTHON.items():
        if promised is not None:
            assert found[name][:len(promised.split())] == promised.split(), name
    for verb, options in VERBS.items():
        offered = re.findall(r"(?<![\w-])--?[\w-]+", found[f"verb {verb}"])
        assert not missing([*options.split(), "--panel"], offered), verb


def test_the_overlays_keep_their_parameters(scratch):
    for preset in PRESETS:
        overlays.configured(overlays.debian_tree(), f"tinyoled-i2c,panel={preset}")
    for name, promised in OVERLAY_PARAMETERS.items():
        overlay = flat_tree.read(host.CHECKOUT / f"build/overlays/{name}.dtbo")
        assert not missing(promised.split(), overlay.at("__overrides__").properties), name


def test_the_files_keep_their_words(scratch):
    board = Board("usual", [Glass("ssd1306-128x64", ON_I2C)],
                  i2c='oled@3c { compatible = "solomon,ssd1306"; reg = <0x3c>; label = "one"; };')
    steps = [(name, word) for name, words in WORDS.items() for word in words]
    result = boards.check(Guest(kernels.named("stock-6.12")), [board], scratch, after="\n".join([
        "cd /sys/class/graphics/fb0/device; cat chip label; echo 1 > refresh",
        "cat /sys/kernel/debug/dri/0/stats /sys/kernel/debug/dri/0/shadow > /dev/null",
        *(f"echo '{word}' > {name}; cat {name}" for name, word in steps)]))
    assert result.output.splitlines() == ["ssd1306", "one", *(word for _, word in steps)], \
        result.output


def check_upgrade(release, scratch):
    # Debian 12 and 13 both have this kernel.
    kernel = kernels.named("stock-6.12")
    output = in_a_clone(f"""
        native_strip
        # Debian 13's dkms takes a kernel that is left with no module for one that was removed.
        cp $(find {kernel.modules_dir}/kernel -name 'squashfs.ko*') /lib/modules/$release
        printf 'dtoverlay=%s\\n' {" ".join(OVERLAY_LINES)} | tee lines > /boot/firmware/config.txt
        dpkg --no-triggers --force-depends --install {packages(release)}/*.deb
        old=$(dpkg-query -W -f '${{Version}}' tinyoled-dkms)
        dkms status | grep "tinyoled/$old.*installed"
        dpkg --no-triggers --force-depends --install {packages()}/*.deb
        test "$(tinyoled --version)" = "tinyoled $(dpkg-parsechangelog -SVersion)"
        cmp lines /boot/firmware/config.txt
        test ! -e /usr/src/tinyoled-$old
        keep_installed
        cp -R /boot/firmware/overlays $OUT
        echo @@; dpkg-parsechangelog -SVersion; dkms status 2> /dev/null""", scratch, kernel)
    version, status = output.split("@@")[-1].strip().splitlines()
    assert status.startswith(f"tinyoled/{version}, {kernel.release}") and "installed" in status

    def board(line, glass):
        name, _, parameters = line.partition(",")
        tree = overlays.firmware_tree(scratch)
        pi_firmware.apply(tree, scratch / f"installed/overlays/{name}.dtbo", parameters)
        return overlays.board(line, tree, [glass])

    boards.check(install.installed_guest(kernel, scratch),
                 [board(*row) for row in OVERLAY_LINES.items()], scratch)


def test_its_packages_upgrade_and_its_overlay_lines_still_work(scratch):
    check_upgrade(RELEASE, scratch)
