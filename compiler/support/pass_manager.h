// Runs passes as the command line asks: it times them, and verifies and prints what they give.
#pragma once

#include "support/pass_timer.h"

#include <llvm/ADT/ArrayRef.h>

#include <functional>
#include <set>
#include <string>
#include <string_view>

namespace pcfc::support {

using PassNames = std::set<std::string, std::less<>>;

struct PassOptions {
  PassNames disabled = {};
  /// The passes after which the program goes to standard error, or to `reader` if there is one.
  PassNames printed = {};
  std::function<void(std::string passes, llvm::function_ref<std::string()> text)> reader = nullptr;
  bool verify_each = false;
};

/// A `Form` is a program at some stage. Its namespace has a `verify` and a `print` for it.
class PassManager {
public:
  PassManager(PassOptions options, PassTimer& timer)
      : options_(std::move(options)), timer_(timer) {}

  [[nodiscard]] bool is_on(std::string_view pass) const {
    return !options_.disabled.contains(pass);
  }

  /// Runs a pass that returns a form. `part` names an optional part of the same pass.
  template <typename Work>
  auto make(std::string_view pass, Work work, std::string_view part = {}) {
    return timer_.run(pass, [&] {
      auto form = work();
      inspect(pass, part, form);
      return form;
    });
  }

  /// The same for a pass that changes `form` in place.
  template <typename Form>
  void update(std::string_view pass, const Form& form, llvm::function_ref<void()> work,
              std::string_view part = {}) {
    timer_.run(pass, [&] {
      work();
      inspect(pass, part, form);
    });
  }

  /// Prints `text` under the names of those `passes` that are to be printed, if any is.
  void dump(llvm::ArrayRef<std::string_view> passes, llvm::function_ref<std::string()> text) const;

  [[nodiscard]] PassTimer& timer() const { return timer_; }

private:
  template <typename Form>
  void inspect(std::string_view pass, std::string_view part, const Form& form) const {
    if (options_.verify_each)
      verify(form);
    dump({pass, part}, [&] { return print(form); });
  }

  PassOptions options_;
  PassTimer& timer_;
};

} // namespace pcfc::support
