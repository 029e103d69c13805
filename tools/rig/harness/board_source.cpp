// SPDX-License-Identifier: GPL-2.0
#include "board_source.hpp"

#include <map>
#include <sstream>

namespace harness {
namespace {

std::string cell(unsigned value) {
    return "<" + std::to_string(value) + ">";
}

std::string gpio(int line, bool active_low = false) {
    return "<&vpanel " + std::to_string(line) + (active_low ? " 1>" : " 0>");
}

// The two nodes of one panel, as their properties are gathered.
struct Nodes {
    std::string panel;
    std::string glass;

    void give_panel(const std::string& name, const std::string& value) {
        for (const char* before : {" ", "\t", "\n", ";"}) {
            const std::string text = " " + panel;
            if (text.find(before + name + " ") != std::string::npos ||
                text.find(before + name + "=") != std::string::npos)
                return;
        }
        panel += "\n" + name + " = " + value + ";";
    }
    void give_glass(const std::string& name, unsigned value) {
        glass += "\n" + name + " = " + cell(value) + ";";
    }
    void wire(const std::string& pin, const std::string& property, int line,
              bool active_low = false) {
        give_glass(pin + "-line", line);
        give_panel(property + "-gpios", gpio(line, active_low));
    }
};

void wire_pins(Nodes& nodes, unsigned pins, int index) {
    if ((pins & reset_pin) != 0)
        nodes.wire("reset", "reset", reset_line, true);
    if ((pins & fr_pin) != 0)
        nodes.wire("fr", "te", first_fr_line + index);
    if ((pins & vdd_supply) != 0) {
        nodes.give_glass("vdd-line", vdd_line);
        nodes.give_panel("vdd-supply", "<&vdd>");
    }
    if ((pins & (vcc_supply | vbat_supply)) != 0) {
        nodes.give_glass("vcc-line", vcc_line);
        nodes.give_panel((pins & vcc_supply) != 0 ? "vcc-supply" : "vbat-supply", "<&vcc>");
    }
}

// WR# and CS# are flagged active low, and E active high, as the pins are.
void wire_parallel(Nodes& nodes, Bus bus) {
    std::string data = gpio(first_db_line);
    for (int bit = 1; bit < 8; ++bit)
        data += ", " + gpio(first_db_line + bit);
    nodes.give_glass("db-line", first_db_line);
    nodes.give_panel("db-gpios", data);
    nodes.wire("dc", "dc", dc_line);
    if (bus == Bus::parallel_8080)
        nodes.wire("wr", "wr", strobe_line, true);
    else
        nodes.wire("enable", "enable", strobe_line);
    if (nodes.panel.find("cs-gpios") != std::string::npos)
        nodes.give_glass("cs-line", cs_line);
}

std::string node(const std::string& label, const std::string& name, int address,
                 const std::string& body) {
    std::ostringstream text;
    text << label << ": " << name << "@" << std::hex << address << " {\n" << body << "\n};\n";
    return text.str();
}

} // namespace

int address_of(const Panel& panel, int index) {
    if (panel.address >= 0)
        return panel.address;
    return (panel.bus == Bus::i2c ? 0x3C : 0) + index;
}

std::string board_source(const std::vector<Panel>& panels, const BoardOptions& options) {
    std::map<std::string, std::string> buses;
    std::string all_glass;
    int index = 0;
    for (const Panel& panel : panels) {
        const std::string label = "oled" + std::to_string(index);
        const int address = address_of(panel, index);
        Nodes nodes{panel.node, "glass = \"" + panel.glass + "\";\n" + panel.wiring};
        wire_pins(nodes, panel.pins, index);

        if (panel.bus == Bus::i2c) {
            nodes.give_glass("i2c-address", address);
            nodes.give_panel("reg", cell(address));
            buses["i2c"] += node(label, "oled", address, nodes.panel);
        } else if (panel.bus == Bus::spi || panel.bus == Bus::spi_3_wire) {
            const bool has_two_chips = panel.glass == "sog320132a";
            nodes.give_glass("chip-select", address);
            nodes.give_panel("reg", cell(address));
            nodes.give_panel("spi-max-frequency", cell(options.spi_hz));
            if (panel.bus == Bus::spi)
                nodes.wire("dc", "dc", dc_line);
            if (has_two_chips)
                nodes.give_panel("solomon,companion", "<&" + label + "_right>");
            buses["spi"] += node(label, "oled", address, nodes.panel);
            if (has_two_chips) {
                buses["spi"] +=
                    node(label + "_right", "oled", address + 1,
                         "compatible = \"surenoo,sog320132a\";\nreg = " + cell(address + 1) +
                             ";\nspi-max-frequency = " + cell(options.spi_hz) + ";");
            }
        } else {
            wire_parallel(nodes, panel.bus);
            buses["parallel"] += label + ": " + label + " {\n" + nodes.panel + "\n};\n";
        }
        if (!panel.glass.empty())
            all_glass += "glass" + std::to_string(index) + " {\n" + nodes.glass + "\n};\n";
        ++index;
    }

    const char* const addressed = "#address-cells = <1>;\n#size-cells = <0>;\n";
    const std::string clock =
        options.i2c_hz != 0 ? "clock-frequency = " + cell(options.i2c_hz) + ";\n" : "";
    std::ostringstream source;
    source << "/dts-v1/;\n/plugin/;\n&{/} {\nvpanel: vpanel {\ncompatible = \"tinyoled,vpanel\";\n"
           << "gpio-controller;\n#gpio-cells = <2>;\n#pwm-cells = <3>;\n"
           << options.properties << "\n"
           << "vdd: vdd { supply-line = " << cell(vdd_line) << "; };\n"
           << "vcc: vcc { supply-line = " << cell(vcc_line) << "; };\n"
           << all_glass << "i2c {\n"
           << addressed << clock << buses["i2c"] << "};\nspi {\n"
           << addressed << buses["spi"] << "};\nparallel {\n"
           << buses["parallel"] << "};\n};\n};\n";
    return source.str();
}

} // namespace harness
