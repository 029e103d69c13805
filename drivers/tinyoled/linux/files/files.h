/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel's files in sysfs and debugfs. Unbinding removes them. */
#ifndef TINYOLED_FILES_H
#define TINYOLED_FILES_H

#include "../panel.h"

int tinyoled_backlight_init(struct tinyoled *oled);
void tinyoled_debugfs_init(struct tinyoled *oled);
/* Once, before any probe. */
void tinyoled_sysfs_prepare(void);
int tinyoled_sysfs_init(struct tinyoled *oled);

#endif
