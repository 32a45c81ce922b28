// A context that is still being made. Its *unknowns* are the parts that no run has needed yet.
#pragma once

#include "lrec/program.h"
#include "pcf/syntax.h"
#include "support/stepper.h"

#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringSet.h>

#include <cstdint>
#include <optional>

namespace pcfc::compare {

using NodeId = support::Id<struct NodeTag>;
/// The types of L_rec, with Bool, serve both languages. Equal types have equal ids.
using lrec::TypeId;

/// The comments list a node's parts. A binder is a node too, to which its uses point.
enum class Kind : std::uint8_t {
  unknown,
  subject, ///< The side that is being run.
  bottom,
  truth,
  number,
  binder,
  use,       ///< binder
  function,  ///< binder, body
  apply,     ///< function, argument
  pair,      ///< first, second
  first,     ///< pair
  second,    ///< pair
  successor, ///< number
  equality,  ///< left, right
  test,      ///< boolean, if true, if false
  zero_test, ///< number, if zero, binder of the predecessor, if not
  split,     ///< pair, binder, binder, body
  bind,      ///< value, binder, body
};

struct Node {
  Kind kind = Kind::unknown;
  llvm::SmallVector<NodeId, 4> parts = {};
  /// Of a number, or of a truth, where 0 is true. Of an unknown that reads the result one S at a
  /// time: how many it has seen, and `scope` has the rest.
  support::Integer value = 0;
  /// Of an unknown or a binder.
  TypeId type = {};
  /// The binders that an unknown may use.
  llvm::SmallVector<NodeId, 4> scope = {};
  /// Of an unknown: it need not be a value, as a strict program's argument must.
  bool may_diverge = true;
};

/// What the two sides have agreed on.
struct Setting {
  lrec::Types types;
  TypeId type;
  support::Strategy strategy = support::Strategy::need;
  bool has_integers = false;
  bool is_partial = false;
  /// Only an annotation says that a side's `iszero` gives a boolean.
  bool annotates_booleans = false;
  /// The top-level names of PCF, which may hide predefined ones.
  llvm::StringSet<> defined_names;

  [[nodiscard]] bool is_eager() const { return strategy != support::Strategy::need; }
};

struct Context {
  const Setting& setting;
  support::IdVector<NodeId, Node> nodes = {};
  NodeId root = {};
  /// Types::number or Types::boolean.
  TypeId observed = {};

  NodeId add(Kind kind, llvm::SmallVector<NodeId, 4> parts = {}) {
    return nodes.add({kind, std::move(parts)});
  }
};

/// To be run, an unknown is a `⊥` whose span says which it is. To be shown, it is the simplest term
/// of its type.
enum class Purpose : bool { run, show };
/// The unknown that a span stands for, if any.
std::optional<NodeId> unknown_at(support::Span span);

/// Adds the context to `program`, around `subject`.
pcf::TermId write(const Context& context, Purpose purpose, pcf::Program& program,
                  pcf::TermId subject);

/// These give the context as a function of `t`. The L_rec has it as its one result.
std::string as_pcf(const Context& context);
lrec::Program as_lrec(const Context& context, Purpose purpose);

} // namespace pcfc::compare
