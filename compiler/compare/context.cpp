#include "compare/context.h"

#include "pcf/inference/infer.h"
#include "pcf/print.h"
#include "support/failure.h"
#include "translate/translate.h"

#include <llvm/ADT/DenseSet.h>

namespace pcfc::compare {
namespace {

using pcf::Primitive;
using pcf::TermId;

/// No source is so long.
constexpr std::uint32_t first_unknown_offset = 1U << 31U;

class Writer {
public:
  Writer(const Context& context, Purpose purpose, pcf::Program& program, TermId subject)
      : context_(context), purpose_(purpose), program_(program), subject_(subject) {}

  TermId write(NodeId id) {
    const Node& node = context_.nodes[id];
    const auto part = [&](std::size_t index) { return write(node.parts[index]); };
    const auto pattern = [&](std::size_t index) { return bind(node.parts[index]); };
    switch (node.kind) {
    case Kind::unknown: return unknown(id);
    case Kind::subject: return subject_;
    case Kind::bottom: return constant(Primitive::bottom);
    case Kind::truth: return constant(node.value == 0 ? Primitive::yes : Primitive::no);
    case Kind::number: return program_.add_number(node.value);
    case Kind::use:
      used_.insert(node.parts[0]);
      return program_.add(pcf::Variable{binders_.lookup(node.parts[0])});
    case Kind::function: return program_.add(pcf::Function{pattern(0), part(1)});
    case Kind::apply: return program_.add(pcf::Apply{part(0), part(1)});
    case Kind::pair: return program_.add(pcf::Pair{part(0), part(1)});
    case Kind::first: return program_.add(pcf::Apply{constant(Primitive::fst), part(0)});
    case Kind::second: return program_.add(pcf::Apply{constant(Primitive::snd), part(0)});
    case Kind::successor: return program_.add(pcf::Apply{constant(Primitive::succ), part(0)});
    case Kind::equality: return program_.add(pcf::Binary{pcf::Operator::equal, part(0), part(1)});
    case Kind::test: return program_.add(pcf::If{false, part(0), part(1), part(2)});
    case Kind::zero_test: return zero_test(node);
    case Kind::split:
    case Kind::bind: {
      const TermId value = part(0);
      const pcf::PatternId bound =
          node.kind == Kind::bind
              ? pattern(1)
              : program_.patterns.add({pcf::PairPattern{pattern(1), pattern(2)}, {}});
      return program_.add(
          pcf::Let{program_.add_binding({.clauses = {{bound, value}}}), write(node.parts.back())});
    }
    case Kind::binder: break;
    }
    support::bug("a binder stands in place of a term");
  }

private:
  TermId zero_test(const Node& node) {
    pcf::Recursor test{
        write(node.parts[0]), write(node.parts[1]), bind(node.parts[2]), {}, write(node.parts[3])};
    if (!used_.contains(node.parts[2]))
      return program_.add(pcf::If{true, test.count, test.zero, test.positive});
    // L_rec's `pred` evaluates all of a number, and its recursor only the first S.
    if (context_.setting.is_partial)
      test.result = program_.binders.add({"_", {}});
    return program_.add(test);
  }

  TermId unknown(NodeId id) {
    if (purpose_ == Purpose::show)
      return simplest(context_.nodes[id].type);
    const std::uint32_t offset = first_unknown_offset + id.index;
    return program_.add(pcf::Constant{Primitive::bottom}, {offset, offset});
  }

  TermId simplest(TypeId id) {
    const lrec::Type type = context_.setting.types[id];
    if (type.kind == lrec::TypeKind::arrow)
      return program_.add(pcf::Function{bind({}), simplest(type.right)});
    if (type.kind == lrec::TypeKind::tensor)
      return program_.add(pcf::Pair{simplest(type.left), simplest(type.right)});
    return id == lrec::Types::boolean ? constant(Primitive::yes) : program_.add_number(0);
  }

  TermId constant(Primitive primitive) {
    std::string name(spelling_of(primitive));
    if (purpose_ == Purpose::run || !context_.setting.defined_names.contains(name))
      return program_.add(pcf::Constant{primitive});
    while (context_.setting.defined_names.contains(name))
      name += '\'';
    return program_.add(pcf::Constant{primitive, {}, program_.names.add(name)});
  }

  pcf::PatternId bind(NodeId binder) {
    constexpr std::string_view letters = "xyuvw";
    std::string name(1, letters[named_ % letters.size()]);
    if (named_ >= letters.size())
      name += std::to_string(named_ / letters.size());
    ++named_;
    return program_.add_pattern(binders_[binder] = program_.binders.add({name, {}}));
  }

  const Context& context_;
  Purpose purpose_;
  pcf::Program& program_;
  TermId subject_;
  llvm::SmallDenseMap<NodeId, pcf::BinderId, 16> binders_;
  llvm::SmallDenseSet<NodeId, 16> used_;
  std::size_t named_ = 0;
};

/// A program whose one result is `fun t -> …`.
pcf::Program as_function(const Context& context, Purpose purpose, bool annotates_booleans) {
  pcf::Program program{.has_integers = context.setting.has_integers};
  const pcf::BinderId subject = program.binders.add({"t", {}});
  TermId body = write(context, purpose, program, program.add(pcf::Variable{subject}));
  if (annotates_booleans && context.observed == lrec::Types::boolean)
    body = program.add(pcf::Annotated{body, program.annotations.add({pcf::TypeKind::boolean})});
  program.items = {{pcf::Result{program.add(pcf::Function{program.add_pattern(subject), body})}}};
  return program;
}

} // namespace

std::optional<NodeId> unknown_at(support::Span span) {
  if (span.begin < first_unknown_offset)
    return std::nullopt;
  return NodeId{span.begin - first_unknown_offset};
}

pcf::TermId write(const Context& context, Purpose purpose, pcf::Program& program,
                  pcf::TermId subject) {
  return Writer(context, purpose, program, subject).write(context.root);
}

std::string as_pcf(const Context& context) {
  const pcf::Program program =
      as_function(context, Purpose::show, context.setting.annotates_booleans);
  return print(program, program.last_result()->term, SIZE_MAX, {}).text;
}

lrec::Program as_lrec(const Context& context, Purpose purpose) {
  support::Diagnostics diagnostics;
  const pcf::TypedProgram typed =
      infer(as_function(context, purpose, /*annotates_booleans=*/false), diagnostics);
  support::ensure(!diagnostics.has_errors(), "a context is well typed");
  lrec::Program program = translate::translate(typed, diagnostics);
  for (const lrec::TermId id : program.terms.ids()) {
    const auto* const found = program.as<lrec::Apply>(id);
    const auto* const head =
        found != nullptr ? program.as<lrec::Constant>(found->function) : nullptr;
    if (head == nullptr)
      continue;
    const lrec::Apply apply = *found;
    // `succ` evaluates its operand, and S does not.
    if (context.setting.is_partial && head->builtin == lrec::Builtin::succ)
      program.terms[id].node = lrec::Successor{apply.argument};
    // `cond` would tell S ⊥ from ⊥, and `iszero` evaluates all of a number.
    else if (!context.setting.is_partial && head->builtin == lrec::Builtin::cond)
      program.terms[id].node =
          lrec::Apply{apply.function,
                      program.add_call(lrec::Builtin::iszero, apply.argument, lrec::Types::number)};
  }
  return program;
}

} // namespace pcfc::compare
