/* SPDX-License-Identifier: GPL-2.0-only */
/* The calls in that /dev/fb alone makes. They touch no panel. */
#ifndef TINYOLED_CORE_API_FBDEV_H
#define TINYOLED_CORE_API_FBDEV_H

#ifdef __cplusplus
extern "C" {
#endif

#define TINYOLED_FIRST_POLL_US 500

/* A frame that a program is drawing through mmap. The shim reads only the first field. */
struct tinyoled_frame {
	bool ended_without_pause;
	/* Since the last poll, and between the two before that. */
	bool written, was_written;
	/* At some time it had far less in it than the frame before. */
	bool wiped;
	const void *screen;
	unsigned int size;
	unsigned int first_write;
	unsigned int detail_before, detail;
	unsigned int written_at_us;
};

/* The first two are called before the write to byte @offset lands. Ages count from the first. */
void tinyoled_frame_begin(struct tinyoled_frame *frame, const void *screen, unsigned int size,
			  unsigned int offset);
/* False if the frame is whole, and this write begins the next. */
bool tinyoled_frame_write(struct tinyoled_frame *frame, unsigned int age_us, unsigned int offset);
/* The microseconds until the next poll, or 0 if the frame should be shown. */
unsigned int tinyoled_frame_poll(struct tinyoled_frame *frame, unsigned int age_us);

/*
 * The bytes of one line of pixels that the console has drawn. They are a program's once they have
 * changed, since nothing reports exactly where a program writes to a mapping.
 */
struct tinyoled_text_line {
	unsigned short begin, end;
	unsigned int checksum;
};

/* Called before and after the console draws on a line. */
void tinyoled_text_line_check(struct tinyoled_text_line *line, const void *pixels);
void tinyoled_text_line_add(struct tinyoled_text_line *line, const void *pixels, unsigned int begin,
			    unsigned int end);

/* Of an XRGB8888 colour: 0 to 255. */
unsigned int tinyoled_luminance(unsigned int xrgb);

#ifdef __cplusplus
}
#endif

#endif
