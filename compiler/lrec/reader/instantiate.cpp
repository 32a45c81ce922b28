#include "lrec/reader/instantiate.h"

#include "lrec/traverse.h"

namespace pcfc::lrec::reader {

class Instantiator::Instance {
public:
  Instance(Instantiator& shared, TypedSyntax& file, Program& program, Resolver resolve)
      : shared_(shared), file_(file), tree_(file.syntax.tree), program_(program),
        resolve_(resolve) {}

  /// Records what each part of the general type stands for in this instance.
  void match(OpenTypeId general, TypeId type) {
    const OpenType open = file_.unifier[general];
    if (open.is_ground || !types_.try_emplace(file_.unifier.find(general), type).second ||
        !open.left.valid())
      return;
    match(open.left, program_.types[type].left);
    match(open.right, program_.types[type].right);
  }

  TermId copy(TermId id) {
    Node node = tree_.terms[id].node;
    const Slots parts = slots(node);
    for (VariableId* binder : parts.binders) {
      const Variable& variable = tree_.variables[*binder];
      const VariableId fresh = program_.variables.add(
          {variable.name, ground(file_.variable_types[*binder]), span(variable.span)});
      *binder = variables_[*binder] = fresh;
    }
    for (TermId* child : parts.children)
      *child = copy(*child);

    const TypeId type = ground(file_.term_types[id]);
    if (auto* use = std::get_if<Use>(&node))
      use->variable = variables_[use->variable];
    else if (auto* reference = std::get_if<Reference>(&node))
      reference->definition = resolve_(reference->definition, type);
    else if (auto* numeral = std::get_if<Numeral>(&node))
      numeral->value = copy(numeral->value);
    return program_.terms.add({node, type, span(tree_.terms[id].span)});
  }

private:
  NumeralId copy(NumeralId numeral) {
    NumeralId& known = shared_.numerals_[numeral];
    if (!known.valid())
      known = program_.numerals.add(tree_.numerals[numeral]);
    return known;
  }

  TypeId ground(OpenTypeId id) {
    id = file_.unifier.find(id);
    const OpenType open = file_.unifier[id];
    auto& table = open.is_ground ? shared_.ground_types_ : types_;
    if (const auto known = table.find(id); known != table.end())
      return known->second;
    if (!open.left.valid())
      return Types::number;
    const TypeId left = ground(open.left);
    const TypeId right = ground(open.right);
    return table[id] = open.kind == TypeKind::arrow ? program_.types.arrow(left, right)
                                                    : program_.types.tensor(left, right);
  }

  [[nodiscard]] support::Span span(support::Span written) const {
    return shared_.spans_ == Spans::keep ? written : support::Span();
  }

  Instantiator& shared_;
  TypedSyntax& file_;
  const Program& tree_;
  Program& program_;
  Resolver resolve_;
  llvm::DenseMap<OpenTypeId, TypeId> types_;
  llvm::DenseMap<VariableId, VariableId> variables_;
};

TermId Instantiator::instantiate(TypedSyntax& file, TermId body, TypeId type, Program& program,
                                 Resolver resolve) {
  Instance instance(*this, file, program, resolve);
  if (type.valid())
    instance.match(file.term_types[body], type);
  return instance.copy(body);
}

} // namespace pcfc::lrec::reader
