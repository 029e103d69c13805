/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The stand-in's decoder: I2C messages in, pictures out. It allocates nothing,
 * takes no lock and logs nothing. Times are nanoseconds of any steady clock.
 */
#ifndef TINYOLED_STANDIN_API_H
#define TINYOLED_STANDIN_API_H

#include "../core/picture/outputs.h"

#ifdef __cplusplus
extern "C" {
#endif

#define TINYOLED_DECODER_IDLE (~0ULL)

struct tinyoled_decoder;

unsigned int tinyoled_decoder_size(void);
/* The chip that @chip is commonly mistaken for, if their programs can be told apart; or null. */
const char *tinyoled_decoder_rival(const char *chip);
/*
 * Powers on a chip in the decoder's memory; false if it knows none by that name.
 * If @rival is not null, it takes the chip's place for a program that is plainly its own.
 * Writing and polling call @show whenever a picture is ready to be rendered.
 */
bool tinyoled_decoder_init(struct tinyoled_decoder *decoder, const char *chip, const char *rival,
			   void (*show)(void *context), void *context);
/* The one of the two whose outputs the next rendering needs. */
const char *tinyoled_decoder_chip(const struct tinyoled_decoder *decoder);

/*
 * One message without its address, which would be on the wire from @now to @end.
 * Says whether the program is setting its chip up.
 */
bool tinyoled_decoder_write(struct tinyoled_decoder *decoder, const unsigned char *bytes,
			    unsigned int count, unsigned long long now, unsigned long long end);
void tinyoled_decoder_read(struct tinyoled_decoder *decoder, unsigned char *bytes,
			   unsigned int count);

/*
 * Does what is due. With @covered, somebody else has drawn since the last
 * picture, and a scroll waits for the program to draw again.
 */
void tinyoled_decoder_poll(struct tinyoled_decoder *decoder, unsigned long long now, bool covered);
/* The panel has lost the picture. Unless that was @covered, a display that is on becomes due. */
void tinyoled_decoder_resume(struct tinyoled_decoder *decoder, bool covered);
/* When to poll next, or TINYOLED_DECODER_IDLE. */
unsigned long long tinyoled_decoder_due(const struct tinyoled_decoder *decoder);

void tinyoled_decoder_render(struct tinyoled_decoder *decoder,
			     const struct tinyoled_outputs *outputs,
			     struct tinyoled_standin_picture *picture);
/* False unless there is news of it since the last call. */
bool tinyoled_decoder_take_contrast(struct tinyoled_decoder *decoder,
				    struct tinyoled_standin_contrast *contrast);

#ifdef __cplusplus
}
#endif

#endif
