# SPDX-License-Identifier: GPL-2.0
"""A program that knows only the kernel's interfaces. Each argument is one call, as NAME=NUMBER."""

import fcntl
import mmap
import os
import random
import struct
import sys

GET_MODE, PUT_MODE, GET_FIXED, PAN, BLANK, SET_TERMINAL = (
    0x4600, 0x4601, 0x4602, 0x4606, 0x4611, 0x4B3A)
HEIGHT, VIRTUAL_HEIGHT, TOP_LINE, DEPTH = 1, 3, 5, 6
fb = os.open("/dev/fb0", os.O_RDWR)


def mode():
    return list(struct.unpack("40I", fcntl.ioctl(fb, GET_MODE, bytes(160))))


def change(request, field, value):
    fields = mode()
    fields[field] = value
    fcntl.ioctl(fb, request, struct.pack("40I", *fields))


def fixed():
    """The name, the size, the type, the visual and the bytes in a line."""
    return struct.unpack_from("16s8xII4xI8xI", fcntl.ioctl(fb, GET_FIXED, bytes(80)))


def noise(seed):
    return random.Random(seed).randbytes(fixed()[-1] * mode()[VIRTUAL_HEIGHT])


def mapped(seed):
    frame = noise(seed)
    with mmap.mmap(fb, len(frame)) as memory:
        memory[:] = frame
        os.fsync(fb)


CALLS = {
    "depth": lambda bits: change(PUT_MODE, DEPTH, bits),
    "lines": lambda lines: change(PUT_MODE, VIRTUAL_HEIGHT, lines),
    "pan": lambda line: change(PAN, TOP_LINE, line),
    "write": lambda seed: os.pwrite(fb, noise(seed), 0),
    "mmap": mapped,
    "blank": lambda level: fcntl.ioctl(fb, BLANK, level),
    "graphics": lambda is_on: fcntl.ioctl(os.open("/dev/tty0", os.O_RDWR), SET_TERMINAL, is_on),
}
for call in sys.argv[1:]:
    name, value = call.split("=")
    try:
        CALLS[name](int(value))
    except OSError as error:
        print(call, error.strerror)
# The size, the pan, the depth and the colours' places
print(*mode()[:20], *fixed())
