#include "plain/convert/recursive_group.h"

#include <llvm/ADT/SmallSet.h>

namespace pcfc::plain {
namespace {

using lrec::Builtin;
using lrec::TermId;

class GroupFinder {
public:
  GroupFinder(const lrec::Program& program, lrec::VariableId self) : program_(program) {
    parts_.insert(self);
  }

  std::optional<TermId> find(TermId term) {
    while (true) {
      if (const auto* const copy = program_.as<lrec::Copy>(term)) {
        if (program_.as<lrec::Use>(copy->subject) == nullptr)
          return std::nullopt;
        if (is_part(copy->subject))
          add_parts(copy->first, copy->second);
        term = copy->body;
      } else if (const auto* const erase = program_.as<lrec::Erase>(term)) {
        term = erase->body;
      } else if (const auto* const split = program_.as<lrec::LetPair>(term)) {
        if (!is_unpacked_part(split->subject))
          return std::nullopt;
        add_parts(split->first, split->second);
        term = split->body;
      } else {
        const bool is_group = program_.as<lrec::Numeral>(term) == nullptr && is_member(term);
        return is_group ? std::optional(term) : std::nullopt;
      }
    }
  }

private:
  void add_parts(lrec::VariableId first, lrec::VariableId second) {
    parts_.insert(first);
    parts_.insert(second);
  }

  [[nodiscard]] bool is_part(TermId term) const {
    const auto* const use = program_.as<lrec::Use>(term);
    return use != nullptr && parts_.contains(use->variable);
  }

  [[nodiscard]] bool is_unpacked_part(TermId term) const {
    const auto* const apply = program_.as<lrec::Apply>(term);
    const auto* const constant =
        apply != nullptr ? program_.as<lrec::Constant>(apply->function) : nullptr;
    return constant != nullptr && constant->builtin == Builtin::unpack && is_part(apply->argument);
  }

  [[nodiscard]] bool is_member(TermId term) const {
    term = skip_bookkeeping(program_, term);
    if (const auto* const pair = program_.as<lrec::Pair>(term))
      return is_member(pair->first) && is_member(pair->second);
    return program_.as<lrec::Lambda>(term) != nullptr ||
           program_.as<lrec::Numeral>(term) != nullptr;
  }

  const lrec::Program& program_;
  /// The names of the fixed point and of its components.
  llvm::SmallSet<lrec::VariableId, 8> parts_;
};

} // namespace

std::optional<TermId> find_recursive_group(const lrec::Program& program, TermId functional) {
  const auto* const lambda = program.as<lrec::Lambda>(functional);
  if (lambda == nullptr)
    return std::nullopt;
  return GroupFinder(program, lambda->parameter).find(lambda->body);
}

TermId skip_bookkeeping(const lrec::Program& program, TermId term) {
  while (true) {
    const auto* const copy = program.as<lrec::Copy>(term);
    if (copy != nullptr && program.as<lrec::Use>(copy->subject) != nullptr)
      term = copy->body;
    else if (const auto* const erase = program.as<lrec::Erase>(term))
      term = erase->body;
    else
      return term;
  }
}

} // namespace pcfc::plain
