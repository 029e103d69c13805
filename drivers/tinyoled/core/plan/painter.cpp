// SPDX-License-Identifier: GPL-2.0-only
#include "painter.hpp"

namespace tinyoled {
namespace {

// Plays a plan on the wire.
struct Sender {
    Wire& wire;
    const ShadowRam& ram;
    u32 cell_shift;

    void command(const Command& command) { wire.command(command); }

    void pixels(const Block& block) {
        for (u32 line = block.top; line <= block.bottom; line++) {
            const u32 last = line == block.bottom ? block.stop : block.right;
            wire.data(ram.wanted(line) + (block.left << cell_shift), (last - block.left + 1)
                                                                         << cell_shift);
        }
    }
};

} // namespace

void Painter::set_up(const Config& config, const Port& port, Memory& memory, Wire& wire) {
    config_ = &config;
    wire_ = &wire;
    motion_.set_up(config, port, memory);
    for (u32 die = 0; die < config.dies; die++) {
        dies_[die].ram.set_up(config, port, memory);
        dies_[die].planner.set_up(*config.chip, config.short_cuts(), port, memory);
    }
}

void Painter::place(const Placement& placement) {
    for (u32 die = 0; die < config_->dies; die++)
        dies_[die].ram.place(die ^ placement.dies_exchanged, placement.wiring[die]);
    // Mirroring the segments acts only on what is written afterwards.
    forget();
}

void Painter::forget_pointers() {
    const bool paged = config_->chip->addressing != Addressing::window;
    for (Die& die : dies_)
        die.pointer = paged && !config_->short_cuts() ? Pointer::without_short_cuts() : Pointer();
}

void Painter::forget() {
    known_ = false;
    forget_pointers();
    for (u32 die = 0; die < config_->dies; die++)
        dies_[die].ram.forget();
}

void Painter::forget_pages(u32 first, u32 last) {
    known_ = false;
    forget_pointers();
    dies_[0].ram.forget(first, last + 1);
}

u32 Painter::try_start_line(const Canvas& canvas, u32 start_line, const BitSet* changed) {
    const Chip& chip = *config_->chip;
    Meter move(chip, wire_->costs());
    if (start_line != start_line_)
        move.command(chip.start_line.with(start_line));

    planned_start_line_ = start_line;
    planned_cost_ = 0;
    for (u32 index = 0; index < config_->dies; index++) {
        Die& die = dies_[index];
        die.ram.compose(canvas, start_line, changed);
        planned_cost_ +=
            move.total() +
            die.planner.plan({chip, wire_->costs(), die.ram.dirty(), die.pointer}).cost;
    }
    return planned_cost_;
}

// A quarter of the picture or more.
bool Painter::plans_are_large() const {
    const Chip& chip = *config_->chip;
    u32 cells = 0;
    for (u32 die = 0; die < config_->dies; die++)
        cells += dies_[die].planner.chosen().cells();
    return (cells << chip.cell_shift) * 8 * 4 >=
           config_->dies * config_->segments * config_->lines * chip.bits;
}

u32 Painter::best_start_line(const Canvas& canvas, bool in_sight) {
    const Chip& chip = *config_->chip;
    u32 best = start_line_;
    u32 best_cost = try_start_line(canvas, best, &canvas.changed_lines());
    const u32 in_place = best_cost;
    const bool large = plans_are_large();
    // So small a write leaves too little to gain for the time that a search takes.
    if (best_cost <= wire_->costs().of(6) + wire_->costs().stream(8))
        return best;

    for (const u32 step : motion_.guess().step) {
        const u32 line = wrap(start_line_ + step, chip.lines);
        if (step && try_start_line(canvas, line, nullptr) < best_cost) {
            best = line;
            best_cost = planned_cost_;
        }
    }
    // A clear scroll writes little but the rows that are coming into view.
    if (!large || best_cost * 3 <= in_place * 2)
        return best;

    // Draw out of sight, if there is room, so that no half-drawn picture shows.
    if (2 * config_->lines <= chip.lines && !in_sight) {
        const u32 behind = start_line_ + config_->lines, on_page = (behind + 7) & ~7U;
        const bool fits = on_page + config_->lines <= start_line_ + chip.lines;
        return wrap(fits ? on_page : behind, chip.lines);
    }
    // Off a page boundary every line of text straddles two pages. A new scene is a chance to end
    // that at no cost.
    const bool askew = chip.layout == Layout::pages && best == start_line_ && best % 8;
    return askew && try_start_line(canvas, 0, nullptr) <= best_cost + best_cost / 64 ? 0 : best;
}

u32 Painter::prepare(const Canvas& canvas, bool still, bool in_sight) {
    motion_.observe(canvas);
    // A repaint keeps the start line, so on a healthy panel it changes no pixel.
    if (!known_ || (still && start_line_))
        return try_start_line(canvas, still ? 0 : start_line_, nullptr);
    if (still || (config_->chip->start_line_unproved && !config_->short_cuts()))
        return try_start_line(canvas, 0, &canvas.changed_lines());
    const u32 line = best_start_line(canvas, in_sight);
    return line == planned_start_line_ ? planned_cost_ : try_start_line(canvas, line, nullptr);
}

void Painter::send_start_line() {
    for (u32 die = 0; die < config_->dies; die++) {
        wire_->select(die);
        wire_->command(config_->chip->start_line.with(start_line_));
    }
}

void Painter::play(u32 index) {
    Die& die = dies_[index];
    Sender sender{*wire_, die.ram, config_->chip->cell_shift};
    wire_->select(index);
    die.planner.chosen().play(*config_->chip, die.pointer, sender);
    die.pointer.lose_place();
    die.planner.mark_played();
    die.ram.mark_written();
}

void Painter::start_round() {
    forget_pointers();
    send_start_line();
    for (Die& die : dies_)
        die.ram.start_refresh();
}

bool Painter::paint_slice(u32 clocks) {
    const Chip& chip = *config_->chip;
    const u32 cell_clocks = config_->dies * wire_->costs().byte << chip.cell_shift;
    const u32 cells = max(quotient(clocks, cell_clocks), 16U);
    bool ended = true;
    for (u32 index = 0; index < config_->dies; index++) {
        Die& die = dies_[index];
        ended &= die.ram.dirty_next_slice(cells, start_line_);
        die.planner.plan({chip, wire_->costs(), die.ram.dirty(), die.pointer});
        play(index);
    }
    return ended;
}

bool Painter::paint(Canvas& canvas) {
    const Chip& chip = *config_->chip;
    const bool moves = planned_start_line_ != start_line_;
    // Rows that come into view are written first. With none hidden there is nothing to gain from
    // that, and the command is cheaper beside the others.
    const bool move_first = config_->lines == chip.lines;
    start_line_ = planned_start_line_;

    if ((moves || !known_) && move_first)
        send_start_line();
    for (u32 index = 0; index < config_->dies; index++)
        play(index);
    if ((moves || !known_) && !move_first)
        send_start_line();

    known_ = true;
    motion_.mark_painted();
    canvas.mark_painted();
    return moves;
}

} // namespace tinyoled
