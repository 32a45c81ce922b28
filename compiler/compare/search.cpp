// The search of "SmallCheck and Lazy SmallCheck": run both sides, and refine only an unknown that a
// run has needed. It deepens iteratively, so it meets small contexts first, and holds one at a
// time.
#include "compare/refine.h"
#include "compare/side.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::compare {
namespace {

using Ending = Outcome::Ending;

/// Without Options::runs: so many contexts, or twice the fuel of so many runs.
struct Effort {
  std::uint64_t contexts;
  std::uint64_t fuels;
};
constexpr Effort usual_effort{10'000, 24};
/// A model meets a whole class of answers.
constexpr Effort against_model{1000, 15};
constexpr std::uint64_t thrift = 50;
/// A search that only ever adds a context or two would otherwise repeat itself quadratically.
constexpr unsigned largest_size = 64;

/// Whether `first` cannot be the same as `second`, or with `below` cannot be a start of it.
bool conflict(const Outcome& first, const Outcome& second, bool below) {
  const bool may_grow = first.is_stopped() || (below && first.ending == Ending::no_value);
  if (may_grow && second.lines.starts_with(first.lines))
    return false;
  if (second.is_stopped())
    return !first.lines.starts_with(second.lines);
  return may_grow || first.ending != second.ending || first.value != second.value ||
         first.lines != second.lines;
}

class Search {
public:
  Search(Side& left, Side& right, const Setting& setting, const Options& options,
         const std::vector<support::Integer>& literals)
      : sides_{&left, &right}, options_(options), context_{setting},
        refiner_(context_, options, literals) {}

  Comparison run() && {
    bool goes_on = true;
    for (size_ = 0; goes_on && size_ <= largest_size; ++size_) {
      refiner_.has_larger = false;
      goes_on = refiner_.each_observation(size_, [&](unsigned budget) { return explore(budget); });
      if (goes_on && !refiner_.has_larger) {
        if (!refiner_.has_gaps && !has_stopped_run_)
          found_.verdict = Verdict::equivalent;
        break;
      }
    }
    found_.strategy = context_.setting.strategy;
    found_.is_below = options_.below;
    return std::move(found_);
  }

private:
  /// A context with some budget left was tried in an earlier round. It is run again only to learn
  /// which unknown it needs. Returns false to end the search.
  bool explore(unsigned budget) {
    const bool is_new = budget == 0;
    if (is_new && is_spent())
      return false;
    if (is_new) {
      ++found_.runs;
      found_.size = size_;
    }
    const auto refine = [&](const Outcome& outcome) {
      return refiner_.each_refinement({outcome.unknown}, budget,
                                      [&](unsigned left) { return explore(left); });
    };

    const std::uint64_t share = is_thrifty() ? thrift : 1;
    const Outcome left = run_side(0, share);
    if (left.ending == Ending::needs_unknown)
      return refine(left);
    if ((options_.below && left.ending == Ending::no_value && left.lines.empty()) ||
        (options_.model_steps && left.is_stopped()))
      return true;
    const Outcome right = run_side(1, options_.model_steps ? 1 : share);
    if (right.ending == Ending::needs_unknown)
      return refine(right);
    return !is_new || judge(left, right, /*has_all_fuel=*/share == 1 || options_.model_steps);
  }

  [[nodiscard]] bool is_spent() const {
    if (options_.runs)
      return found_.runs == *options_.runs;
    return found_.runs == effort_.contexts || steps_ / (2 * effort_.fuels) > options_.fuel[0];
  }

  /// Endless runs could take all the effort, so in its second half each run gets little fuel.
  [[nodiscard]] bool is_thrifty() const {
    return !options_.runs && steps_ / effort_.fuels > options_.fuel[0];
  }

  bool judge(const Outcome& left, const Outcome& right, bool has_all_fuel) {
    const bool differs = conflict(left, right, options_.below);
    const bool is_unsure = (left.ending == Ending::value && right.is_stopped() &&
                            left.steps < options_.model_steps.value_or(UINT64_MAX)) ||
                           (left.is_stopped() && right.ending == Ending::value);
    if (!differs && (!is_unsure || !has_all_fuel || found_.witness))
      return true;
    found_.verdict = differs ? Verdict::differ : Verdict::unsure;
    found_.witness = {context_.setting.is_partial ? lrec_text(context_) : as_pcf(context_),
                      {sides_[0]->show(context_), sides_[1]->show(context_)},
                      {left, right}};
    return !differs && !options_.model_steps;
  }

  Outcome run_side(std::size_t index, std::uint64_t share) {
    Side& side = *sides_.at(index);
    side.out.str("");
    support::Stepper stepper(
        {.fuel = options_.fuel.at(index) / share, .most_bits = options_.most_bits});
    Outcome outcome;
    try {
      outcome.value = side.run(context_, stepper);
    } catch (const support::NoValue& bottom) {
      const std::optional<NodeId> unknown = unknown_at(bottom.span);
      outcome.ending = unknown ? Ending::needs_unknown : Ending::no_value;
      outcome.unknown = unknown.value_or(NodeId()).index;
    } catch (const support::Failure& failure) {
      if (failure.status() != support::ExitStatus::exhausted)
        throw;
      const bool lacks_bits = llvm::StringRef(failure.what()).contains("a number");
      outcome.ending = lacks_bits ? Ending::out_of_bits : Ending::out_of_fuel;
      has_stopped_run_ = true;
    }
    outcome.lines = side.out.str();
    outcome.steps = stepper.steps();
    // A slow answer must not be spared the contexts that a quick one meets.
    steps_ += options_.model_steps && index == 1 ? 0 : outcome.steps;
    return outcome;
  }

  std::array<Side*, 2> sides_;
  const Options& options_;
  Effort effort_ = options_.model_steps ? against_model : usual_effort;
  Context context_;
  Refiner refiner_;
  /// Of the contexts that this round adds.
  unsigned size_ = 0;
  std::uint64_t steps_ = 0;
  bool has_stopped_run_ = false;
  Comparison found_;
};

} // namespace

Comparison search(Side& left, Side& right, Setting setting, const Options& options) {
  CommonTypes common;
  const pcf::TypeId type = left.state_type(common);
  common.unify(type, right.state_type(common));
  setting.type = common.ground(type, setting.types);
  std::vector<support::Integer> literals;
  for (Side* const side : {&left, &right}) {
    side->settle(common, type, setting);
    llvm::append_range(literals, side->literals());
  }
  return Search(left, right, setting, options, literals).run();
}

} // namespace pcfc::compare
