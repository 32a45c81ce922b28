// An exercise's `forbid`, `allow` and `total`. They are checked on the resolved tree, so no other
// spelling or local name gets round them.
#include "mark/answer.h"

#include "support/match.h"
#include "support/spelling.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::tools {
namespace {

class Inspector {
public:
  Inspector(const pcf::Program& program, support::Span prelude, const Exercise& exercise)
      : program_(program), prelude_(prelude), exercise_(exercise) {}

  void visit(pcf::BindingId id) {
    open_.push_back(id);
    for (const pcf::Clause& clause : program_.bindings[id].clauses)
      if (!clause.is_projection)
        visit(clause.value);
    open_.pop_back();
  }

  std::optional<support::Diagnostic> found;

private:
  void visit(pcf::TermId term) {
    span_ = program_.terms[term].span;
    if (const auto* const let = program_.as<pcf::Let>(term)) {
      visit(let->binding);
      return visit(let->body);
    }
    support::match(
        program_.terms[term].node, [&](pcf::Binary binary) { use(spelling_of(binary.op)); },
        [&](pcf::Constant constant) { use(constant.primitive); },
        [&](pcf::Variable variable) { use(program_.binders[variable.binder]); },
        [&](pcf::Recursor recursor) {
          if (recursor.result.valid())
            refuse_if(is_forbidden("recursion"), "recursion");
        },
        [](const auto& /*other*/) {});
    for (const pcf::TermId child : program_.children(term))
      visit(child);
  }

  void use(const pcf::Binder& binder) {
    // A given answer has no place in the source.
    if (binder.span.size() == 0)
      refuse_if(is_forbidden(binder.name), support::quote(binder.name));
    else if (prelude_.contains(binder.span))
      use(binder.name);
    else if (llvm::is_contained(open_, binder.binding))
      recur();
  }

  void use(pcf::Primitive primitive) {
    using enum pcf::Primitive;
    const std::string_view name = spelling_of(primitive);
    if (primitive == fix)
      recur();
    // These are to `allow` what numerals and `let rec` are.
    if (llvm::is_contained({yes, no, fix, bottom}, primitive))
      refuse_if(is_forbidden(name) || (primitive == bottom && exercise_.is_total),
                support::quote(name));
    else
      use(name);
  }

  void use(std::string_view name) {
    refuse_if(is_forbidden(name) ||
                  (exercise_.allowed && !llvm::is_contained(*exercise_.allowed, name)),
              support::quote(name));
  }

  void recur() {
    refuse_if(is_forbidden("recursion"), "recursion");
    refuse_if(exercise_.is_total, "general recursion, which is outside System T,");
  }

  [[nodiscard]] bool is_forbidden(std::string_view name) const {
    return llvm::is_contained(exercise_.forbidden, name);
  }

  void refuse_if(bool is_refused, const std::string& what) {
    if (is_refused && !found)
      found = {.span = span_,
               .message = what + " is not allowed in " + support::quote(exercise_.name.text)};
  }

  const pcf::Program& program_;
  support::Span prelude_;
  const Exercise& exercise_;
  /// The bindings whose values are being visited. Only a `let rec` can see its own names there.
  std::vector<pcf::BindingId> open_;
  support::Span span_;
};

} // namespace

std::optional<support::Diagnostic> find_forbidden(const pcf::Program& program,
                                                  std::span<const pcf::Item> items,
                                                  support::Span prelude, const Exercise& exercise) {
  Inspector inspector(program, prelude, exercise);
  for (const pcf::Item& item : items)
    inspector.visit(std::get<pcf::BindingId>(item.node));
  return inspector.found;
}

} // namespace pcfc::tools
