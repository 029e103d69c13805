# SPDX-License-Identifier: GPL-2.0
"""The device-tree properties that the driver reads. A test holds them against its tables."""

import difflib

PROPERTIES = """
    solomon,chip solomon,dither solomon,threshold solomon,gamma solomon,band inversion-on
    solomon,dim-seconds solomon,blank-seconds solomon,shift-seconds solomon,mirror-x
    solomon,mirror-y solomon,swap-rows solomon,move-x solomon,move-y width height width-mm
    height-mm rotation default-brightness ready-time-ms reset-active-low solomon,no-console
    solomon,lit-at-halt solomon,external-vcc solomon,internal-iref solomon,swap-nibbles
    solomon,swap-red-blue bgr solomon,extra-commands solomon,window-addressing solomon,no-ack
    solomon,max-message-clocks solomon,page-offset solomon,col-offset solomon,com-offset
    solomon,segment-no-remap solomon,com-invdir solomon,com-seq solomon,com-lrremap
    solomon,prechargep1 solomon,prechargep2 solomon,dclk-frq solomon,dclk-div
    solomon,area-color-enable solomon,low-power solomon,lookup-table sinowealth,width
    sinowealth,height solomon,width solomon,height solomon,no-com-invdir solomon,no-com-seq
    buswidth rotate backlight init gamma multiplex-ratio prechargep segment-remap com-sequential
    use-internal-iref segment-offset display-offset reset-gpios te-gpios led-gpios supply-gpios
    pwms vdd-supply vcc-supply vbat-supply dc-gpios data-cmd-gpios db-gpios wr-gpios rd-gpios
    cs-gpios enable-gpios solomon,companion
""".split()


def nearest(typed: str) -> str | None:
    """The property that a misspelt name probably stands for."""
    def spellings(name: str) -> list[str]:
        words = name.rpartition(",")[2].lower().replace("_", "-").split("-")
        # Sorted too, for words in the wrong order.
        return ["-".join(words), "-".join(sorted(words))]

    known = {spelling: name for name in reversed(PROPERTIES) for spelling in spellings(name)}
    for spelling in spellings(typed):
        for match in difflib.get_close_matches(spelling, known, 1, 0.75):
            return known[match]
    return None
