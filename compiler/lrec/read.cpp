#include "lrec/read.h"

#include "lrec/print.h"
#include "lrec/reader/instantiate.h"
#include "support/limits.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace pcfc::lrec {
namespace {

using reader::AnnotationId;
using reader::Item;
namespace limits = support::limits;

constexpr std::size_t longest_signature = 2000;
/// Instances within the limits must not exhaust memory together.
constexpr std::size_t most_types = 8 * limits::type_nodes;

/// Instantiates the items from last to first. When a definition is reached, all the types that it
/// is used at are known, so a long chain of definitions needs no recursion.
class Monomorphizer {
public:
  Monomorphizer(reader::TypedSyntax& file, support::Diagnostics& diagnostics)
      : file_(file), tree_(file.syntax.tree), diagnostics_(diagnostics),
        instances_(tree_.definitions.size()) {}

  Program run(llvm::function_ref<TypeId(Types&)> last_type) {
    const std::vector<Item>& items = file_.syntax.items;
    const bool has_result =
        std::ranges::any_of(items, [](const Item& item) { return !item.definition.valid(); });
    TypeId chosen = last_type ? last_type(program_.types) : TypeId();
    if (!has_result)
      demand(items.back().definition, chosen);
    for (const Item& item : llvm::reverse(items))
      if (item.definition.valid())
        add_instances(item.definition);
      else
        add_result(instantiate(item.body, std::exchange(chosen, {})), item.annotation);
    if (!has_result) {
      const DefinitionId last = instances_[items.back().definition].front();
      add_result(program_.add(Reference{last}, program_.definitions[last].span),
                 items.back().annotation);
    }
    std::ranges::reverse(program_.results);
    sort_definitions();
    program_.formats = tree_.formats;
    return std::move(program_);
  }

private:
  void add_instances(DefinitionId written) {
    if (instances_[written].empty())
      demand(written, {});
    for (const DefinitionId instance : instances_[written]) {
      const TermId body = instantiate(tree_.definitions[written].body, types_[instance]);
      program_.definitions[instance].body = body;
    }
  }

  DefinitionId demand(DefinitionId written, TypeId type) {
    DefinitionId& instance = known_[{written, type}];
    if (instance.valid())
      return instance;
    const Definition& definition = tree_.definitions[written];
    if (!instances_[written].empty() && ++further_instances_ >= limits::instances)
      diagnostics_.reject(definition.span,
                          fmt::format("the polymorphic definitions need more than the limit of {} "
                                      "instances",
                                      support::with_commas(limits::instances)));
    instance = program_.definitions.add({definition.name, {}, definition.span});
    types_.add(type);
    instances_[written].push_back(instance);
    return instance;
  }

  TermId instantiate(TermId body, TypeId type) {
    const TermId copy = instantiator_.instantiate(
        file_, body, type, program_,
        [&](DefinitionId written, TypeId at) { return demand(written, at); });
    if (program_.types.size() > most_types)
      reader::reject_large_type(tree_.terms[body].span, diagnostics_);
    if (program_.terms.size() > tree_.terms.size() + limits::pure_nodes)
      diagnostics_.reject(tree_.terms[body].span,
                          fmt::format("the instances of the polymorphic definitions have more than "
                                      "the limit of {} nodes",
                                      support::with_commas(limits::pure_nodes)));
    return copy;
  }

  void add_result(TermId term, AnnotationId annotation) {
    program_.results.push_back({term, annotate(program_.type_of(term), annotation)});
  }

  /// The type, with Bool and Int where the annotation has them.
  TypeId annotate(TypeId type, AnnotationId id) {
    if (!id.valid())
      return type;
    const reader::Annotation& annotation = file_.syntax.annotations[id];
    switch (annotation.kind) {
    case TypeKind::number: return type;
    case TypeKind::boolean: return Types::boolean;
    case TypeKind::integer: return Types::integer;
    case TypeKind::unit: return Types::unit;
    default: break;
    }
    // The types of JSON share their parts.
    if (const TypeId known = annotated_.lookup({type, id}); known.valid())
      return known;
    const TypeId left = annotate(program_.types[type].left, annotation.left);
    const TypeId right = annotate(program_.types[type].right, annotation.right);
    return annotated_[{type, id}] = annotation.kind == TypeKind::arrow
                                        ? program_.types.arrow(left, right)
                                        : program_.types.tensor(left, right);
  }

  /// Puts the instances in the order of their definitions in the file.
  void sort_definitions() {
    support::IdVector<DefinitionId, Definition> sorted;
    support::IdVector<DefinitionId, DefinitionId> moved(program_.definitions.size());
    for (const auto& instances : instances_)
      for (const DefinitionId instance : instances)
        moved[instance] = sorted.add(std::move(program_.definitions[instance]));
    program_.definitions = std::move(sorted);
    for (Term& term : program_.terms)
      if (auto* reference = std::get_if<Reference>(&term.node))
        reference->definition = moved[reference->definition];
  }

  reader::TypedSyntax& file_;
  const Program& tree_;
  support::Diagnostics& diagnostics_;
  reader::Instantiator instantiator_{reader::Instantiator::Spans::keep};
  Program program_;
  /// The instances of each definition of the file, and the type of each instance.
  support::IdVector<DefinitionId, std::vector<DefinitionId>> instances_;
  support::IdVector<DefinitionId, TypeId> types_;
  llvm::DenseMap<std::pair<DefinitionId, TypeId>, DefinitionId> known_;
  llvm::DenseMap<std::pair<TypeId, AnnotationId>, TypeId> annotated_;
  /// Those beyond the first of each definition.
  std::size_t further_instances_ = 0;
};

std::vector<Signature> signatures(reader::TypedSyntax& file, const Program& program) {
  std::vector<Signature> all;
  auto result = program.results.begin();
  for (const Item& item : file.syntax.items) {
    reader::Unifier::UnknownNames names;
    if (item.definition.valid())
      all.push_back({file.syntax.tree.definitions[item.definition].name,
                     file.unifier.show(file.term_types[item.body], names, longest_signature)});
    else
      all.push_back({"", print_type(program.types, (result++)->annotation, longest_signature)});
  }
  return all;
}

} // namespace

Reading read(const support::SourceFile& source, support::Diagnostics& diagnostics,
             llvm::function_ref<TypeId(Types&)> last_type) {
  reader::TypedSyntax file = reader::check(source, diagnostics);
  diagnostics.reject_if_errors();
  Program program = Monomorphizer(file, diagnostics).run(last_type);
  std::vector<Signature> types = signatures(file, program);
  return {std::move(program), std::move(types)};
}

} // namespace pcfc::lrec
