// SPDX-License-Identifier: GPL-2.0
/* One panel on the board: its description, and the passage of a transfer over its wires. */
#include <linux/of.h>
#include <linux/sched.h>
#include <linux/vmalloc.h>

#include "vpanel.h"

static void vp_free(void *memory)
{
	vfree(memory);
}

static void vp_free_log(void *glass)
{
	vfree(((struct vp_glass *)glass)->log);
}

static int vp_read_wiring(struct vp_glass *glass, struct fwnode_handle *node)
{
	u32 db0 = vp_number(node, "db-line", VP_UNWIRED);
	u32 wr = vp_number(node, "wr-line", VP_UNWIRED);
	u32 *lines = glass->lines;

	lines[VP_PIN_RESET] = vp_number(node, "reset-line", VP_UNWIRED);
	lines[VP_PIN_VDD] = vp_number(node, "vdd-line", VP_UNWIRED);
	lines[VP_PIN_VCC] = vp_number(node, "vcc-line", VP_UNWIRED);
	lines[VP_PIN_DC] = vp_number(node, "dc-line", VP_UNWIRED);
	lines[VP_PIN_CS] = vp_number(node, "cs-line", VP_UNWIRED);
	lines[VP_PIN_STROBE] = vp_number(node, "enable-line", wr);
	for (int bit = 0; bit < 8; bit++)
		lines[VP_PIN_DB0 + bit] = db0 == VP_UNWIRED ? VP_UNWIRED : db0 + bit;
	glass->never_acknowledges = fwnode_property_present(node, "never-acknowledges");
	glass->fr_line = vp_number(node, "fr-line", VP_UNWIRED);
	for (int pin = 0; pin < VP_PIN_COUNT; pin++) {
		if (lines[pin] != VP_UNWIRED && lines[pin] >= VP_LINES)
			return -EINVAL;
	}

	if (!fwnode_property_read_u32(node, "i2c-address", &glass->address))
		glass->bus = VP_I2C;
	else if (!fwnode_property_read_u32(node, "chip-select", &glass->address))
		glass->bus = lines[VP_PIN_DC] == VP_UNWIRED ? VP_SPI_3_WIRE : VP_SPI_4_WIRE;
	else if (db0 != VP_UNWIRED && lines[VP_PIN_STROBE] != VP_UNWIRED)
		glass->bus = wr == VP_UNWIRED ? VP_6800 : VP_8080;
	else
		return -EINVAL;
	return 0;
}

static struct vp_model *vp_build_model(struct vp_glass *glass, struct fwnode_handle *node,
				       void *memory)
{
	struct vp_model_config config = {
		.width = vp_number(node, "width", 0),
		.height = vp_number(node, "height", 0),
		.first_column = vp_number(node, "first-column", 0),
		.first_line = vp_number(node, "first-line", 0),
		.columns_mirrored = fwnode_property_present(node, "columns-mirrored"),
		.lines_reversed = fwnode_property_present(node, "lines-reversed"),
		.pads_sequential = fwnode_property_present(node, "pads-sequential"),
		.pads_swapped = fwnode_property_present(node, "pads-swapped"),
		.bus = glass->bus,
		.i2c_hz = glass->board->i2c_hz,
		.has_reset = glass->lines[VP_PIN_RESET] != VP_UNWIRED,
		.has_vdd = glass->lines[VP_PIN_VDD] != VP_UNWIRED,
		.has_vcc = glass->lines[VP_PIN_VCC] != VP_UNWIRED,
		.external_vcc = fwnode_property_present(node, "external-vcc"),
		.reset_hold_ms = vp_number(node, "reset-hold-ms", 0),
		.reset_recovery_ms = vp_number(node, "reset-recovery-ms", 0),
		.seed = vp_number(node, "seed", 1),
	};

	if (fwnode_property_read_string(node, "glass", &config.glass))
		return NULL;
	return vp_model_init(memory, &config);
}

/* The active-low inputs have pull-ups. */
static void vp_pull_up(struct vp_glass *glass, enum vp_pin pin)
{
	if (glass->lines[pin] == VP_UNWIRED)
		return;
	__set_bit(glass->lines[pin], glass->board->levels);
	vp_model_set_pin(glass->model, pin, true);
}

