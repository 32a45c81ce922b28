#include "system/fatal.h"

#include "runtime/limits.h"
#include "runtime/system.h"

#include <llvm/Support/ErrorHandling.h>

#include <gmp.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace pcfc::system {
namespace {

// A signal handler has no other way to be told.
// NOLINTBEGIN(cppcoreguidelines-avoid-non-const-global-variables)
std::string_view text_before = "pcfc: error: ";
std::string_view text_after = "\n";
// NOLINTEND(cppcoreguidelines-avoid-non-const-global-variables)

[[noreturn]] void out_of_memory() {
  die(support::ExitStatus::exhausted, "out of memory");
}

void* checked(void* block) {
  if (block == nullptr)
    out_of_memory();
  return block;
}

} // namespace

void die(support::ExitStatus status, std::string_view message) {
  for (const std::string_view part : {text_before, message, text_after})
    runtime::write_all(STDERR_FILENO, part);
  _exit(static_cast<int>(status));
}

void frame_fatal_messages(std::string_view before, std::string_view after) {
  text_before = before;
  text_after = after;
}

void die_when_out_of_memory() {
  std::set_new_handler(out_of_memory);
  llvm::remove_bad_alloc_error_handler();
  llvm::install_bad_alloc_error_handler([](void*, const char*, bool) { out_of_memory(); });
  mp_set_memory_functions(
      [](std::size_t size) { return checked(std::malloc(size)); },
      [](void* block, std::size_t, std::size_t size) { return checked(std::realloc(block, size)); },
      nullptr);
}

MemoryLimit::MemoryLimit() {
  getrlimit(RLIMIT_DATA, &earlier_);
  // The sanitizers reserve terabytes.
#ifndef PCFC_SANITIZE
  const rlimit lower{std::min<rlim_t>(earlier_.rlim_cur, runtime::memory_budget()),
                     earlier_.rlim_max};
  setrlimit(RLIMIT_DATA, &lower);
#endif
}

MemoryLimit::~MemoryLimit() {
  setrlimit(RLIMIT_DATA, &earlier_);
}

} // namespace pcfc::system
