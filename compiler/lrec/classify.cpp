#include "lrec/classify.h"

#include "lrec/builtin.h"
#include "lrec/expansion/encodings.h"
#include "lrec/traverse.h"
#include "support/match.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

namespace pcfc::lrec {
namespace {

class Classifier {
public:
  /// `encodings` says what the constants of `program` mean.
  Classifier(const Program& program, const Encodings& encodings)
      : program_(program), encodings_(encodings), depths_(program.variables.size()),
        is_visited_(program.definitions.size()) {}

  void visit(DefinitionId definition) {
    if (!is_visited_[definition]) {
      is_visited_[definition] = true;
      visit(program_.definitions[definition].body, 0);
    }
  }

  /// Returns the depth of the outermost binder that `term` refers to.
  std::size_t visit(TermId term, std::size_t depth) {
    const Node& node = program_.terms[term].node;
    if (const auto* use = std::get_if<Use>(&node))
      return depths_[use->variable];
    for (const VariableId variable : binders(node))
      depths_[variable] = depth;

    const Spine call = spine(program_, term);
    llvm::SmallVector<bool, 4> is_closed;
    std::size_t outermost = depth;
    for (const TermId part : call.head == term ? children(node) : call.arguments) {
      const std::size_t reach = visit(part, depth + 1);
      is_closed.push_back(reach > depth);
      outermost = std::min(outermost, reach);
    }
    at_ = program_.terms[call.head].span;
    if (const auto* constant = program_.as<Constant>(call.head))
      note(constant->builtin, is_closed);
    else if (call.head == term)
      note(node, is_closed);
    else
      outermost = std::min(outermost, visit(call.head, depth + 1));
    return outermost;
  }

  /// `is_closed` has an entry for each argument.
  void note(Builtin builtin, llvm::ArrayRef<bool> is_closed) {
    if (builtin == Builtin::iter || builtin == Builtin::mu) {
      note({builtin == Builtin::mu ? System::l_mu : System::l,
            is_closed.size() >= info(builtin).arity && is_closed[2]});
    } else if (builtin == Builtin::consume || builtin == Builtin::make || builtin == Builtin::put) {
      note({System::l, true});
    } else if (builtin == Builtin::bottom) {
      note(Builtin::fixpoint, {});
    } else if (!std::exchange(is_noted_.at(static_cast<std::size_t>(builtin)), true)) {
      Classifier meaning(encodings_.tree(), encodings_);
      meaning.visit(encodings_[info(builtin).name]);
      note(meaning.result());
    }
  }

  [[nodiscard]] Classification result() const { return result_; }

private:
  /// `is_closed` has an entry for each child.
  void note(const Node& node, llvm::ArrayRef<bool> is_closed) {
    support::match(
        node, [](Lambda) {}, [](Let) {}, [&](Reference it) { visit(it.definition); },
        [&](Copy) { note(Builtin::duplicate, {}); }, [&](Branch) { note(Builtin::cond, {}); },
        [&](Erase) { note({System::l, is_closed[0]}); },
        [&](Rec rec) {
          note({is_bounded(program_, rec) ? System::l : System::l_rec,
                is_closed[2] && is_closed[3]});
        },
        [&](support::OneOf<Use, Apply, Constant, Numeral, Successor, Pair,
                           LetPair> auto /*other*/) { note({System::l, true}); });
  }

  void note(Classification part) {
    if (part.system > result_.system) {
      result_.system = part.system;
      result_.cause = at_;
    }
    result_.closed_at_construction &= part.closed_at_construction;
  }

  const Program& program_;
  const Encodings& encodings_;
  support::IdVector<VariableId, std::size_t> depths_;
  support::IdVector<DefinitionId, bool> is_visited_;
  std::array<bool, builtins.size()> is_noted_{};
  /// The term that is being noted.
  support::Span at_;
  Classification result_;
};

std::string_view describe(System system) {
  switch (system) {
  case System::linear_lambda: return "linear λ-calculus (always terminates)";
  case System::l: return "System L (always terminates)";
  case System::l_mu: return "L_μ (may diverge)";
  case System::l_rec: break;
  }
  return "L_rec (may diverge)";
}

} // namespace

Classification classify(const Program& program) {
  const Encodings encodings;
  Classifier classifier(program, encodings);
  for (const DefinitionId definition : program.definitions.ids())
    classifier.visit(definition);
  for (const Result& result : program.results)
    classifier.visit(result.term, 0);
  return classifier.result();
}

Classification classify(Builtin builtin, const Encodings& encodings) {
  Classifier classifier(encodings.tree(), encodings);
  classifier.note(builtin, {});
  return classifier.result();
}

std::string describe(Classification classification) {
  return fmt::format("system: {}\n{}closed at construction\n", describe(classification.system),
                     classification.closed_at_construction ? "" : "not ");
}

} // namespace pcfc::lrec
