// Algorithm J with levels. What is known of a term's type is passed down into functions, branches
// and the bodies of `let`s, so that an error is found at the smallest term that is wrong.
#include "pcf/inference/infer.h"

#include "pcf/inference/type_errors.h"
#include "pcf/inference/unify.h"
#include "support/failure.h"
#include "support/match.h"
#include "support/recovery.h"
#include "support/spelling.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

#include <optional>
#include <utility>

namespace pcfc::pcf {
namespace {

using support::Span;

class Inference {
public:
  Inference(TypedProgram& program, support::Diagnostics& diagnostics)
      : program_(program), syntax_(program.syntax), diagnostics_(diagnostics),
        unifier_(program, diagnostics) {}

  void item(const Item& item);

private:
  TypeId infer(TermId term, Expectation expectation = {});
  TypeId variable(TermId term, BinderId binder);
  TypeId constant(Primitive primitive, Span span);
  TypeId function(Function function, Span span, Expectation expectation);
  TypeId apply(TermId term, Apply apply);
  TypeId binary(TermId term, Binary binary);
  TypeId conditional(TermId term, If conditional, Expectation expectation);
  TypeId recursor(TermId term, Recursor recursor, Expectation expectation);
  Expectation first_branch(TermId branch, Expectation expectation);

  void define(BindingId id);
  void infer_clauses(const Binding& binding);
  TypeId pattern(PatternId id);
  void match_pattern(PatternId id, TypeId subject);
  TypeId annotation(AnnotationId id);

  void require(Span where, TypeId found, const Expectation& expectation);
  bool may_be_function(TypeId type, Span where);
  [[noreturn]] void abandon(support::Diagnostic& error);
  bool comes_from_restriction(const support::Diagnostic& error);
  [[nodiscard]] bool binds_names(BindingId id) const;
  [[nodiscard]] bool generalizes(BindingId id) const;
  [[nodiscard]] Span span_of(TermId term) const { return syntax_.terms[term].span; }
  TypeId fresh(Span origin) { return unifier_.unknown(level_, origin); }

