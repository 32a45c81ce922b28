#include "harness/workers.h"

#include <llvm/Support/Threading.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace pcfc::tools {

std::uint64_t available_processors() {
  return llvm::hardware_concurrency().compute_thread_count();
}

void run_jobs(std::uint64_t count, std::uint64_t threads,
              llvm::function_ref<bool(std::uint64_t index)> job) {
  std::atomic<std::uint64_t> next = 0;
  std::atomic<bool> stopped = false;
  std::once_flag first_exception;
  std::exception_ptr thrown;

  const auto work = [&] {
    try {
      for (std::uint64_t index = next++; index < count && !stopped; index = next++)
        if (!job(index))
          stopped = true;
    } catch (...) {
      stopped = true;
      std::call_once(first_exception, [&] { thrown = std::current_exception(); });
    }
  };
  {
    std::vector<std::jthread> others;
    while (others.size() + 1 < std::min(threads, count))
      others.emplace_back(work);
    work();
  }
  if (thrown)
    std::rethrow_exception(thrown);
}

} // namespace pcfc::tools
