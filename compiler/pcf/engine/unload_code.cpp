// Copies the program's terms, with each variable replaced by what it stands for.
#include "pcf/engine/term_builder.h"
#include "support/match.h"
#include "support/scanner.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::pcf {
namespace {

/// `function` as `head test zero`, if it has that form.
struct TwoArguments {
  TermId head;
  TermId test;
  TermId zero;
};
std::optional<TwoArguments> two_arguments(const Program& program, TermId function) {
  const auto* outer = program.as<Apply>(program.without_annotations(function));
  const auto* inner =
      outer != nullptr ? program.as<Apply>(program.without_annotations(outer->function)) : nullptr;
  if (inner == nullptr)
    return std::nullopt;
  return {{program.without_annotations(inner->function), inner->argument, outer->argument}};
}

} // namespace

TermId TermBuilder::copy(const Code& code, TermId first) {
  Meanings meanings{code.environment};
  return copy(code.term, meanings, first);
}

/// The parts are copied from left to right, so an excerpt is cut only at its end.
TermId TermBuilder::copy(TermId term, Meanings& meanings, TermId first) {
  if (is_cut())
    return verbatim("…");
  const auto part = [&](TermId child) { return copy(child, meanings); };
  const auto first_part = [&](TermId child) { return first.valid() ? first : part(child); };
  return support::match(
      source_.terms[term].node,
      [](Unresolved) -> TermId { support::bug("a name was left unresolved"); },
      [&](Variable it) { return copy_variable(it.binder, meanings); },
      [&](Number it) { return tree_.add_number(source_.numerals[it.value]); },
      [&](Constant) { return copy_constant(term); },
      [&](Function it) {
        const TermId function = tree_.add(Function{copy(it.parameter, meanings), part(it.body)});
        const bool has_keyword =
            source_.terms[term].span.begin < source_.patterns[it.parameter].span.begin;
        if (has_keyword && top_level_.rules == support::Rules::textbook)
          emphasis_.apart.insert(function);
        return function;
      },
      [&](Apply it) {
        const auto call = two_arguments(source_, it.function);
        const TermId function = part(it.function);
        return apply(function, part(it.argument),
                     call && source_.as<Constant>(call->head) != nullptr);
      },
      [&](Pair it) { return tree_.add(Pair{first_part(it.first), part(it.second)}); },
      [&](Binary it) { return copy_binary(it, first_part(it.left), meanings); },
      [&](If it) {
        return tree_.add(If{it.on_number, as_test(first_part(it.test)), part(it.consequent),
                            part(it.alternative)});
      },
      [&](Recursor it) {
        return tree_.add(Recursor{first_part(it.count), part(it.zero),
                                  copy(it.predecessor, meanings), copy(it.result, meanings),
                                  part(it.positive)});
      },
      [&](Let it) { return tree_.add(Let{copy(it.binding, meanings), part(it.body)}); },
      [&](Annotated it) {
        return keeps(it.type) ? tree_.add(Annotated{part(it.term), copy(it.type)}) : part(it.term);
      });
}

TermId TermBuilder::copy_variable(BinderId binder, Meanings& meanings) {
  const Binder& written = source_.binders[binder];
  if (const BinderId copied = meanings.copied.lookup(binder); copied.valid()) {
    const TermId variable = tree_.add(Variable{copied});
    const bool is_delayed = written.binding.valid() && written.binding == meanings.delayed;
    return is_delayed ? apply(variable, tree_.add_number(0)) : variable;
  }
  if (const ThunkRef matched = meanings.matched.lookup(binder))
    return read(matched, written.name);
  if (const Environment& scope = find_scope(source_, meanings.environment, binder))
    return scope->thunk ? read(scope->thunk, written.name) : read(Unrolling{binder, scope});
  if (const ThunkRef& hidden = top_level_.thunks[binder]; hidden && !top_level_.is_visible(binder))
    return read(hidden, written.name);
  return tree_.add(Variable{new_binder(written.name)});
}

/// A sum that is put in for `n` in `n + n` stays recognisable, as in `(1 + 2) + (1 + 2)`.
TermId TermBuilder::copy_binary(Binary binary, TermId left, Meanings& meanings) {
  left = as_test(left);
  const auto* inner = tree_.as<Binary>(left);
  if (!most_nodes_ && inner != nullptr && source_.as<Binary>(binary.left) == nullptr &&
      precedence_of(inner->op) == precedence_of(binary.op))
    emphasis_.bracketed.insert(left);
  return tree_.add(Binary{binary.op, left, as_test(copy(binary.right, meanings))});
}

/// The context that made an `iszero` give a boolean may be reduced away, so it gets an annotation.
TermId TermBuilder::copy_constant(TermId term) {
  const Constant node = *source_.as<Constant>(term);
  const TypedProgram& typed = top_level_.program;
  if (node.primitive != Primitive::iszero ||
      typed.types[typed.types[typed.term_types[term]].right].kind != TypeKind::boolean)
    return constant(node);
  if (most_nodes_)
    return constant(node);
  const AnnotationId type =
      tree_.annotations.add({TypeKind::arrow, tree_.annotations.add({TypeKind::nat}),
                             tree_.annotations.add({TypeKind::boolean})});
  return *predicates_.insert(tree_.add(Annotated{constant(node), type})).first;
}

