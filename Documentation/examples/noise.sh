#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Fills the panel with noise, whatever its size and depth. Usage: noise.sh [fbN]
fb=${1:-fb0}
head -c $(($(cat "/sys/class/graphics/$fb/stride") * $(cut -d, -f2 "/sys/class/graphics/$fb/virtual_size"))) /dev/urandom > "/dev/$fb"
