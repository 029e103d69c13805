// SPDX-License-Identifier: GPL-2.0-only
/* Tells the stand-in of panels as they come and go, whichever of the two is there first. */

#include <linux/export.h>
#include <linux/mutex.h>

#include "../panel.h"
#include "offer.h"

struct offer {
	struct list_head node;
	struct tinyoled *oled;
};

/* Guards these two, and is held across the taker's calls. */
static DEFINE_MUTEX(offers_lock);
static LIST_HEAD(offers);
static const struct tinyoled_taker *taker;

void tinyoled_standin_register(const struct tinyoled_taker *next)
{
	struct offer *offer;

	mutex_lock(&offers_lock);
	list_for_each_entry(offer, &offers, node) {
		if (taker)
			taker->remove(offer->oled);
		if (next)
			next->add(offer->oled, offer->oled->drm.dev);
	}
	taker = next;
	mutex_unlock(&offers_lock);
}
EXPORT_SYMBOL_GPL(tinyoled_standin_register);

static void withdraw(void *data)
{
	struct offer *offer = data;

	mutex_lock(&offers_lock);
	list_del(&offer->node);
	if (taker)
		taker->remove(offer->oled);
	mutex_unlock(&offers_lock);
}

int tinyoled_standin_offer(struct tinyoled *oled)
{
	struct device *dev = oled->drm.dev;
	struct offer *offer;

	if (!oled->fbdev)
		return 0;
	offer = devm_kzalloc(dev, sizeof(*offer), GFP_KERNEL);
	if (!offer)
		return -ENOMEM;
	offer->oled = oled;

	mutex_lock(&offers_lock);
	list_add_tail(&offer->node, &offers);
	if (taker)
		taker->add(oled, dev);
	mutex_unlock(&offers_lock);
	return devm_add_action_or_reset(dev, withdraw, offer);
}
