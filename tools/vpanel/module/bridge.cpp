// SPDX-License-Identifier: GPL-2.0
#include "bridge.h"

#include "../model/ports.hpp"
#include "../model/report.hpp"

using namespace vpanel;

namespace {

struct Place {
    void* memory;
};

// Room for a port, which is built only if the panel is on that kind of bus.
union AnyPort {
    AnyPort() {}

    I2cPort i2c;
    SpiPort spi;
    ParallelPort parallel;
};

bool describe_glass(const vp_model_config& config, Glass& glass) {
    if (const Glass* named = find_glass(config.glass)) {
        glass = *named;
        return true;
    }
    const Chip* chip = find_chip(config.glass);
    if (chip == nullptr)
        return false;
    glass.die = chip->die;
    glass.width = static_cast<int>(config.width);
    glass.height = static_cast<int>(config.height);
    glass.transposed = chip->layout == Layout::transposed_pages;
    glass.bonding[0] = {static_cast<int>(config.first_column),
                        static_cast<int>(config.first_line),
                        config.columns_mirrored,
                        config.lines_reversed,
                        {!config.pads_sequential && !glass.transposed, config.pads_swapped}};
    return glass.fits_its_chip();
}

} // namespace

// Placement new, for which the kernel has no header.
inline void* operator new(Size, Place place) {
    return place.memory;
}

struct vp_model {
    vp_model(const Glass& glass, const vp_model_config& config)
        : panel(glass,
                {config.has_reset, config.has_vdd, config.has_vcc, config.external_vcc,
                 config.reset_hold_ms, config.reset_recovery_ms},
                config.seed),
          bus(config.bus) {
        for (int chip = 0; chip < glass.chips; ++chip) {
            const Place place{&ports[chip]};
            if (bus == VP_I2C)
                new (place) I2cPort(panel, config.i2c_hz, chip);
            else if (on_spi())
                new (place) SpiPort(panel, bus == VP_SPI_3_WIRE ? spi_3_wire : spi_4_wire, 1, chip);
            else
                new (place)
                    ParallelPort(panel, bus == VP_8080 ? Strobe::wr_8080 : Strobe::e_6800, chip);
        }
    }

    [[nodiscard]] bool on_spi() const { return bus == VP_SPI_4_WIRE || bus == VP_SPI_3_WIRE; }

    Panel panel;
    vp_bus bus;
    AnyPort ports[2];
};

unsigned long vp_model_size() {
    return sizeof(vp_model);
}

vp_model* vp_model_init(void* memory, const vp_model_config* config) {
    Glass glass;
    if (!describe_glass(*config, glass))
        return nullptr;
    if (glass.chips > 1 && config->bus != VP_SPI_4_WIRE && config->bus != VP_SPI_3_WIRE)
        return nullptr;
    return new (Place{memory}) vp_model(glass, *config);
}

vp_shape vp_model_shape(const vp_model* model) {
    const Glass& glass = model->panel.glass();
    return {glass.width, glass.height, glass.chips, glass.chip().layout == Layout::colour};
}

void vp_model_advance(vp_model* model, unsigned long long now_ns) {
    model->panel.advance_to(now_ns);
}

void vp_model_set_pin(vp_model* model, vp_pin pin, bool high) {
    Panel& panel = model->panel;
    if (pin == VP_PIN_RESET) {
        panel.set_reset_level(high);
    } else if (pin == VP_PIN_VDD) {
        panel.set_logic_supply(high);
    } else if (pin == VP_PIN_VCC) {
        panel.set_panel_supply(high);
    } else if (model->on_spi()) {
        for (int chip = 0; pin == VP_PIN_DC && chip < panel.glass().chips; ++chip)
            model->ports[chip].spi.set_dc(high);
    } else if (model->bus != VP_I2C) {
        ParallelPort& port = model->ports[0].parallel;
        if (pin == VP_PIN_DC)
            port.set_dc(high);
        else if (pin == VP_PIN_CS)
            port.set_cs(high);
        else if (pin == VP_PIN_STROBE)
            port.set_strobe(high);
        else
            port.set_data_bit(pin - VP_PIN_DB0, high);
    }
}

void vp_model_act(vp_model* model, vp_action action) {
    Panel& panel = model->panel;
    switch (action) {
    case VP_UNPLUG:
    case VP_PLUG:
        panel.set_plugged(action == VP_PLUG);
        break;
    case VP_BROWN_OUT:
        panel.brown_out();
        break;
    case VP_SCRAMBLE:
        panel.scramble();
        break;
    case VP_HANG:
        panel.hang();
        break;
    case VP_RESET_COUNTERS:
        panel.reset_counters();
        break;
    case VP_CLEAR_VIOLATIONS:
        panel.clear_violations();
        break;
    case VP_TRANSFER_FAILED:
        panel.transfer_failed();
        break;
    }
}

void vp_model_set_status(vp_model* model, unsigned char bits) {
    model->panel.chip().set_status_bits(bits);
}

void vp_model_add_violation(vp_model* model, const char* text) {
    model->panel.monitor().violation() << text;
}

bool vp_model_powered(const vp_model* model) {
    return model->panel.chip().powered();
}

bool vp_model_i2c(vp_model* model, bool read, unsigned char* bytes, unsigned int count) {
    I2cPort& port = model->ports[0].i2c;
    return read ? port.read(bytes, count) : port.write(bytes, count);
}

void vp_model_spi(vp_model* model, int chip, unsigned int hz, int word_bits, const void* words,
                  unsigned int count) {
    SpiPort& port = model->ports[chip].spi;
    port.set_clock(hz);
    if (word_bits == 9)
        port.transfer(static_cast<const u16*>(words), count);
    else
        port.transfer(static_cast<const u8*>(words), count);
}

void vp_model_spi_deselect(vp_model* model, int chip) {
    model->ports[chip].spi.deselect();
}

unsigned long long vp_model_next_fr(const vp_model* model, unsigned int* period_ns) {
    *period_ns = model->panel.chip().frame_period_ns();
    return model->panel.chip().next_fr_edge();
}

bool vp_model_lit(const vp_model* model) {
    const Panel& panel = model->panel;
    return panel.chip(0).lit() || panel.chip(panel.glass().chips - 1).lit();
}

void vp_model_draw(const vp_model* model, unsigned char* pixels) {
    const vp_shape shape = vp_model_shape(model);
    for (int y = 0; y < shape.height; ++y) {
        for (int x = 0; x < shape.width; ++x) {
            const u32 colour = model->panel.pixel(x, y);
            if (shape.colour) {
                *pixels++ = static_cast<u8>(colour >> 16);
                *pixels++ = static_cast<u8>(colour >> 8);
            }
            *pixels++ = static_cast<u8>(colour);
        }
    }
}

void vp_model_report(const vp_model* model, vp_report report, char* buffer,
                     unsigned long capacity) {
    Text text(buffer, capacity);
    if (report == VP_REGISTERS)
        report_registers(model->panel, text);
    else if (report == VP_COUNTERS)
        report_counters(model->panel, text);
    else if (model->panel.violation_count() != 0)
        text << model->panel.violations() << "\n";
}
