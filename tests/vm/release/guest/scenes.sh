#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: scenes.sh SCENE... Each gets a new panel, and each of its steps leaves what it printed, its
# status and the state of the glass in /out/SCENE/NUMBER.
# shellcheck disable=SC2016,SC2317 # Steps are evaluated later, and scenes are called by name.

board=/sys/kernel/debug/tinyoled-vpanel
device=/sys/class/graphics/fb0/device
export device light=$device/backlight/0-003c PATH="/root:$PATH"

# Usage: step COMMAND [SECONDS]. It looks at the glass after so many seconds.
step() {
    count=$((count + 1))
    out=/out/$scene/$count
    mkdir -p "$out"
    echo "$scene $count: $1"
    printf %s "$1" > "$out/command"
    eval "$1" > "$out/output" 2> "$out/messages"
    echo $? > "$out/status"
    sleep "${2:-1}"
    cat $board/vpanel/glass0/picture > "$out/picture"
    grep -w lit $board/vpanel/glass0/registers > "$out/lit"
    grep -w luminance $board/vpanel/glass0/registers > "$out/luminance"
    cut -d: -f2- $board/vpanel/glass0/violations | sort -u > "$out/violations"
}

# Usage: put FILE WORD
put() { echo "$2" | dd of="$1" 2> /dev/null && cat "$1"; }
client() { python3 client.py "$@"; }
# Leaves a command running, until `stop` or `finish` gives its status and what it printed.
start() { "$@" > /tmp/output 2> /tmp/messages & running=$!; }
collect() { wait "$running"; ended=$?; cat /tmp/output; cat /tmp/messages >&2; return $ended; }
stop() { kill "${1:--TERM}" "$running"; collect; }
script() {
    start "$@"
    while [ ! -e /tmp/ready ] && kill -0 "$running" 2> /dev/null; do sleep 0.2; done
}
# Runs a command, and waits until the picture has changed. Time leaps while the disk is read.
drawing() {
    cp $board/vpanel/glass0/picture /tmp/before
    "$@"
    for _ in $(seq 3000); do
        cmp -s $board/vpanel/glass0/picture /tmp/before || return 0
        sleep 0.1
    done
}
notice() { tinyoled image --for 5 photo.png & }
finish() { rm -f /tmp/ready; collect; }
at() { date -s "2030-01-01 $1" > /dev/null; }
# The stand-in's bus
send() { first=$1; shift; i2ctransfer -y 1000 "w$(($# + 1))@0x3c" "$first" "$@"; }
pixels() { python3 -m pixels "$@"; }

scene_files() {
    step 'client write=1'
    for pair in invert=1 invert=off all_on=1 all_on=0 mirror_x=1 mirror_y=yes swap_rows=1 \
        swap_rows=0 move_x=3 move_y=-2 move_x=999 zoom=1 zoom=0 dither=ordered gamma=22 \
        dither=blue-noise dither=legible dither=threshold threshold=0x40 threshold=0 test_card=1 \
        test_card=0 refresh=1 chip=ssd1315 chip=ssd1331 chip=ssd1306; do
        step "put \$device/${pair%=*} ${pair#*=}"
    done
    step 'put $device/scroll "left pages=0-1 frames=2"; put $device/scroll off'
    step 'put $device/fade "out frames=8"; put $device/fade off'
}

scene_light() {
    step 'client write=1; cat $light/brightness $light/max_brightness $light/bl_power'
    for pair in brightness=0 brightness=20 brightness=255 brightness=256 bl_power=4 brightness=99 \
        bl_power=0 bl_power=1 bl_power=0; do
        step "put \$light/${pair%=*} ${pair#*=}; cat \$light/actual_brightness"
    done
    step 'put $device/dim_seconds 2; put $device/blank_seconds 6' 4
    step ': idle' 5
    step 'put $device/blank_seconds 0; put $device/dim_seconds 0; client write=2'
    step 'put $light/bl_power 1; tinyoled image noise.png'
}

scene_framebuffer() {
    for depth in 1 8 16 24 32 7; do
        step "client depth=$depth write=$depth"
    done
    step 'client depth=16 mmap=2'
    step 'client lines=128 write=3 pan=64 pan=65'
    step 'client blank=4'
    step 'client write=4'
    step 'client blank=0'
    step 'modetest -M tinyoled -p | grep -E "formats|#0"'
}

