// Runs the stages of the compiler by name, for -v, --time-passes and reports of bugs.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace pcfc::support {

class PassTimer {
public:
  struct Entry {
    std::string pass;
    /// Summed over the pass's runs, less the time of the passes inside it.
    std::chrono::duration<double> time;
  };

  PassTimer() = default;
  /// `announce` is told the name of each pass as it starts.
  explicit PassTimer(std::function<void(std::string_view)> announce)
      : announce_(std::move(announce)) {}

  /// Returns what `work` returns. A bug that it reports is given the name of the innermost pass.
  template <typename Work>
  auto run(std::string_view pass, Work work) {
    using Result = std::invoke_result_t<Work>;
    if constexpr (std::is_void_v<Result>) {
      measure(pass, work);
    } else {
      std::optional<Result> result;
      measure(pass, [&] { result.emplace(work()); });
      return std::move(result).value();
    }
  }

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// The innermost pass that is running, or nothing.
  [[nodiscard]] std::string_view running() const;

private:
  void measure(std::string_view pass, llvm::function_ref<void()> work);

  std::function<void(std::string_view)> announce_;
  std::vector<Entry> entries_;
  std::optional<std::size_t> running_;
};

} // namespace pcfc::support