  TypedProgram& program_;
  const Program& syntax_;
  support::Diagnostics& diagnostics_;
  Unifier unifier_;
  Level level_ = program_level;
  /// An annotation's `'a` is one unknown throughout its item, made at the item's level.
  Level item_level_ = program_level;
  llvm::DenseMap<NameId, TypeId> named_unknowns_;
  llvm::DenseMap<AnnotationId, TypeId> annotations_;
  /// For each name that the value restriction may keep from being polymorphic, the definition that
  /// is not a value: its own, or one that it uses.
  llvm::DenseMap<BinderId, BinderId> restricted_;
  /// That definition, for the last such name that this item has used.
  BinderId restricted_use_;
  /// The errors that the program would have without the value restriction. Found on demand.
  std::optional<support::Diagnostics> unrestricted_errors_;
};

void Inference::item(const Item& item) {
  if (item.has_undefined_name)
    return;
  restricted_use_ = {};
  named_unknowns_.clear();
  annotations_.clear();
  for (const BinderId free : item.free_variables)
    if (!program_.binder_types[free].valid())
      program_.binder_types[free] = fresh(syntax_.binders[free].span);
  if (const auto* binding = std::get_if<BindingId>(&item.node)) {
    item_level_ = generalizes(*binding) ? program_level + 1 : program_level;
    define(*binding);
    return;
  }
  item_level_ = program_level;
  try {
    infer(std::get<Result>(item.node).term);
  } catch (const support::Abandoned&) {
    support::reject_if_flooded(diagnostics_);
  }
}

TypeId Inference::infer(TermId term, Expectation expectation) {
  const Span span = span_of(term);
  const TypeId type = support::match(
      syntax_.terms[term].node, [&](Unresolved) { return fresh(span); },
      [&](Variable node) { return variable(term, node.binder); },
      [&](Number) { return unifier_.nat(span); },
      [&](Constant node) { return constant(node.primitive, span); },
      [&](Function node) { return function(node, span, expectation); },
      [&](Apply node) { return apply(term, node); },
      [&](Pair node) {
        const TypeId first = infer(node.first);
        return unifier_.compound(TypeKind::product, first, infer(node.second), span);
      },
      [&](Binary node) { return binary(term, node); },
      [&](If node) { return conditional(term, node, expectation); },
      [&](Recursor node) { return recursor(term, node, expectation); },
      [&](Let node) {
        define(node.binding);
        return infer(node.body, expectation);
      },
      [&](Annotated node) {
        const TypeId written = annotation(node.type);
        require(span, written, expectation);
        infer(node.term, {written, Reason::annotation});
        return written;
      });
  require(span, type, expectation);
  return program_.term_types[term] = type;
}

TypeId Inference::variable(TermId term, BinderId binder) {
  const TypeId type = program_.binder_types[binder];
  if (const BinderId cause = restricted_.lookup(binder); cause.valid())
    restricted_use_ = cause;
  // A name whose definition has an error fits anywhere.
  return type.valid() ? unifier_.instantiate(type, level_, term) : fresh(span_of(term));
}

TypeId Inference::constant(Primitive primitive, Span span) {
  const auto arrow = [&](TypeId domain, TypeId range) {
    return unifier_.compound(TypeKind::arrow, domain, range, span);
  };
  const TypeId nat = unifier_.nat(span);
  const TypeId any = fresh(span);
  switch (primitive) {
  case Primitive::print:
  case Primitive::succ:
  case Primitive::pred: return arrow(nat, nat);
  case Primitive::iszero: return arrow(nat, unifier_.truth(span));
  case Primitive::cond: return arrow(nat, arrow(any, arrow(any, any)));
  case Primitive::fix: return arrow(arrow(any, any), any);
  case Primitive::fst:
    return arrow(unifier_.compound(TypeKind::product, any, fresh(span), span), any);
  case Primitive::snd:
    return arrow(unifier_.compound(TypeKind::product, fresh(span), any, span), any);
  case Primitive::negate: return arrow(unifier_.boolean(span), unifier_.boolean(span));
  case Primitive::yes:
  case Primitive::no: return unifier_.boolean(span);
  case Primitive::bottom: return any;
  }
  support::bug("unknown primitive");
}

TypeId Inference::function(Function function, Span span, Expectation expectation) {
  if (!expectation.type.valid() || !may_be_function(expectation.type, span)) {
    const TypeId domain = pattern(function.parameter);
    return unifier_.compound(TypeKind::arrow, domain, infer(function.body), span);
  }
  const Type arrow = program_.types[expectation.type];
  match_pattern(function.parameter, arrow.left);
  const bool keeps_reason = expectation.reason == Reason::recursion;
  infer(function.body, {arrow.right, keeps_reason ? expectation.reason : Reason::context});
  return expectation.type;
}

TypeId Inference::apply(TermId term, Apply apply) {
  const std::size_t first_new = program_.types.size();
  const TypeId function = infer(apply.function);
  const std::size_t after_new = program_.types.size();
  if (!may_be_function(function, span_of(term)))
    abandon(report_not_a_function(program_, apply, diagnostics_));
  const Type arrow = program_.types[function];
  // The argument cannot mention an unknown that instantiating the function has just made.
  // Leaving out that occurs check keeps `f (f (… x))` linear while the types grow.
  const std::size_t domain = program_.types.find(arrow.left).index;
  const bool takes_anything = syntax_.as<Variable>(apply.function) != nullptr &&
                              program_.types[arrow.left].kind == TypeKind::unknown &&
                              first_new <= domain && domain < after_new;
  if (takes_anything)
    program_.types.link(arrow.left, infer(apply.argument));
  else
    infer(apply.argument, {arrow.left, Reason::argument, term});
  return arrow.right;
}

TypeId Inference::binary(TermId term, Binary binary) {
  const Precedence precedence = precedence_of(binary.op);
  const auto scalar = [&](bool is_boolean, TermId origin) {
    return is_boolean ? unifier_.boolean(span_of(origin)) : unifier_.nat(span_of(origin));
  };
  for (const TermId operand : {binary.left, binary.right})
    infer(operand, {scalar(precedence < Precedence::comparison, operand), Reason::operand, term});
  return scalar(precedence <= Precedence::comparison, term);
}

TypeId Inference::conditional(TermId term, If conditional, Expectation expectation) {
  const Span test = span_of(conditional.test);
  const TypeId tested = conditional.on_number ? unifier_.nat(test) : unifier_.boolean(test);
  infer(conditional.test, {tested, Reason::test, term});
  return infer(conditional.alternative, first_branch(conditional.consequent, expectation));
}

TypeId Inference::recursor(TermId term, Recursor recursor, Expectation expectation) {
  infer(recursor.count, {unifier_.nat(span_of(recursor.count)), Reason::test, term});
  expectation = first_branch(recursor.zero, expectation);
  match_pattern(recursor.predecessor, unifier_.nat(syntax_.patterns[recursor.predecessor].span));
  if (recursor.result.valid())
    program_.binder_types[recursor.result] = expectation.type;
  return infer(recursor.positive, expectation);
}

/// Infers one branch, and returns what the other must meet.
Expectation Inference::first_branch(TermId branch, Expectation expectation) {
  const bool is_settled =
      expectation.type.valid() && program_.types[expectation.type].kind != TypeKind::unknown;
  const TypeId type = infer(branch, expectation);
  return is_settled ? expectation : Expectation{type, Reason::branch, branch};
}

void Inference::define(BindingId id) {
  const Binding& binding = syntax_.bindings[id];
  try {
    const llvm::SaveAndRestore deeper(level_, generalizes(id) ? level_ + 1 : level_);
    infer_clauses(binding);
  } catch (const support::Abandoned&) {
    support::reject_if_flooded(diagnostics_);
    for (const Clause& clause : binding.clauses)
      for (const BinderId binder : syntax_.binders_of(clause.pattern))
        program_.binder_types[binder] = {};
    return;
  }
  if (!binds_names(id))
    return;
  const bool is_general = generalizes(id);
  for (const Clause& clause : binding.clauses) {
    const BinderId name = syntax_.sole_binder(clause.pattern);
    if (is_general)
      unifier_.generalize(program_.binder_types[name], level_, id);
    const Type& type = program_.types[program_.binder_types[name]];
    if (syntax_.first_print && type.level != ground_level && !type.is_truth)
      restricted_[name] = is_general ? restricted_use_ : name;
  }
}

void Inference::infer_clauses(const Binding& binding) {
  if (!binding.recursive) {
    const Clause& clause = binding.clauses.front();
    match_pattern(clause.pattern, infer(clause.value));
    return;
  }
  for (const Clause& clause : binding.clauses)
    pattern(clause.pattern);
  for (const Clause& clause : binding.clauses)
    infer(clause.value,
          {program_.binder_types[syntax_.sole_binder(clause.pattern)], Reason::recursion});
}

TypeId Inference::pattern(PatternId id) {
  const Span span = syntax_.patterns[id].span;
  return support::match(
      syntax_.patterns[id].node,
      [&](BinderId binder) { return program_.binder_types[binder] = fresh(span); },
      [&](PairPattern pair) {
        const TypeId first = pattern(pair.first);
        return unifier_.compound(TypeKind::product, first, pattern(pair.second), span);
      },
      [&](AnnotatedPattern annotated) {
        const TypeId written = annotation(annotated.type);
        match_pattern(annotated.pattern, written);
        return written;
      });
}

void Inference::match_pattern(PatternId id, TypeId subject) {
  // A name takes the type as it is, which spares an occurs check on a type that may be large.
  if (const auto* binder = std::get_if<BinderId>(&syntax_.patterns[id].node))
    program_.binder_types[*binder] = subject;
  else
    require(syntax_.patterns[id].span, pattern(id), {subject, Reason::pattern});
}

TypeId Inference::annotation(AnnotationId id) {
  if (const auto known = annotations_.find(id); known != annotations_.end())
    return known->second;
  const Annotation& written = syntax_.annotations[id];
  TypeId type;
  if (written.left.valid()) {
    const TypeId left = annotation(written.left);
    type = unifier_.compound(written.kind, left, annotation(written.right), written.span);
  } else if (written.kind == TypeKind::unknown) {
    const TypeId unknown = unifier_.unknown(item_level_, written.span);
    type = named_unknowns_.try_emplace(written.unknown, unknown).first->second;
  } else {
    type = program_.types.add({.kind = written.kind, .origin = written.span});
  }
  // A name would hide what the unknowns in its type have become.
  if (written.kind != TypeKind::unknown && program_.types[type].level == ground_level)
    program_.types[type].alias = written.alias;
  return annotations_[id] = type;
}

void Inference::require(Span where, TypeId found, const Expectation& expectation) {
  if (!expectation.type.valid())
    return;
  if (const std::optional<Conflict> conflict = unifier_.unify(expectation.type, found))
    abandon(report_mismatch(program_, where, found, expectation, *conflict, diagnostics_));
}

void Inference::abandon(support::Diagnostic& error) {
  if (comes_from_restriction(error)) {
    error.note("this `print` makes the program strict, and then only a value, such as a `fun`, is "
               "polymorphic; without it the types here would fit",
               syntax_.first_print);
    if (restricted_use_.valid()) {
      const Binder& binder = syntax_.binders[restricted_use_];
      error.note(support::quote(binder.name) + " has only one type, since it is not a value",
                 binder.span);
    }
    error.help("give the definition a parameter: write `let f x = g a x` for `let f = g a`");
  }
  throw support::Abandoned();
}

bool Inference::comes_from_restriction(const support::Diagnostic& error) {
  if (!syntax_.first_print)
    return false;
  if (!unrestricted_errors_) {
    Program lazy = syntax_;
    lazy.first_print.reset();
    pcf::infer(std::move(lazy), unrestricted_errors_.emplace());
  }
  return llvm::none_of(unrestricted_errors_->all(),
                       [&](const support::Diagnostic& other) { return other.span == error.span; });
}

/// If it may, `type` is an arrow afterwards.
bool Inference::may_be_function(TypeId type, Span where) {
  if (program_.types[type].kind == TypeKind::arrow)
    return true;
  const TypeId domain = fresh(where);
  return !unifier_.unify(type, unifier_.compound(TypeKind::arrow, domain, fresh(where), where));
}

/// The value restriction: each instance of a definition is evaluated, which must repeat no output.
bool Inference::generalizes(BindingId id) const {
  return binds_names(id) && (!syntax_.first_print || syntax_.is_value(id));
}

/// As opposed to a tuple pattern.
bool Inference::binds_names(BindingId id) const {
  return syntax_.sole_binder(syntax_.bindings[id].clauses.front().pattern).valid();
}

} // namespace

TypedProgram infer(Program program, support::Diagnostics& diagnostics) {
  TypedProgram typed;
  typed.syntax = std::move(program);
  if (typed.syntax.has_integers)
    typed.types.number_name = "int";
  typed.term_types.resize(typed.syntax.terms.size());
  typed.binder_types.resize(typed.syntax.binders.size());
  Inference inference(typed, diagnostics);
  try {
    for (const Item& item : typed.syntax.items)
      inference.item(item);
  } catch (const support::Rejected&) {
    // The items above a limit keep their types.
  }
  return typed;
}

} // namespace pcfc::pcf
