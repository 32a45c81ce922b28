#include "semantics/load.h"

#include "lrec/builtin.h"
#include "lrec/traverse.h"
#include "support/failure.h"
#include "support/match.h"

namespace pcfc::semantics {
namespace {

class Loader {
public:
  Loader(const lrec::Program& program, std::ostream& out)
      : program_(program), out_(out), levels_(program.variables.size()) {}

  void define(const lrec::Definition& definition, Definitions mode) {
    Term body = load(definition.body, 0);
    if (mode == Definitions::shared && body->form != Form::lambda)
      body = make(Form::cell, {body});
    if (body->definition.empty())
      body->definition = definition.name;
    definitions_.add(body);
  }

  /// `level` variables are bound around the term.
  Term load(lrec::TermId id, std::uint32_t level) {
    const lrec::Node& node = program_.terms[id].node;
    return support::match(
        node, [&](lrec::Use use) { return make(Form::variable, {}, {binder(use.variable)}); },
        [&](lrec::Numeral it) { return numeral(program_.numerals[it.value]); },
        [&](lrec::Reference it) { return definitions_[it.definition]; },
        [&](lrec::Successor) { return construct(Form::successor, node, level); },
        [&](lrec::Lambda) { return construct(Form::lambda, node, level); },
        [&](lrec::Pair) { return construct(Form::pair, node, level); },
        [&](lrec::LetPair) { return construct(Form::let, node, level); },
        [&](lrec::Rec) { return construct(Form::rec, node, level); },
        [&](lrec::Apply) { return application(id, level); },
        [&](lrec::Constant) { return application(id, level); },
        [](support::OneOf<lrec::Copy, lrec::Erase, lrec::Let, lrec::Branch> auto /*derived*/)
            -> Term { support::bug("a derived form reached an engine"); });
  }

private:
  Term construct(Form form, const lrec::Node& node, std::uint32_t level) {
    Binders binders;
    std::uint32_t bound = 0;
    for (const lrec::VariableId variable : lrec::binders(node)) {
      levels_[variable] = level + bound;
      binders.at(bound++) = binder(variable);
    }
    const auto children = lrec::children(node);
    Parts parts;
    for (const lrec::TermId child : children)
      parts.push_back(load(child, child == children.back() ? level + bound : level));
    return make(form, std::move(parts), binders);
  }

  Term application(lrec::TermId id, std::uint32_t level) {
    const lrec::Spine call = lrec::spine(program_, id);
    llvm::ArrayRef<lrec::TermId> arguments = call.arguments;
    Term result;
    if (const auto* constant = program_.as<lrec::Constant>(call.head)) {
      const llvm::ArrayRef<lrec::TermId> taken =
          arguments.take_front(info(constant->builtin).arity);
      result = primitive(*constant, taken, level);
      arguments = arguments.drop_front(taken.size());
    } else {
      result = load(call.head, level);
    }
    for (const lrec::TermId argument : arguments)
      result = apply(result, load(argument, level));
    return result;
  }

  /// `iter`, `mu` or `put`, under an abstraction for each argument that is missing.
  Term primitive(lrec::Constant constant, llvm::ArrayRef<lrec::TermId> arguments,
                 std::uint32_t level) {
    using lrec::Builtin;
    support::ensure(
        llvm::is_contained({Builtin::iter, Builtin::mu, Builtin::put}, constant.builtin),
        "no derived constant reaches an engine");
    constexpr auto names = std::to_array<std::string_view>({"t", "u", "v"});
    const std::size_t arity = info(constant.builtin).arity;
    Parts parts;
    for (const lrec::TermId argument : arguments)
      parts.push_back(load(argument, level + arity - arguments.size()));
    while (parts.size() < arity)
      parts.push_back(make(Form::variable, {}, {Binder{level++, names.at(parts.size())}}));
    Term result = constant.builtin == Builtin::put
                      ? put(program_.formats[constant.format], parts[0], out_)
                      : make(constant.builtin == Builtin::mu ? Form::mu : Form::iter, parts);
    for (; parts.size() > arguments.size(); parts.pop_back())
      result = make(Form::lambda, {result}, parts.back()->binders);
    return result;
  }

  [[nodiscard]] Binder binder(lrec::VariableId variable) const {
    return {levels_[variable], program_.variables[variable].name};
  }

  const lrec::Program& program_;
  std::ostream& out_;
  support::IdVector<lrec::VariableId, std::uint32_t> levels_;
  support::IdVector<lrec::DefinitionId, Term> definitions_;
};

} // namespace

std::vector<Term> load(const lrec::Program& program, Definitions definitions, std::ostream& out) {
  Loader loader(program, out);
  for (const lrec::Definition& definition : program.definitions)
    loader.define(definition, definitions);
  std::vector<Term> results;
  results.reserve(program.results.size());
  for (const lrec::Result& result : program.results)
    results.push_back(loader.load(result.term, 0));
  return results;
}

} // namespace pcfc::semantics
