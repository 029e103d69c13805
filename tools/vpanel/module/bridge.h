/* SPDX-License-Identifier: GPL-2.0 */
/* The C view of the model. Plain types only, as C++ reads this too. Nothing here locks. */
#ifndef VPANEL_BRIDGE_H
#define VPANEL_BRIDGE_H

#ifdef __cplusplus
extern "C" {
#else
#include <linux/types.h>
#endif

struct vp_model;

enum vp_bus { VP_I2C, VP_SPI_4_WIRE, VP_SPI_3_WIRE, VP_8080, VP_6800 };

enum vp_pin {
	VP_PIN_RESET,
	VP_PIN_VDD,
	VP_PIN_VCC,
	VP_PIN_DC,
	VP_PIN_CS,
	VP_PIN_STROBE,
	VP_PIN_DB0,
	VP_PIN_COUNT = VP_PIN_DB0 + 8,
};

enum vp_action {
	VP_UNPLUG,
	VP_PLUG,
	VP_BROWN_OUT,
	VP_SCRAMBLE,
	VP_HANG,
	VP_RESET_COUNTERS,
	VP_CLEAR_VIOLATIONS,
	VP_TRANSFER_FAILED,
};

enum vp_report { VP_REGISTERS, VP_COUNTERS, VP_VIOLATIONS };

struct vp_model_config {
	/* A named glass, or a chip, in which case the next eight fields describe the glass. */
	const char *glass;
	unsigned int width, height, first_column, first_line;
	bool columns_mirrored, lines_reversed, pads_sequential, pads_swapped;

	enum vp_bus bus;
	unsigned int i2c_hz;
	bool has_reset, has_vdd, has_vcc, external_vcc;
	unsigned int reset_hold_ms, reset_recovery_ms;
	unsigned int seed;
};

struct vp_shape {
	int width, height, chips;
	bool colour;
};

unsigned long vp_model_size(void);
/* Builds a model in @memory. NULL if the glass is unknown or does not fit its chip. */
struct vp_model *vp_model_init(void *memory, const struct vp_model_config *config);
struct vp_shape vp_model_shape(const struct vp_model *model);

void vp_model_advance(struct vp_model *model, unsigned long long now_ns);
void vp_model_set_pin(struct vp_model *model, enum vp_pin pin, bool high);
void vp_model_act(struct vp_model *model, enum vp_action action);
void vp_model_set_status(struct vp_model *model, unsigned char bits);
void vp_model_add_violation(struct vp_model *model, const char *text);

bool vp_model_powered(const struct vp_model *model);
bool vp_model_i2c(struct vp_model *model, bool read, unsigned char *bytes, unsigned int count);
void vp_model_spi(struct vp_model *model, int chip, unsigned int hz, int word_bits,
		  const void *words, unsigned int count);
void vp_model_spi_deselect(struct vp_model *model, int chip);

/* The next rising edge of FR, or 0 while it is silent. */
unsigned long long vp_model_next_fr(const struct vp_model *model, unsigned int *period_ns);
bool vp_model_lit(const struct vp_model *model);
/* One byte a pixel, or three on colour glass. */
void vp_model_draw(const struct vp_model *model, unsigned char *pixels);
void vp_model_report(const struct vp_model *model, enum vp_report report, char *buffer,
		     unsigned long capacity);

#ifdef __cplusplus
}
#endif

#endif
