// SPDX-License-Identifier: GPL-2.0
// No write through a mapping is ever lost, however the mapping was made.
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>

#include "harness/process.hpp"
#include "text_panel.hpp"

namespace harness {
namespace {

constexpr std::size_t screen_size = 128 * 64 * 4;

class MmapWrites : public TextPanel {
protected:
    // One new pixel in every eighth line, so in each page, and one at a time.
    void expect_each_page_to_show(void* screen) {
        ++column;
        for (int y = 0; y < 64; y += 8) {
            static_cast<Colour*>(screen)[y * 128 + column] = picture.at(column, y) = white;
            EXPECT_TRUE(glass.shows(picture, 2s)) << "line " << y;
        }
    }

    Fb fb{device};
    Picture picture{128, 64};
    int column = 10;
};

// Races show only on processors that truly run at once, and may take STORM_SECONDS to.
TEST_F(MmapWrites, AllShowAfterAProgramHasNeverPaused) {
    const Mapping mapping(fb.file().fd(), screen_size);
    auto* pixels = reinterpret_cast<volatile Colour*>(mapping.bytes().data());
    const Duration end = now() + 200ms + from_environment("STORM_SECONDS", 0) * 1s;
    for (Colour colour = white; now() < end || colour == black; colour ^= white)
        for (int y = 0; y < 64; ++y)
            pixels[y * 128] = colour;
    expect_each_page_to_show(mapping.bytes().data());
}

TEST_F(MmapWrites, ShowThroughANodeOfOnesOwn) {
    struct stat node {};
    ASSERT_EQ(fstat(fb.file().fd(), &node), 0);
    ASSERT_EQ(mknod("/dev/own-fb", S_IFCHR | 0600, node.st_rdev), 0);
    {
        const File own("/dev/own-fb", O_RDWR);
        ASSERT_EQ(unlink("/dev/own-fb"), 0);
        const Mapping mapping(own.fd(), screen_size);
        expect_each_page_to_show(mapping.bytes().data());
        Fb(device).draw(picture);
        for (int round = 0; round < 2; ++round)
            expect_each_page_to_show(mapping.bytes().data());
    }
    expect_each_page_to_show(Mapping(fb.file().fd(), screen_size).bytes().data());
}

TEST_F(MmapWrites, ShowAfterTheMappingIsProtectedSplitMovedAndInherited) {
    const auto map = [](int flags, int fd) {
        return mmap(nullptr, screen_size, PROT_READ | PROT_WRITE, flags, fd, 0);
    };
    void* screen = map(MAP_SHARED | MAP_POPULATE, fb.file().fd());
    expect_each_page_to_show(screen);
    ASSERT_EQ(mprotect(screen, screen_size / 2, PROT_READ), 0);
    ASSERT_EQ(mprotect(screen, screen_size, PROT_READ | PROT_WRITE), 0);
    expect_each_page_to_show(screen);

    auto* moved = static_cast<char*>(map(MAP_PRIVATE | MAP_ANONYMOUS, -1));
    for (const std::size_t half : {std::size_t{0}, screen_size / 2})
        ASSERT_NE(mremap(static_cast<char*>(screen) + half, screen_size / 2, screen_size / 2,
                         MREMAP_MAYMOVE | MREMAP_FIXED, moved + half),
                  MAP_FAILED);
    EXPECT_TRUE(Child([&] { std::memset(moved, 0xFF, 4); }).succeeds());
    picture.at(0, 0) = white;
    expect_each_page_to_show(moved);
    munmap(moved, screen_size);
}

TEST_F(MmapWrites, StayPrivateInAPrivateMapping) {
    fb.write(picture = Picture::noise(128, 64, 1));
    auto* copy = static_cast<Colour*>(
        mmap(nullptr, screen_size, PROT_READ | PROT_WRITE, MAP_PRIVATE, fb.file().fd(), 0));
    ASSERT_NE(copy, MAP_FAILED);
    EXPECT_EQ(copy[300] & white, picture.at(44, 2));
    copy[5] = 0x123456;
    fb.draw(picture = picture.inverted());
    glass.settle();
    EXPECT_TRUE(glass.shows(picture));
    EXPECT_EQ(copy[5], 0x123456U);
    munmap(copy, screen_size);
}

} // namespace
} // namespace harness
