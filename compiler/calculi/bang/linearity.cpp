// A term is linear if the variable of each `\x` occurs exactly once, and in no thunk.
#include "calculi/bang/bang.h"

#include "support/match.h"
#include "support/spelling.h"

#include <fmt/format.h>

#include <optional>
#include <utility>
#include <vector>

namespace pcfc::calculi::bang {
namespace {

class Checker {
public:
  explicit Checker(support::Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  void check(const Term& term) {
    support::match(
        term.shape(), [&](const Bound& variable) { use(variable); }, [](const Free&) {},
        [&](const Apply& application) {
          check(application.function);
          check(application.argument);
        },
        [&](const Lambda& lambda) {
          binders_.push_back({&lambda, thunk_, lambda.binding == Binding::linear});
          check(lambda.body);
          if (binders_.back().watched && !binders_.back().use)
            report(binders_.back(), lambda.span, "is never used");
          binders_.pop_back();
        },
        [&](const Thunk& suspended) {
          const Thunk* const outer = std::exchange(thunk_, &suspended);
          check(suspended.body);
          thunk_ = outer;
        });
  }

private:
  struct Binder {
    const Lambda* lambda;
    /// The innermost thunk around it.
    const Thunk* thunk;
    /// Linear, and not yet reported.
    bool watched;
    std::optional<support::Span> use = std::nullopt;
  };

  void use(const Bound& variable) {
    Binder& binder = binders_[binders_.size() - 1 - variable.index];
    if (!binder.watched)
      return;
    if (binder.thunk != thunk_)
      report(binder, variable.span, "is used inside a thunk")
          .note("this thunk may be copied or dropped", thunk_->span);
    else if (binder.use)
      report(binder, variable.span, "is used twice").note("its first use is here", binder.use);
    binder.use = variable.span;
  }

  support::Diagnostic& report(Binder& binder, support::Span where, std::string_view problem) {
    binder.watched = false;
    const std::string_view name = binder.lambda->name;
    return diagnostics_
        .error(where, fmt::format("the linear variable {} {}", support::quote(name), problem))
        .help(fmt::format("bind it with {} to use it freely, and pass a thunk for it",
                          support::quote(fmt::format("\\!{}", name))));
  }

  support::Diagnostics& diagnostics_;
  std::vector<Binder> binders_;
  const Thunk* thunk_ = nullptr;
};

} // namespace

void check_linearity(const Term& term, support::Diagnostics& diagnostics) {
  Checker(diagnostics).check(term);
  diagnostics.reject_if_errors();
}

} // namespace pcfc::calculi::bang
