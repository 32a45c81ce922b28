// Closes iterated functions (section 6.1 of "Linear Recursion").
#include "lrec/export/export.h"

#include "lrec/builtin.h"
#include "lrec/classify.h"
#include "lrec/expansion/expand.h"
#include "lrec/expansion/rewriter.h"
#include "lrec/print.h"
#include "lrec/traverse.h"
#include "support/spelling.h"

#include <fmt/format.h>

#include <array>
#include <optional>
#include <utility>

namespace pcfc::lrec {
namespace {

/// Tells the types that are N or tuples of N.
class NumericTypes {
public:
  bool contains(const Types& types, TypeId id) {
    while (is_numeric_.size() <= id.index) {
      const Type type = types[TypeId{static_cast<std::uint32_t>(is_numeric_.size())}];
      is_numeric_.add(type.kind == TypeKind::tensor
                          ? is_numeric_[type.left] && is_numeric_[type.right]
                          : type.kind == TypeKind::number);
    }
    return is_numeric_[id];
  }

private:
  support::IdVector<TypeId, bool> is_numeric_;
};

/// Its input has no derived form that is open inside, but for `mu` and for D on numbers.
class Closer final : public Rewriter {
public:
  Closer(Program program, support::Diagnostics& diagnostics)
      : Rewriter(std::move(program)), diagnostics_(diagnostics) {}

  /// The first place where a copy became strict.
  [[nodiscard]] std::optional<support::Span> first_copy() const { return first_copy_; }

private:
  TermId replace(TermId term) override {
    if (const auto* rec = program().as<Rec>(term))
      return close(*rec);
    if (program().as<Apply>(term) == nullptr && program().as<Constant>(term) == nullptr)
      return rebuild(term);

    const Spine call = spine(program(), term);
    const auto* head = program().as<Constant>(call.head);
    const bool is_mu = head != nullptr && head->builtin == Builtin::mu;
    if (is_mu && call.arguments.size() < info(Builtin::mu).arity)
      diagnostics_.error(site(), "`mu` cannot be closed, because its function is not given here");
    TermId result;
    if (head != nullptr && head->builtin == Builtin::duplicate)
      result = copier(program().types[program().type_of(call.head)].left);
    else
      result = head != nullptr ? rebuild(call.head) : rewrite(call.head);
    for (std::size_t index = 0; index < call.arguments.size(); ++index)
      result = apply(result, is_mu && index == 2
                                 ? require_closed(call.arguments[index], "the function of `mu`")
                                 : rewrite(call.arguments[index]));
    return result;
  }

  TermId close(Rec rec) {
    const TermId counter = rewrite(rec.counter);
    const TermId base = rewrite(rec.base);
    const Rewritten step = rewrite_open(rec.step);
    const TermId update = require_closed(rec.update, "the update of a recursor");
    if (step.free_uses.empty() || !can_carry(step.free_uses))
      return add(Rec{counter, base, step.term, update});

    // The variables become the tuple `free`, and the step \<x…>. step, from the last one out.
    TermId free = add(Use{variable_of(step.free_uses.back())});
    VariableId parameter = capture(step.free_uses.back());
    TermId body = step.term;
    for (const TermId use : llvm::drop_begin(llvm::reverse(step.free_uses))) {
      free = add(Pair{add(Use{variable_of(use)}), free});
      const VariableId tuple = program().variables.add({"free", program().type_of(free), site()});
      body = add(LetPair{capture(use), parameter, add(Use{tuple}), body});
      parameter = tuple;
    }
    return write_out("closed_recursor",
                     {counter, base, add(Lambda{parameter, body}), update, free,
                      copier(program().type_of(free))},
                     program().type_of(base));
  }

  /// A function that copies a numeric type and is closed at construction, unlike D.
  TermId copier(TypeId type) {
    first_copy_ = first_copy_.value_or(site());
    const TypeId signature = program().types.arrow(type, program().types.tensor(type, type));
    if (type == Types::number)
      return refer("C", signature, "C");
    if (const TermId known = copiers_.lookup(type); known.valid())
      return program().terms.add(program().terms[known]);
    const Type pair = program().types[type];
    const TermId body = write_out("C_pair", {copier(pair.left), copier(pair.right)}, signature);
    return copiers_[type] = define("C", body);
  }

  bool can_carry(llvm::ArrayRef<TermId> uses) {
    bool can = true;
    for (const TermId use : uses)
      if (!numeric_.contains(program().types, program().type_of(use))) {
        report(use, "an iterated function")
            .note(fmt::format("it has type `{}`, and only numbers and tuples of numbers can be "
                              "copied by a closed iteration",
                              print_type(program().types, program().type_of(use))));
        can = false;
      }
    return can;
  }

  TermId require_closed(TermId term, std::string_view role) {
    const Rewritten function = rewrite_open(term);
    for (const TermId use : function.free_uses)
      report(use, role).note("only the step of a recursor has a state to carry variables in");
    return function.term;
  }

  support::Diagnostic& report(TermId use, std::string_view role) {
    const Variable& variable = program().variables[variable_of(use)];
    const support::Span where = program().terms[use].span;
    support::Diagnostic& error =
        diagnostics_.error(where, fmt::format("the variable {} stands in the way: it is free in {}",
                                              support::quote(variable.name), role));
    // The terms and variables of an expansion all have the span of the form.
    return variable.span == where ? error.note("both belong to the expansion of this derived form")
                                  : error.note("it is bound here", variable.span);
  }

  support::Diagnostics& diagnostics_;
  NumericTypes numeric_;
  llvm::DenseMap<TypeId, TermId> copiers_;
  std::optional<support::Span> first_copy_;
};

Program expand_open_forms(Program program) {
  const Encodings encodings;
  std::array<bool, builtins.size()> is_closed{};
  for (std::size_t index = 0; index < builtins.size(); ++index)
    is_closed.at(index) = classify(builtins.at(index).builtin, encodings).closed_at_construction;
  NumericTypes numeric;
  return expand_except(std::move(program), [&](Builtin builtin, const Types& types, TypeId type) {
    if (builtin == Builtin::duplicate)
      return numeric.contains(types, types[type].left);
    return builtin == Builtin::mu || is_closed.at(static_cast<std::size_t>(builtin));
  });
}

} // namespace

Program to_closed(Program program, support::Diagnostics& diagnostics) {
  const Classification input = classify(program);
  if (input.closed_at_construction)
    return program;
  Closer closer(expand_open_forms(std::move(program)), diagnostics);
  Program closed = closer.run();
  diagnostics.reject_if_errors();
  if (const auto copy = closer.first_copy(); copy && input.system > System::l)
    diagnostics.warning(*copy, "the closed program may diverge where this one does not")
        .note("a closed iteration evaluates what it copies, and this program is outside System L");
  return closed;
}

} // namespace pcfc::lrec
