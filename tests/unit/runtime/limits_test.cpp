// Control groups, on trees of folders that stand for /proc/self and the mounts.
#include "runtime/limits.h"
#include "system/scratch_folder.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <filesystem>
#include <fstream>

namespace pcfc::runtime {
namespace {

class ControlGroups : public testing::Test {
protected:
  void write(const std::string& name, const std::string& text) {
    const std::filesystem::path path = folder_.path(name);
    create_directories(path.parent_path());
    std::ofstream(path, std::ios::app) << text << '\n';
  }
  void mount(const std::string& root, const std::string& place, const std::string& kind) {
    write("mountinfo", "30 22 0:28 " + root + " " + folder_.path(place) + " rw shared:9 - " + kind);
  }
  std::size_t limit() { return control_group_limit(folder_.path("").c_str()); }

private:
  system::ScratchFolder folder_;
};

TEST_F(ControlGroups, WithNoneThereIsNoLimit) {
  EXPECT_EQ(limit(), SIZE_MAX);
}

TEST_F(ControlGroups, Version2TakesTheLowestAncestor) {
  write("cgroup", "0::/user.slice/job:1/step");
  mount("/", "the\\040tree", "cgroup2 cgroup2 rw");
  write("the tree/user.slice/job:1/step/memory.max", "max");
  EXPECT_EQ(limit(), SIZE_MAX);
  write("the tree/user.slice/job:1/memory.max", "900");
  write("the tree/user.slice/memory.max", "700");
  write("the tree/user.slice/other/memory.max", "5");
  EXPECT_EQ(limit(), 700U);
}

TEST_F(ControlGroups, Version2TakesTheLesserOfHighAndMax) {
  write("cgroup", "0::/job/step");
  mount("/", "tree", "cgroup2 cgroup2 rw");
  write("tree/job/step/memory.high", "max");
  write("tree/job/step/memory.max", "900");
  EXPECT_EQ(limit(), 900U);
  write("tree/job/memory.high", "700");
  EXPECT_EQ(limit(), 700U);
  write("tree/job/memory.max", "500");
  EXPECT_EQ(limit(), 500U);
}

TEST_F(ControlGroups, Version1ReadsTheMemoryControllerAlone) {
  write("cgroup", "5:cpu:/elsewhere\n4:blkio,memory:/queue/job\n0::/");
  mount("/", "cpu", "cgroup cgroup rw,cpu");
  mount("/", "memory", "cgroup cgroup rw,blkio,memory");
  write("cpu/queue/job/memory.limit_in_bytes", "5");
  write("memory/memory.limit_in_bytes", "9223372036854771712");
  write("memory/queue/job/memory.limit_in_bytes", "600");
  EXPECT_EQ(limit(), 600U);
}

TEST_F(ControlGroups, AContainerSeesItsOwnPartOfTheTree) {
  write("cgroup", "4:memory:/box/inner");
  mount("/box", "memory", "cgroup cgroup rw,memory");
  write("memory/memory.limit_in_bytes", "800");
  EXPECT_EQ(limit(), 800U);
  write("memory/inner/memory.limit_in_bytes", "300");
  EXPECT_EQ(limit(), 300U);
}

} // namespace
} // namespace pcfc::runtime
