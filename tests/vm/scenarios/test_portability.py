# SPDX-License-Identifier: GPL-2.0
"""The driver's machine code, and the boards and checks that other architectures are given."""

from rig import builds, host, kernels
from rig.architectures import ARCHITECTURES
from shipping import machine_code, prepared_tree
from shipping.boards import ON_I2C, ON_SPI, Board, Glass

USUAL = "ssd1306-128x64"
SPI_LINES = ("spi-max-frequency = <8000000>; dc-gpios = <&BOARD 24 0>; "
             "reset-gpios = <&BOARD 25 1>;")
ONE_OF_EACH_DEPTH = [
    Board("mono", [Glass(USUAL, ON_I2C)],
          i2c='oled@3c { compatible = "solomon,ssd1306"; reg = <0x3c>; };'),
    Board("grey", [Glass("ssd1322-256x64", ON_SPI)],
          spi=f'oled@0 {{ compatible = "solomon,ssd1322"; reg = <0>; {SPI_LINES} }};'),
    Board("colour", [Glass("ssd1331-96x64", ON_SPI)],
          spi=f'oled@0 {{ compatible = "solomon,ssd1331"; reg = <0>; {SPI_LINES} }};'),
]

OFFENDER = """
    void use(char*);
    int* allocate() { return new int; }
    float scale(float value) { return value * value; }
    void fits() { char bytes[900]; use(bytes); }
    int fits_in_128(int kept) { char bytes[128]; use(bytes); return kept; }
    void spills() { char bytes[1030]; use(bytes); }
    void floods() { char bytes[9000]; use(bytes); }
    #ifdef __SIZEOF_INT128__
    __int128 divide(__int128 a, __int128 b) { return a / b; }
    #else
    long long divide(long long a, long long b) { return a / b; }
    #endif"""


def check_machine_code(binaries, architecture):
    assert len(binaries) == 5, binaries
    found = [complaint for binary in binaries
             for complaint in machine_code.complaints(binary, architecture.triplet)]
    assert not found, "\n".join(found)


def build_and_check(kernel, scratch):
    """The rig fails a build that warns, and objtool's complaints are warnings."""
    modules = builds.modules(kernel, [builds.DRIVER])
    for name, content in modules.items():
        (scratch / name).write_bytes(content)
    check_machine_code([scratch / name for name in modules], kernel.architecture)


def test_arm64_machine_code(scratch):
    build_and_check(kernels.named("stock-6.12"), scratch)


def test_armv6_builds(scratch):
    """The Pi Zero's processor, which has no divide instruction."""
    armhf = ARCHITECTURES["armhf"]
    options = ["AEABI", "ARCH_MULTIPLATFORM", "ARCH_MULTI_V6", "ARCH_BCM", "ARCH_BCM2835"]
    objects = prepared_tree.compile_driver(armhf, scratch, options)
    assert "Tag_CPU_arch: v6" in host.run(f"{armhf.cross_prefix}readelf", "-A", objects[-1])
    check_machine_code(objects, armhf)


def check_an_offender(architecture, scratch):
    (scratch / "offender.cpp").write_text(OFFENDER)
    architecture.install_compiler()
    binary = scratch / f"{architecture.name}.o"
    host.run(f"{architecture.cross_prefix}g++", "-O2", "-c", "-o", binary, scratch / "offender.cpp")
    found = "\n".join(machine_code.complaints(binary, architecture.triplet))
    division = "__aeabi_ldivmod" if architecture.name == "armhf" else "__divti3"
    for expected in ("symbol _Znw", f"symbol {division}", "scalef uses a floating-point",
                     "spillsv has a stack frame", "floodsv has a stack frame"):
        assert expected in found, (architecture.name, expected, found)
    assert "fits" not in found, found


def test_the_machine_code_check_can_fail(scratch):
    for name in ("arm64", "armhf", "amd64"):
        check_an_offender(ARCHITECTURES[name], scratch)