BindingId TermBuilder::copy(BindingId id, Meanings& meanings) {
  Binding binding = source_.bindings[id];
  for (Clause& clause : binding.clauses)
    clause.pattern = id == meanings.delayed
                         ? tree_.add_pattern(copy(source_.sole_binder(clause.pattern), meanings))
                         : copy(clause.pattern, meanings);
  for (Clause& clause : binding.clauses) {
    clause.value = copy(clause.value, meanings);
    if (id == meanings.delayed)
      clause.value = tree_.add(Function{tree_.add_pattern(new_binder("_")), clause.value});
  }
  // Strict evaluation runs a tuple's value once, but would run it again for each written
  // projection.
  if (top_level_.is_strict() && id != meanings.delayed) {
    std::vector<Clause> clauses;
    for (std::size_t next = 0; next < binding.clauses.size();) {
      const TermId value = binding.clauses[next].value;
      clauses.push_back({restore_tuple(source_.bindings[id], binding, next), value});
    }
    binding.clauses = std::move(clauses);
  }
  return tree_.add_binding(std::move(binding));
}

/// The pattern that the parser has split into clause `next` and the projections after it. Moves
/// `next` past them.
PatternId TermBuilder::restore_tuple(const Binding& written, const Binding& copied,
                                     std::size_t& next) {
  const std::size_t own = next++;
  if (next == written.clauses.size() || !written.clauses[next].is_projection)
    return copied.clauses[own].pattern;
  const TermId whole =
      source_.as<Apply>(source_.without_annotations(written.clauses[next].value))->argument;
  if (source_.as<Variable>(whole)->binder != source_.sole_binder(written.clauses[own].pattern))
    return copied.clauses[own].pattern;
  return tree_.patterns.add(
      {PairPattern{restore_tuple(written, copied, next), restore_tuple(written, copied, next)},
       {}});
}

PatternId TermBuilder::copy(PatternId pattern, Meanings& meanings) {
  return support::match(
      source_.patterns[pattern].node,
      [&](BinderId binder) { return tree_.add_pattern(copy(binder, meanings)); },
      [&](PairPattern it) {
        return tree_.patterns.add(
            {PairPattern{copy(it.first, meanings), copy(it.second, meanings)}, {}});
      },
      [&](AnnotatedPattern it) {
        const PatternId inner = copy(it.pattern, meanings);
        return keeps(it.type) ? tree_.patterns.add({AnnotatedPattern{inner, copy(it.type)}, {}})
                              : inner;
      });
}

BinderId TermBuilder::copy(BinderId binder, Meanings& meanings) {
  return binder.valid() ? meanings.copied[binder] = new_binder(source_.binders[binder].name)
                        : binder;
}

AnnotationId TermBuilder::copy(AnnotationId id) {
  Annotation type = source_.annotations[id];
  if (is_cut())
    return tree_.annotations.add({});
  if (type.unknown.valid())
    type.unknown = tree_.names.add(source_.names[type.unknown]);
  if (type.left.valid()) {
    type.left = copy(type.left);
    type.right = copy(type.right);
  }
  return tree_.annotations.add(type);
}

/// `'a` is one type throughout an item, but two copies of a polymorphic term may differ in it.
bool TermBuilder::keeps(AnnotationId id) const {
  const Annotation& type = source_.annotations[id];
  return most_nodes_ || (type.kind != TypeKind::unknown &&
                         (!type.left.valid() || (keeps(type.left) && keeps(type.right))));
}

/// None if the constant's usual name means it.
std::optional<std::string> TermBuilder::other_spelling(Constant node) const {
  if (node.spelling.valid() && !top_level_.names.contains(source_.names[node.spelling]))
    return source_.names[node.spelling];
  std::string name(spelling_of(node.primitive));
  if (!top_level_.names.contains(name))
    return std::nullopt;
  if (node.primitive == Primitive::fix)
    return "(fix)";
  while (top_level_.names.contains(name))
    name += '\'';
  return name;
}

TermId TermBuilder::constant(Constant node) {
  const std::optional<std::string> spelling = other_spelling(node);
  // As a free variable, another name is kept from capture.
  TermId term =
      spelling ? tree_.add(Variable{new_binder(*spelling)}) : tree_.add(Constant{node.primitive});
  if (node.text.valid())
    term = tree_.add(Apply{term, verbatim(support::string_literal(source_.names[node.text]))});
  if (node.primitive == Primitive::cond)
    conds_.insert(term);
  return term;
}

TermId TermBuilder::apply(TermId function, TermId argument, bool is_written_cond) {
  if (predicates_.contains(function))
    return tree_.add(Annotated{tree_.add(Apply{tree_.without_annotations(function), argument}),
                               tree_.annotations.add({TypeKind::boolean})});
  const auto call = two_arguments(tree_, function);
  // Strict evaluation leaves a branch alone only if `cond` is written with its three arguments.
  if (call && conds_.contains(call->head) && top_level_.is_strict() && !is_written_cond &&
      !(tree_.is_value(call->zero) && tree_.is_value(argument)))
    tree_.terms[call->head].node =
        Unresolved{tree_.names.add("(fun t a b -> ifz t then a else b)")};
  return tree_.add(Apply{function, argument});
}

/// A test or an operand has a known type, and needs no annotation.
TermId TermBuilder::as_test(TermId term) {
  return most_nodes_ ? term : tree_.without_annotations(term);
}

TermId TermBuilder::verbatim(std::string_view text) {
  return tree_.add(Unresolved{tree_.names.add(std::string(text))});
}

BinderId TermBuilder::new_binder(std::string_view name) {
  return tree_.binders.add({std::string(name), {}});
}

} // namespace pcfc::pcf
