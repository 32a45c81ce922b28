#include "runtime/limits.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string_view>

namespace pcfc::runtime {
namespace {

using Path = std::array<char, PATH_MAX>;

/// Does nothing if the file cannot be read.
template <typename Visit>
void for_each_line(const char* folder, const char* name, Visit visit) {
  Path path;
  if (std::snprintf(path.data(), path.size(), "%s/%s", folder, name) >= PATH_MAX)
    return;
  std::FILE* const file = std::fopen(path.data(), "re");
  if (file == nullptr)
    return;
  char* line = nullptr;
  for (std::size_t capacity = 0; getline(&line, &capacity, file) > 0;) {
    line[std::strcspn(line, "\n")] = '\0';
    visit(line);
  }
  std::free(line);
  std::fclose(file);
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
    unsigned code = static_cast<unsigned char>(*next);
    if (*next == '\\' && std::sscanf(next + 1, "%3o", &code) == 1)
      next += 3;
    *end = static_cast<char>(code);
  }
  *end = '\0';
  return path;
}

/// `mount_point` shows the groups from `root` down. A container sees only its own part of the tree.
std::size_t lowest_limit(const char* mount_point, std::string_view root, const char* group,
                         const char* file) {
  if (root != "/" && std::string_view(group).starts_with(root))
    group += root.size();
  std::size_t lowest = SIZE_MAX;
  for (int length = static_cast<int>(std::strlen(group)); length >= 0; --length) {
    Path folder;
    if ((group[length] != '/' && group[length] != '\0') ||
        std::snprintf(folder.data(), folder.size(), "%s%.*s", mount_point, length, group) >=
            PATH_MAX)
      continue;
    // The file says "max" if there is no limit.
    for_each_line(folder.data(), file, [&](const char* text) {
      if (std::size_t limit = 0; std::sscanf(text, "%zu", &limit) == 1)
        lowest = std::min(lowest, limit);
    });
  }
  return lowest;
}

} // namespace

std::size_t control_group_limit(const char* process) {
  // Each line is ID:CONTROLLERS:GROUP. Version 2 names no controller.
  Path first_version{};
  Path second_version{};
  for_each_line(process, "cgroup", [&](char* line) {
    strsep(&line, ":");
    char* const controllers = strsep(&line, ":");
    if (line == nullptr)
      return;
    if (const bool is_second = *controllers == '\0'; is_second || names_memory(controllers))
      std::snprintf((is_second ? second_version : first_version).data(), PATH_MAX, "%s", line);
  });

  // Each line is ID PARENT DEVICE ROOT MOUNT-POINT … - TYPE SOURCE OPTIONS.
  std::size_t lowest = SIZE_MAX;
  for_each_line(process, "mountinfo", [&](char* line) {
    const bool is_second = std::strstr(line, " - cgroup2 ") != nullptr;
    if (!is_second &&
        (std::strstr(line, " - cgroup ") == nullptr || !names_memory(std::strrchr(line, ' ') + 1)))
      return;
    std::array<char*, 5> fields{};
    for (char*& field : fields)
      field = strsep(&line, " ");
    if (line != nullptr)
      lowest = std::min(lowest, lowest_limit(unescaped(fields[4]), unescaped(fields[3]),
                                             (is_second ? second_version : first_version).data(),
                                             is_second ? "memory.max" : "memory.limit_in_bytes"));
  });
  return lowest;
}

std::size_t memory_budget() {
  const auto physical = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return std::min(physical, control_group_limit("/proc/self")) / 4 * 3;
}

std::size_t mappable_memory() {
  rlimit space{};
  rlimit data{};
  getrlimit(RLIMIT_AS, &space);
  getrlimit(RLIMIT_DATA, &data);
  std::size_t all_pages = 0;
  std::size_t data_pages = 0;
  if (std::min(space.rlim_cur, data.rlim_cur) != RLIM_INFINITY)
    for_each_line("/proc/self", "statm", [&](const char* line) {
      std::sscanf(line, "%zu %*u %*u %*u %*u %zu", &all_pages, &data_pages);
    });
  const auto left = [](std::size_t limit, std::size_t pages) {
    return limit - std::min(limit, pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE)));
  };
  return std::min(left(space.rlim_cur, all_pages), left(data.rlim_cur, data_pages));
}

} // namespace pcfc::runtime