int vp_glass_add(struct vp_board *board, struct fwnode_handle *node)
{
	struct device *dev = board->dev;
	struct vp_glass *glass;
	void *memory;
	u32 status;
	int err;

	if (board->glass_count == VP_MOST_GLASS)
		return dev_err_probe(dev, -EINVAL, "more than %d panels\n", VP_MOST_GLASS);
	glass = &board->glass[board->glass_count];
	glass->board = board;
	glass->bytes_to_failure = -1;
	/* An overlay's nodes come in no useful order, and software nodes have no useful name. */
	if (is_of_node(node))
		snprintf(glass->name, sizeof(glass->name), "%pfwP", node);
	else
		snprintf(glass->name, sizeof(glass->name), "glass%u", board->glass_count);
	if (vp_read_wiring(glass, node))
		return dev_err_probe(dev, -EINVAL, "%s: no bus, or a line past %d\n", glass->name,
				     VP_LINES - 1);

	memory = vmalloc(vp_model_size());
	if (!memory)
		return -ENOMEM;
	err = devm_add_action_or_reset(dev, vp_free, memory) ?:
	      devm_add_action_or_reset(dev, vp_free_log, glass);
	if (err)
		return err;
	glass->model = vp_build_model(glass, node, memory);
	if (!glass->model)
		return dev_err_probe(dev, -EINVAL,
				     "%s: unknown glass, or it does not fit the chip or bus\n",
				     glass->name);
	glass->shape = vp_model_shape(glass->model);

	vp_model_advance(glass->model, ktime_get_ns());
	vp_pull_up(glass, VP_PIN_RESET);
	vp_pull_up(glass, VP_PIN_CS);
	if (glass->bus == VP_8080)
		vp_pull_up(glass, VP_PIN_STROBE);
	if (!fwnode_property_read_u32(node, "status-bits", &status))
		vp_model_set_status(glass->model, status);
	if (fwnode_property_present(node, "scrambled"))
		vp_model_act(glass->model, VP_SCRAMBLE);
	if (fwnode_property_present(node, "unplugged"))
		vp_model_act(glass->model, VP_UNPLUG);

	board->glass_count++;
	return vp_fr_add(glass);
}

struct vp_glass *vp_glass_at(struct vp_board *board, bool on_spi, u32 address)
{
	struct vp_glass *glass;

	vp_for_each_glass(board, glass) {
		bool same_bus = on_spi ? glass->bus == VP_SPI_4_WIRE || glass->bus == VP_SPI_3_WIRE :
					 glass->bus == VP_I2C;

		if (same_bus && address - glass->address < glass->shape.chips)
			return glass;
	}
	return NULL;
}

unsigned long vp_glass_lock(struct vp_glass *glass)
	__acquires(&glass->board->lock)
{
	unsigned long irq_flags;

	spin_lock_irqsave(&glass->board->lock, irq_flags);
	if (!glass->on_wire)
		vp_model_advance(glass->model, ktime_get_ns());
	return irq_flags;
}

void vp_glass_unlock(struct vp_glass *glass, unsigned long irq_flags)
	__releases(&glass->board->lock)
{
	spin_unlock_irqrestore(&glass->board->lock, irq_flags);
}

/* Adds a line to the wire log, which stops when it is full. */
void vp_glass_log(struct vp_glass *glass, const char *what, const void *words, int word_bytes,
		  unsigned int count)
{
	size_t size = glass->log_size;

	lockdep_assert_held(&glass->board->lock);
	if (!glass->logging)
		return;
	size += scnprintf(glass->log + size, VP_LOG_SIZE - size, "%llu %s", ktime_get_ns(), what);
	for (unsigned int i = 0; i < count; i++) {
		u16 word = word_bytes == 2 ? ((const u16 *)words)[i] : ((const u8 *)words)[i];

		size += scnprintf(glass->log + size, VP_LOG_SIZE - size, " %0*x", word_bytes + 1,
				  word);
	}
	glass->log_size = size + scnprintf(glass->log + size, VP_LOG_SIZE - size, "\n");
}

/* Fewer than @count means that the injected failure falls inside this transfer. */
unsigned int vp_glass_words_that_arrive(struct vp_glass *glass, unsigned int count)
{
	unsigned long irq_flags = vp_glass_lock(glass);
	s64 left = glass->bytes_to_failure;

	if (left >= 0) {
		glass->bytes_to_failure -= count;
		count = min_t(s64, count, left);
	}
	vp_glass_unlock(glass, irq_flags);
	return count;
}

void vp_sleep_until(u64 deadline_ns)
{
	ktime_t deadline = ns_to_ktime(deadline_ns);

	do {
		set_current_state(TASK_UNINTERRUPTIBLE);
	} while (schedule_hrtimeout(&deadline, HRTIMER_MODE_ABS));
}

/*
 * Sleeps through a transfer, and returns with the lock held and the model's clock at the first
 * bit, @lead_ns after the call. The model then times each byte itself, and no reader sees a byte
 * before it has arrived.
 */
void vp_wire_wait(struct vp_glass *glass, struct vp_wire *wire, u64 lead_ns, u64 duration_ns)
	__acquires(&glass->board->lock)
{
	unsigned long irq_flags = vp_glass_lock(glass);
	u64 start = ktime_get_ns();

	glass->on_wire = true;
	vp_glass_unlock(glass, irq_flags);
	vp_sleep_until(start + lead_ns + duration_ns);

	wire->irq_flags = vp_glass_lock(glass);
	wire->woke_ns = ktime_get_ns();
	glass->wire_ns += wire->woke_ns - start;
	vp_model_advance(glass->model, start + lead_ns);
}

void vp_wire_done(struct vp_glass *glass, struct vp_wire *wire, bool failed)
	__releases(&glass->board->lock)
{
	if (failed) {
		glass->failures++;
		vp_model_act(glass->model, VP_TRANSFER_FAILED);
		vp_glass_log(glass, "failed", NULL, 0, 0);
	}
	glass->on_wire = false;
	glass->model_ns += ktime_get_ns() - wire->woke_ns;
	vp_glass_unlock(glass, wire->irq_flags);
}
