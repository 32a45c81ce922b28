#include "lrec/expansion/expand.h"

#include "lrec/builtin.h"
#include "lrec/expansion/rewriter.h"
#include "support/match.h"

#include <utility>

namespace pcfc::lrec {
namespace {

class Expander final : public Rewriter {
public:
  Expander(Program program, KeptConstants keep, ExpansionObserver observer)
      : Rewriter(std::move(program)), keep_(keep), observer_(observer) {}

private:
  TermId replace(TermId term) override {
    const TermId expansion = expand(term);
    if (observer_ && !is_from_encoding(term))
      observer_(term, expansion);
    return expansion;
  }

  TermId expand(TermId term) {
    const TypeId type = program().type_of(term);
    return support::match(
        Node(program().terms[term].node),
        [&](Constant it) { return is_kept(term) ? rebuild(term) : expand(it.builtin, type); },
        [&](Apply /*apply*/) { return expand_abbreviation(term); },
        [&](Copy copy) { return expand(copy); }, [&](Let let) { return expand(let); },
        [&](Branch branch) { return expand(branch); },
        [&](Erase erase) {
          return write_out("discard", {rewrite(erase.subject), rewrite(erase.body)}, type);
        },
        [&](support::OneOf<Use, Numeral, Successor, Lambda, Pair, LetPair, Rec,
                           Reference> auto /*primitive*/) { return rebuild(term); });
  }

  bool is_kept(TermId constant) {
    const Builtin builtin = program().as<Constant>(constant)->builtin;
    if (!has_encoding(builtin))
      return true;
    // In an encoding, `iter` is only a short way to write the paper's recursor.
    return (builtin != Builtin::iter || !is_from_encoding(constant)) &&
           keep_(builtin, program().types, program().type_of(constant));
  }

  /// The name of the case of Definition 1 for `type`.
  std::string_view by_type(TypeId type, std::string_view number, std::string_view pair,
                           std::string_view function) {
    if (type == Types::number)
      return number;
    return program().types[type].kind == TypeKind::tensor ? pair : function;
  }
  std::string_view consume_at(TypeId type) {
    return by_type(type, "E_number", "E_pair", "E_function");
  }

  TermId expand(Builtin builtin, TypeId type) {
    const std::string_view name = info(builtin).name;
    if (builtin == Builtin::consume)
      return refer(consume_at(program().types[type].left), type, name);
    if (builtin != Builtin::make)
      return refer(name, type, name);
    const std::string_view encoding = by_type(type, "M_number", "M_pair", "M_function");
    return type == Types::number ? write_out(encoding, {}, type) : refer(encoding, type, name);
  }

  /// `E t` and `iter t u v` are written out with their arguments in place, as in the paper.
  TermId expand_abbreviation(TermId term) {
    llvm::SmallVector<TermId, 3> arguments;
    TermId head = term;
    while (arguments.size() < info(Builtin::iter).arity && program().as<Apply>(head) != nullptr) {
      arguments.insert(arguments.begin(), program().as<Apply>(head)->argument);
      head = program().as<Apply>(head)->function;
    }
    const auto* constant = program().as<Constant>(head);
    if (constant == nullptr)
      return rebuild(term);
    const Builtin builtin = constant->builtin;
    if ((builtin != Builtin::iter && builtin != Builtin::consume) ||
        arguments.size() != info(builtin).arity || is_kept(head))
      return rebuild(term);
    for (TermId& argument : arguments)
      argument = rewrite(argument);
    return write_out(builtin == Builtin::iter ? "iter"
                                              : consume_at(program().type_of(arguments[0])),
                     arguments, program().type_of(term));
  }

  /// Applies a constant that the input has only by implication.
  TermId call(Builtin builtin, llvm::ArrayRef<TermId> arguments, TypeId result) {
    return apply(
        rewrite(program().add_constant(builtin, program().function_type(arguments, result))),
        arguments);
  }

  /// let <x, y> = D t in u
  TermId expand(Copy copy) {
    const TypeId type = program().type_of(copy.subject);
    const TermId pair =
        call(Builtin::duplicate, rewrite(copy.subject), program().types.tensor(type, type));
    return add(LetPair{rename(copy.first), rename(copy.second), pair, rewrite(copy.body)});
  }

  /// (\x. u) t
  TermId expand(Let let) {
    const TermId value = rewrite(let.value);
    return apply(add(Lambda{rename(let.variable), rewrite(let.body)}), value);
  }

  /// cond t (\x…. zero) (\x…. positive) x…
  TermId expand(Branch branch) {
    const TermId test = rewrite(branch.test);
    const Rewritten zero = rewrite_open(branch.zero);
    const Rewritten positive = rewrite_open(branch.positive);
    std::vector<TermId> shared;
    shared.reserve(zero.free_uses.size());
    for (const TermId use : zero.free_uses)
      shared.push_back(add(Use{variable_of(use)}));
    const std::array operands{test, abstract(zero), abstract(positive)};
    return apply(call(Builtin::cond, operands, program().type_of(operands[1])), shared);
  }

  TermId abstract(const Rewritten& open) {
    TermId closed = open.term;
    for (const TermId use : llvm::reverse(open.free_uses))
      closed = add(Lambda{capture(use), closed});
    return closed;
  }

  KeptConstants keep_;
  ExpansionObserver observer_;
};

} // namespace

Program expand(Program program) {
  return expand_except(std::move(program), [](Builtin, const Types&, TypeId) { return false; });
}

Program expand_except(Program program, KeptConstants keep, ExpansionObserver observer) {
  return Expander(std::move(program), keep, observer).run();
}

} // namespace pcfc::lrec