scene_console() {
    step 'printf "\033[?25l" > /dev/tty2; printf "\033[?25l\033[2J\033[HHello" > /dev/tty1'
    step 'tinyoled console off; tinyoled console'
    step 'echo unseen > /dev/tty1'
    step 'client depth=16 write=1'
    step 'chvt 2; stty -F /dev/tty2 rows 2 cols 10; chvt 1; client'
    step 'client depth=32 write=2 blank=4'
    step 'client graphics=1 graphics=0'
    step 'client blank=0'
    step 'tinyoled console on; printf "\033[?25l\033[2J\033[HBack" > /dev/tty1'
}

scene_command() {
    for words in list 'list --json' 'image noise.png' 'brightness 30%' brightness 'brightness 300' \
        off 'image photo.png' on 'image photo.png --dither ordered' 'image absent.png' \
        '--panel other on' clear 'text Hello' 'qr https://example.org' 'clock --once' 'stats --once'; do
        step "tinyoled $words"
    done
    step 'echo piped | tinyoled text'
    step 'tinyoled image noise.png; tinyoled screenshot --scale 2 shot.png; pixels shot.png'
    step 'drawing start tinyoled stats --care' 3
    step 'stop && tinyoled brightness'
}

scene_python() {
    for name in package pickled own_luma_device; do
        step "script python3 scripts.py $name"
        step "finish # $name"
        step "tinyoled brightness # after $name"
    done
}

scene_run() {
    for name in luma luma_that_persists luma_with_contrast luma_that_hides adafruit; do
        step "put \$light/brightness 20; script tinyoled run scripts.py $name"
        step "finish # $name"
        step "tinyoled image noise.png; tinyoled brightness # after $name"
    done
}

scene_pages() {
    step 'tinyoled brightness 100; at 12:00; drawing start tinyoled pages pages.toml' 4
    step 'at 21:00' 4
    step 'cat $light/brightness # while it is dimmed'
    step 'at 23:30' 4
    step 'cat $light/bl_power # while it sleeps'
    step 'tinyoled on' 3
    step 'at 12:00; drawing notice'
    step ': after the notice' 6
    step 'tinyoled off; at 23:30; sleep 3; at 12:00' 4
    step 'tinyoled on; stop && tinyoled brightness'
    step 'tinyoled pages words.toml --once'
    step 'tinyoled pages scripts.py'
}

scene_preview() {
    for words in 'image noise.png' '--model ssd1327-128x128 image photo.png' 'pages pages.toml' \
        '--model ssd1331 image photo.png' '--model ssd1306-1x1 clear' 'text Hello' \
        'pages words.toml' '--band top qr --caption "" 1234'; do
        step "rm -f p.png; tinyoled --preview p.png $words && pixels p.png"
    done
}

scene_standin() {
    step 'send 0 0x8d 0x14 0x20 0 0x21 0 127 0x22 0 7 0xa1 0xc8 0xaf; send 0x40 1 3 7 15 31 63'
    for words in '0x81 40' 0xa7 0xa6 0xa0 0x48 0xae 0xaf; do
        step "send 0 $words"
    done
    step 'i2cget -y 1000 0x3c 0; i2cget -y 1000 0x48 0; i2cget -y 1000 0x21 0'
    step 'send 0 0x26 0 0 7 7 0 0xff 0x2f; send 0 0x2e 0x21 0 127 0x22 0 7; send 0x40 9 9 9 9 9 9'
    step 'tinyoled run sh -c "i2cset -y 0 0x3c 0x40 255; exit 3"'
    step 'tinyoled set invert 1; tinyoled set invert; tinyoled brightness 70; tinyoled image noise.png'
    step 'tinyoled run --lend i2cget -y 0 0x3c 0; tinyoled set invert; tinyoled brightness'
}

scene_service() {
    mkdir -p /etc/systemd/system
    step 'tinyoled service old && cat /tmp/systemctl.log'
    step 'cat /etc/systemd/system/old.service.d/*'
    step 'tinyoled service --undo old; ls /etc/systemd/system'
    step 'tinyoled service "no name"'
}

modprobe -a tinyoled-vpanel i2c-dev
/lib/systemd/systemd-udevd --daemon 2> /dev/null
for scene; do
    console=:solomon,no-console count=0
    [ "$scene" != console ] || console=
    echo "glass=ssd1306-128x64:i2c-address=0x3c/device=ssd1306:reg=0x3c:label=oled$console" \
        > $board/board
    sleep 1
    udevadm settle
    "scene_$scene"
    modprobe -r tinyoled-i2c
    echo 1 > $board/remove
    udevadm settle
done
