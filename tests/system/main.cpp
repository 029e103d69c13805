// SPDX-License-Identifier: GPL-2.0
#include <gtest/gtest.h>

#include "harness/kernel_log.hpp"

namespace {

class KernelWatcher : public testing::EmptyTestEventListener {
    void OnTestStart(const testing::TestInfo&) override { harness::kernel_log().begin_test(); }

    void OnTestEnd(const testing::TestInfo&) override {
        const std::string wrong = harness::kernel_log().end_test();
        if (!wrong.empty())
            ADD_FAILURE() << wrong;
    }
};

} // namespace

int main(int argc, char** argv) {
    testing::InitGoogleTest(&argc, argv);
    testing::UnitTest::GetInstance()->listeners().Append(new KernelWatcher);
    return RUN_ALL_TESTS();
}
