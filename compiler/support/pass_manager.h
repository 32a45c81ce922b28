// Runs passes as the command line asks: times them, verifies their results, and tells observers.
#pragma once

#include "support/pass_timer.h"

#include <llvm/ADT/ArrayRef.h>

#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::support {

using PassNames = std::set<std::string, std::less<>>;

/// Is told the passes that have just run as one. `print` gives the program's text.
using PassObserver = std::function<void(llvm::ArrayRef<std::string_view> passes,
                                        llvm::function_ref<std::string()> print)>;

/// --print-after: the observer that writes the program to standard error after `chosen` passes.
PassObserver print_after(PassNames chosen);

struct PassOptions {
  PassNames disabled = {};
  std::vector<PassObserver> observers = {};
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

  [[nodiscard]] PassManager without(PassNames passes) const {
    PassManager fewer = *this;
    fewer.options_.disabled.merge(passes);
    return fewer;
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

  /// Tells the observers of those `passes` that are on, if any is.
  void notify(llvm::ArrayRef<std::string_view> passes,
              llvm::function_ref<std::string()> print) const;

  [[nodiscard]] PassTimer& timer() const { return timer_; }

private:
  template <typename Form>
  void inspect(std::string_view pass, std::string_view part, const Form& form) const {
    if (options_.verify_each)
      verify(form);
    notify({pass, part}, [&] { return print(form); });
  }

  PassOptions options_;
  PassTimer& timer_;
};

} // namespace pcfc::support
