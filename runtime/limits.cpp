#include "runtime/limits.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <initializer_list>
#include <string_view>
#include <utility>

namespace pcfc::runtime {
namespace {

// Every program runs this code. It avoids stdio, which would add to a small program's memory.

using Path = std::array<char, PATH_MAX>;

/// The concatenation of `parts`, or the empty path if that would be too long.
Path joined(std::initializer_list<std::string_view> parts) {
  Path path{};
  std::size_t size = 0;
  for (const std::string_view part : parts) {
    if (size + part.size() >= path.size())
      return {};
    std::ranges::copy(part, &path[size]);
    size += part.size();
  }
  return path;
}

/// Does nothing if the file cannot be read. A line that is longer than a path is cut short.
template <typename Visit>
void for_each_line(const Path& path, Visit visit) {
  const int file = open(path.data(), O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return;
  Path piece;
  Path line;
  std::size_t size = 0;
  for (ssize_t count = 0; (count = read(file, piece.data(), piece.size())) > 0;)
    for (const char byte : std::string_view(piece.data(), count))
      if (byte == '\n') {
        line[std::exchange(size, 0)] = '\0';
        visit(line.data());
      } else if (size + 1 < line.size()) {
        line[size++] = byte;
      }
  close(file);
}

bool names_memory(char* list) {
  while (const char* const name = strsep(&list, ","))
    if (std::strcmp(name, "memory") == 0)
      return true;
  return false;
}

/// In `mountinfo`, a space or a backslash in a path is `\` and three octal digits.
const char* unescaped(char* path) {
  char* end = path;
  for (const char* next = path; *next != '\0'; ++next, ++end) {
    *end = *next;
    if (*next == '\\' && strnlen(next, 4) == 4) {
      *end = static_cast<char>(64 * (next[1] - '0') + 8 * (next[2] - '0') + (next[3] - '0'));
      next += 3;
    }
  }
  *end = '\0';
  return path;
}

/// The lowest limit that `file` gives for `group` or an ancestor of it. `mount_point` shows only
/// the groups from `root` down, since a container sees only its own part of the tree.
std::size_t lowest_limit(const char* mount_point, std::string_view root, const char* group,
                         const char* file) {
  if (root != "/" && std::string_view(group).starts_with(root))
    group += root.size();
  std::size_t lowest = SIZE_MAX;
  for (std::size_t length = 0; length <= std::strlen(group); ++length)
    if (group[length] == '/' || group[length] == '\0')
      for_each_line(joined({mount_point, {group, length}, "/", file}), [&](const char* text) {
        // The file says "max" if there is no limit.
        if (const std::size_t limit = std::strtoull(text, nullptr, 10); limit != 0)
          lowest = std::min(lowest, limit);
      });
  return lowest;
}

} // namespace

std::size_t page_size() {
  return static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

std::size_t control_group_limit(const char* process) {
  // Each line is ID:CONTROLLERS:GROUP. Version 2 names no controller.
  Path first_version{};
  Path second_version{};
  for_each_line(joined({process, "/cgroup"}), [&](char* line) {
    strsep(&line, ":");
    char* const controllers = strsep(&line, ":");
    if (line == nullptr)
      return;
    if (const bool is_second = *controllers == '\0'; is_second || names_memory(controllers))
      (is_second ? second_version : first_version) = joined({line});
  });

  // Each line is ID PARENT DEVICE ROOT MOUNT-POINT … - TYPE SOURCE OPTIONS.
  std::size_t lowest = SIZE_MAX;
  for_each_line(joined({process, "/mountinfo"}), [&](char* line) {
    const bool is_second = std::strstr(line, " - cgroup2 ") != nullptr;
    if (!is_second &&
        (std::strstr(line, " - cgroup ") == nullptr || !names_memory(std::strrchr(line, ' ') + 1)))
      return;
    std::array<char*, 5> fields{};
    for (char*& field : fields)
      field = strsep(&line, " ");
    if (line == nullptr)
      return;
    const char* const root = unescaped(fields[3]);
    const char* const mount_point = unescaped(fields[4]);
    const char* const group = (is_second ? second_version : first_version).data();
    const auto limit = [&](const char* file) {
      return lowest_limit(mount_point, root, group, file);
    };
    // The kernel kills a process beyond memory.max, and throttles one beyond memory.high.
    lowest = std::min(lowest, is_second ? std::min(limit("memory.max"), limit("memory.high"))
                                        : limit("memory.limit_in_bytes"));
  });
  return lowest;
}

std::size_t memory_budget() {
  const std::uint64_t physical = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * page_size();
  return std::min<std::uint64_t>(physical, control_group_limit("/proc/self")) / 4 * 3;
}

std::size_t mappable_memory() {
  rlimit space{};
  rlimit data{};
  getrlimit(RLIMIT_AS, &space);
  getrlimit(RLIMIT_DATA, &data);
  std::size_t all_pages = 0;
  std::size_t data_pages = 0;
  if (std::min(space.rlim_cur, data.rlim_cur) != RLIM_INFINITY)
    for_each_line(joined({"/proc/self/statm"}), [&](char* line) {
      // The first number counts all mapped pages, and the sixth those of data and stack.
      all_pages = std::strtoull(line, &line, 10);
      for (int field = 2; field <= 6; ++field)
        data_pages = std::strtoull(line, &line, 10);
    });
  const auto left = [](std::size_t limit, std::size_t pages) {
    return limit - std::min(limit, pages * page_size());
  };
  return std::min(left(space.rlim_cur, all_pages), left(data.rlim_cur, data_pages));
}

} // namespace pcfc::runtime
