// One of the two terms, with the engine that runs it.
#pragma once

#include "compare/compare.h"
#include "compare/context.h"
#include "pcf/inference/unify.h"
#include "support/failure.h"

#include <llvm/ADT/DenseMap.h>

#include <memory>
#include <sstream>

namespace pcfc::compare {

/// Where the types of the two sides meet.
class CommonTypes {
public:
  /// Adds a node. Throws a Failure once the types are too large to search.
  pcf::TypeId add(pcf::TypeKind kind, pcf::TypeId left = {}, pcf::TypeId right = {});
  /// An unknown that may become only a number or a boolean.
  pcf::TypeId number_or_boolean() { return unifier_.truth({}); }
  /// Throws a `rejected` Failure if the two cannot be made equal.
  void unify(pcf::TypeId left, pcf::TypeId right);
  /// An unknown that is left is a number, and a boolean is `boolean`.
  TypeId ground(pcf::TypeId id, lrec::Types& types, TypeId boolean = lrec::Types::boolean);

private:
  void count_node();

  pcf::TypedProgram program_;
  support::Diagnostics diagnostics_;
  pcf::Unifier unifier_{program_, diagnostics_};
  std::size_t nodes_ = 0;
};

class Side {
public:
  virtual ~Side() = default;

  /// Its most general type.
  virtual pcf::TypeId state_type(CommonTypes& common) = 0;
  /// Once that has been unified with the other side's. It adds what it knows to the setting.
  virtual void settle(CommonTypes& common, pcf::TypeId type, Setting& setting) = 0;
  [[nodiscard]] virtual std::vector<support::Integer> literals() const = 0;

  /// Gives the value, and prints to `out`. Throws an `exhausted` Failure otherwise.
  virtual std::string run(const Context& context, support::Stepper& stepper) = 0;
  /// The context around this side, as source.
  [[nodiscard]] virtual std::string show(const Context& context) const = 0;

  std::ostringstream out;
};

/// Both stand for the last result. With no `name`, the term is shown as it is written.
std::unique_ptr<Side> pcf_side(pcf::TypedProgram program, std::string name = "");
std::unique_ptr<Side> lrec_side(frontend::Compilation& compilation);

Comparison search(Side& left, Side& right, Setting setting, const Options& options);

/// The context in L_rec, as `\t. …` on one line.
std::string lrec_text(const Context& context);
/// The body of a context that is written with `head`, such as "fun t -> ", with `term` for its `t`.
std::string plug(std::string_view context, std::string_view head, std::string_view term);

/// Black-holing: a closed term that is met again while it is being evaluated has no value.
/// A `Reference` keeps the term alive, so that no other can take its address.
template <typename Reference>
class LoopDetector {
public:
  explicit LoopDetector(std::ostringstream& out) : out_(out) {}

  /// `depth` counts the evaluations that wait. `member` tells the names of a `let rec` apart.
  void enter(std::size_t depth, const Reference& term, std::uint32_t member = 0) {
    const Key key{term.get(), member};
    const auto [entry, is_new] = printed_.try_emplace(key, out_.view().size());
    if (is_new)
      active_.push_back({depth, key, term});
    // A loop that prints has an outcome with no end.
    else if (std::exchange(entry->second, out_.view().size()) == out_.view().size())
      throw support::NoValue({});
  }

  /// The evaluations that began at this depth, or deeper, have their values.
  void leave(std::size_t depth) {
    for (; !active_.empty() && active_.back().depth >= depth; active_.pop_back())
      printed_.erase(active_.back().key);
  }

private:
  using Key = std::pair<const void*, std::uint32_t>;
  struct Evaluation {
    std::size_t depth;
    Key key;
    Reference term;
  };

  std::ostringstream& out_;
  std::vector<Evaluation> active_;
  /// How much had been printed when each was last entered.
  llvm::DenseMap<Key, std::size_t> printed_;
};

} // namespace pcfc::compare
