// SPDX-License-Identifier: GPL-2.0
/*
 * Moves a wave across the panel for ten seconds.
 *     cc wave.c -o wave -lm
 *     ./wave /dev/tinyoled/oled/fb
 */
#include <fcntl.h>
#include <linux/fb.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

static void require(int success, const char *what)
{
	if (!success) {
		perror(what);
		exit(1);
	}
}

int main(int argc, char **argv)
{
	const char *path = argc > 1 ? argv[1] : "/dev/tinyoled/oled/fb";
	struct fb_var_screeninfo mode;
	struct fb_fix_screeninfo layout;
	uint8_t *memory;
	int fb = open(path, O_RDWR);

	require(fb >= 0, path);
	require(!ioctl(fb, FBIOGET_VSCREENINFO, &mode), "reading the mode");
	mode.bits_per_pixel = 32;
	mode.yoffset = 0;
	require(!ioctl(fb, FBIOPUT_VSCREENINFO, &mode), "asking for 32 bits a pixel");
	require(!ioctl(fb, FBIOGET_FSCREENINFO, &layout), "reading the layout");
	memory = mmap(NULL, layout.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);
	require(memory != MAP_FAILED, "mapping the pixels");

	for (int frame = 0; frame < 250; frame++) {
		for (unsigned int x = 0; x < mode.xres; x++) {
			double crest = mode.yres * (0.5 + 0.4 * sin((x + frame) / 10.0));

			for (unsigned int y = 0; y < mode.yres; y++) {
				uint32_t *line = (uint32_t *)(memory + y * layout.line_length);

				line[x] = fabs(y - crest) < 2 ? 0xFFFFFF : 0;
			}
		}
		/* The driver shows the frame when the drawing pauses. */
		usleep(40000);
	}
	return 0;
}
