// SPDX-License-Identifier: GPL-2.0-only
// A panel from probe to removal: takes requests, and decides when to draw, retry and refresh.
#pragma once

#include "burn_in.hpp"
#include "controller.hpp"
#include "mailbox.hpp"
#include "retry_policy.hpp"

namespace tinyoled {

// All that depends on the chip, so that another can take its place.
struct Pipeline {
    Config config;
    Memory memory;
    Canvas canvas;
    Controller controller;
};

class Panel {
public:
    explicit Panel(const tinyoled_port& port) : port_{port} {}

    tinyoled_result probe(const tinyoled_node& node, const tinyoled_link& link);
    void release() { discard(pipeline_); }

    Mailbox& mailbox() { return mailbox_; }
    void latch(Mailbox& mailbox);

    void draw(const tinyoled_source& source);
    u32 sync(u32 refresh_seconds);

    const Description& node() const { return node_; }
    const Config& config() const { return pipeline_->config; }
    const Port& port() const { return port_; }
    const tinyoled_stats& stats() const { return stats_; }
    const ShadowRam& ram(u32 die) const { return pipeline_->controller.ram(die); }

private:
    Pipeline* build(const Config& config);
    void discard(Pipeline* pipeline);
    void change_chip();
    Controller& controller() { return pipeline_->controller; }
    Settings effective_settings(u64 now) const;
    Outcome converge(const Settings& settings);
    void attempt(const Settings& settings);
    void power_off(const Settings& settings);
    u64 refresh_deadline(u32 refresh_seconds) const;

    Port port_;
    Description node_;
    Mailbox mailbox_;

    Pipeline* pipeline_ = nullptr;
    // Latched, while the pipeline has yet to follow it.
    Config next_config_;
    Settings settings_;
    Rect damage_;
    View view_;
    Power power_;
    RetryPolicy retries_;
    BurnInCare burn_in_;
    tinyoled_stats stats_ = {};
    bool refresh_requested_ = false;
    u64 refreshed_at_ = 0;
    u32 announced_limit_ = 0;
};

} // namespace tinyoled
