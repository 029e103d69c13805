/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_I2C_ABSENT_H
#define TINYOLED_I2C_ABSENT_H

#include <linux/device.h>

/* At the end of every probe. After -ENXIO or -ETIMEDOUT the panel is probed again later. */
void tinyoled_note_probe(struct device *dev, int result);
/* Whether the probe in hand is one of those later ones. */
bool tinyoled_asking_again(void);
void tinyoled_stop_asking(void);

#endif
