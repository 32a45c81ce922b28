// Converts L_rec to the plain form, because rewriting around explicit copies is awkward.
#include "plain/convert/convert.h"

#include "lrec/traverse.h"
#include "plain/convert/flatness.h"
#include "plain/convert/meanings.h"
#include "plain/convert/recursive_group.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/Twine.h>
#include <llvm/Support/SaveAndRestore.h>

#include <algorithm>
#include <utility>

namespace pcfc::plain {
namespace {

using lrec::TermId;
using support::Span;
using Arguments = llvm::ArrayRef<TermId>;

/// After lambda lifting, a function that calls a local function by name captures all that the
/// callee captures, so a chain of n such calls can need n² parameters. A function that starts a
/// longer chain than this is bound by a `let` as a closure, and callers capture only the closure.
constexpr unsigned longest_capture_chain = 8;

/// Translates terms to expressions. The functions that it makes have free locals until lift runs.
class Reader {
public:
  Reader(const lrec::Program& source, Program& program, Numbers numbers)
      : source_(source), program_(program), meanings_(program, numbers),
        variables_(source.variables.size()), definitions_(source.definitions.size()) {}

  void read_definition(lrec::DefinitionId id) {
    const lrec::Definition& definition = source_.definitions[id];
    owner_ = program_.label(definition.name, definition.span);
    const Expr* const body = read_named(definition.body, owner_);
    definitions_[id] = is_static(body)
                           ? body
                           : program_.make(Call{program_.functions.add({owner_, {}, body}), {}});
  }

  Result read_result(const lrec::Result& result, bool takes_arguments) {
    const Span span = source_.terms[result.term].span;
    owner_ = {"result", span};
    Function entry{.label = owner_};
    if (takes_arguments)
      for (std::size_t left = source_.types.scalar_parameters(result.annotation).size();
           left-- > 0;)
        entry.parameters.push_back(program_.add_local({"argument", span}));
    entry.body = program_.apply(read(result.term), program_.uses(entry.parameters), span);
    return {program_.functions.add(entry), result.annotation};
  }

private:
  /// Reads `term arguments…`. The arguments move inside binders, so that (\x. b) a becomes a `let`.
  const Expr* read(TermId term, Arguments arguments = {}) {
    return std::visit([&](const auto& node) { return read_node(node, term, arguments); },
                      source_.terms[term].node);
  }

  [[nodiscard]] Span span_of(TermId term) const { return source_.terms[term].span; }

  ExprVector read_all(Arguments terms) {
    ExprVector exprs;
    for (const TermId term : terms)
      exprs.push_back(read(term));
    return exprs;
  }

  const Expr* applied(const Expr* function, TermId term, Arguments arguments) {
    return program_.apply(function, read_all(arguments), span_of(term));
  }

  const Expr* read_node(lrec::Use use, TermId term, Arguments arguments) {
    const Expr* const meaning = variables_[use.variable];
    if (const auto* const call = meaning->as<Call>())
      chain_ = std::max(chain_, chains_.lookup(call->callee));
    return applied(at(meaning, term), term, arguments);
  }

  const Expr* read_node(lrec::Reference reference, TermId term, Arguments arguments) {
    return applied(at(definitions_[reference.definition], term), term, arguments);
  }

  /// `meaning`, the expression that a name stands for, with the source position of the use `term`.
  const Expr* at(const Expr* meaning, TermId term) {
    return meaning->is_atom() ? program_.make(meaning->node, span_of(term)) : meaning;
  }

  const Expr* read_node(lrec::Numeral numeral, TermId term, Arguments /*none*/) {
    return program_.number(source_.numerals[numeral.value], span_of(term));
  }

  const Expr* read_node(lrec::Successor successor, TermId term, Arguments /*none*/) {
    return meanings_.successor(read(successor.operand), span_of(term));
  }

  const Expr* read_node(lrec::Lambda lambda, TermId term, Arguments arguments) {
    if (arguments.empty())
      return read_function(term, anonymous(term));
    return bind({lambda.parameter}, arguments.front(), lambda.body, arguments.drop_front());
  }

  const Expr* read_node(lrec::Apply /*apply*/, TermId term, Arguments arguments) {
    lrec::Spine parts = spine(source_, term);
    parts.arguments.append(arguments.begin(), arguments.end());
    if (const auto* const constant = source_.as<lrec::Constant>(parts.head))
      return read_builtin(*constant, parts.head, parts.arguments, span_of(term));
    return read(parts.head, parts.arguments);
  }

  const Expr* read_node(lrec::Pair pair, TermId term, Arguments /*none*/) {
    return program_.make(Pair{read(pair.first), read(pair.second)}, span_of(term));
  }

  const Expr* read_node(lrec::LetPair split, TermId term, Arguments arguments) {
    const Expr* const subject = read(split.subject);
    if (groups_.contains(subject)) {
      name_member(split.first, subject->as<Pair>()->first);
      name_member(split.second, subject->as<Pair>()->second);
      return read(split.body, arguments);
    }
    const LocalId first = declare(split.first);
    const LocalId second = declare(split.second);
    return program_.make(Split{first, second, subject, read(split.body, arguments)}, span_of(term));
  }

  void name_member(lrec::VariableId name, const Expr* member) {
    variables_[name] = member;
    const auto* const call = member->as<Call>();
    if (call != nullptr && program_.functions[call->callee].body == nullptr)
      program_.functions[call->callee].label = label_of(name);
  }

  const Expr* read_node(lrec::Rec rec, TermId term, Arguments arguments) {
    if (!is_bounded(source_, rec)) {
      const ExprVector parts = read_all({rec.counter, rec.base, rec.step, rec.update});
      return applied(meanings_.recursor(parts, span_of(term)), term, arguments);
    }
    const TermId count = source_.as<lrec::Pair>(unfold(source_, rec.counter))->first;
    const ExprVector parts = read_all({count, rec.base, rec.step});
    return applied(meanings_.constant({Builtin::iter}, {}, parts, span_of(term)), term, arguments);
  }

  const Expr* read_node(lrec::Constant constant, TermId term, Arguments arguments) {
    return read_builtin(constant, term, arguments, span_of(term));
  }

  const Expr* read_node(lrec::Copy copy, TermId /*term*/, Arguments arguments) {
    return bind({copy.first, copy.second}, copy.subject, copy.body, arguments);
  }

  const Expr* read_node(lrec::Erase erase, TermId /*term*/, Arguments arguments) {
    return read(erase.body, arguments);
  }

  const Expr* read_node(lrec::Let let, TermId /*term*/, Arguments arguments) {
    return bind({let.variable}, let.value, let.body, arguments);
  }

  const Expr* read_node(lrec::Branch branch, TermId term, Arguments arguments) {
    const If node{read(branch.test), read(branch.zero), read(branch.positive)};
    return applied(program_.make(node, span_of(term)), term, arguments);
  }

  const Expr* read_builtin(lrec::Constant constant, TermId head, Arguments arguments, Span span) {
    const Builtin builtin = constant.builtin;
    if (builtin == Builtin::fixpoint && !arguments.empty())
      if (const Expr* const fixed_point = read_fixed_point(arguments.front()))
        return applied(fixed_point, head, arguments.drop_front());

    // `evaluate v (\x. b)` is `let !x = v in b`, so the λ need not become a function.
    if (builtin == Builtin::evaluate && arguments.size() > 1)
      if (const auto* const scope = source_.as<lrec::Lambda>(arguments[1])) {
        const Expr* const value = read(arguments[0]);
        const LocalId local = declare(scope->parameter);
        return meanings_.strict_let(local, value, read(scope->body, arguments.drop_front(2)), span);
      }
    const ExprVector operands = read_all(arguments);
    if (!operands.empty() && groups_.contains(operands.front())) {
      const Pair group = *operands.front()->as<Pair>();
      if (builtin == Builtin::unpack)
        return operands.front();
      if (builtin == Builtin::fst || builtin == Builtin::snd)
        return program_.apply(builtin == Builtin::fst ? group.first : group.second,
                              Exprs(operands).drop_front(), span);
    }
    return meanings_.constant(constant, source_.type_of(head), operands, span);
  }

  /// Reads `Y functional` as ⊥ or as directly recursive functions. Null if it is neither.
  const Expr* read_fixed_point(TermId functional) {
    const auto* const lambda = source_.as<lrec::Lambda>(functional);
    if (lambda != nullptr && source_.as<lrec::Use>(lambda->body) != nullptr)
      return program_.make(Diverge{}, span_of(functional));
    const std::optional<TermId> members = find_recursive_group(source_, functional);
    if (!members)
      return nullptr;
    const Expr* const group = declare_members(*members, label_of(lambda->parameter));
    variables_[lambda->parameter] = group;
    // Reading the functional gives the declared members their bodies.
    read(lambda->body);
    return group;
  }

  const Expr* declare_members(TermId term, Label label) {
    term = skip_bookkeeping(source_, term);
    if (source_.as<lrec::Numeral>(term) != nullptr)
      return read(term);
    if (const auto* const pair = source_.as<lrec::Pair>(term)) {
      const Pair node{declare_members(pair->first, label), declare_members(pair->second, label)};
      return *groups_.insert(program_.make(node, span_of(term))).first;
    }
    const FunctionId function = declare_function(term, label);
    members_[term] = function;
    return program_.make(Call{function, {}}, span_of(term));
  }

  /// Nested λs make one function.
  FunctionId declare_function(TermId term, Label label) {
    Function function{.label = label};
    while (const auto* const lambda = source_.as<lrec::Lambda>(skip_bookkeeping(source_, term))) {
      function.parameters.push_back(declare(lambda->parameter));
      term = lambda->body;
    }
    return program_.functions.add(function);
  }

  const Expr* read_function(TermId term, Label label) {
    const FunctionId member = members_.lookup(term);
    const FunctionId function = member.valid() ? member : declare_function(term, label);
    const llvm::SaveAndRestore outer_owner(owner_, program_.functions[function].label);
    const unsigned outer_chain = std::exchange(chain_, 0);

    // Step past the λs, and the copies and erasures between them.
    TermId body = term;
    for (std::size_t left = program_.arity(function); left > 0;) {
      if (const auto* const copy = source_.as<lrec::Copy>(body))
        variables_[copy->first] = variables_[copy->second] = read(copy->subject);
      left -= source_.as<lrec::Lambda>(body) != nullptr ? 1 : 0;
      body = lrec::children(source_.terms[body].node).back();
    }
    const Expr* const expr = read(body);
    program_.functions[function].body = expr;
    chains_[function] = chain_ + 1;
    chain_ = std::max(chain_, outer_chain);
    return program_.make(Call{function, {}}, span_of(term));
  }

  /// Reads `term`. If `term` is a λ, its function is named `label`.
  const Expr* read_named(TermId term, Label label) {
    return source_.as<lrec::Lambda>(term) != nullptr ? read_function(term, label) : read(term);
  }

  const Expr* bind(llvm::ArrayRef<lrec::VariableId> names, TermId value, TermId body,
                   Arguments arguments) {
    const Expr* const meaning = read_named(value, label_of(names.front()));
    const bool is_long_chain = source_.as<lrec::Use>(value) == nullptr && meaning->is<Call>() &&
                               chains_.lookup(meaning->as<Call>()->callee) > longest_capture_chain;
    if (is_static(meaning) && !is_long_chain) {
      for (const lrec::VariableId name : names)
        variables_[name] = meaning;
      return read(body, arguments);
    }
    const LocalId local = declare(names.front());
    variables_[names.back()] = variables_[names.front()];
    return program_.make(Let{local, meaning, read(body, arguments)}, span_of(value));
  }

  /// Whether `expr` can replace every use of a variable at no cost, so that no `let` is needed.
  [[nodiscard]] bool is_static(const Expr* expr) const {
    return expr->is_atom() || groups_.contains(expr);
  }

  Label anonymous(TermId term) {
    constexpr llvm::StringRef suffix = "_fun";
    return program_.label((owner_.name + (owner_.name.ends_with(suffix) ? "" : suffix)).str(),
                          span_of(term));
  }

  Label label_of(lrec::VariableId variable) {
    return program_.label(source_.variables[variable].name, source_.variables[variable].span);
  }

  LocalId declare(lrec::VariableId variable) {
    const LocalId local = program_.add_local(label_of(variable));
    variables_[variable] = program_.use(local);
    return local;
  }

  const lrec::Program& source_;
  Program& program_;
  Meanings meanings_;
  /// What each variable and definition stands for: an atom, or a tuple in `groups_`.
  support::IdVector<lrec::VariableId, const Expr*> variables_;
  support::IdVector<lrec::DefinitionId, const Expr*> definitions_;
  /// Tuples of mutually recursive functions. Their projections are resolved at compile time.
  llvm::DenseSet<const Expr*> groups_;
  llvm::DenseMap<TermId, FunctionId> members_;
  /// The length of the longest chain of calls by name from each function (see
  /// longest_capture_chain), and the greatest such length among the current function's callees.
  llvm::DenseMap<FunctionId, unsigned> chains_;
  unsigned chain_ = 0;
  /// The function or definition that is being read.
  Label owner_;
};

} // namespace

Program read_back(const lrec::Program& source) {
  Program program;
  program.types = source.types;
  program.formats = source.formats;
  program.results.resize(source.results.size());
  const std::vector<Numbers> numbers = numbers_of_results(source);
  // A definition is read once for each kind, so that one lazy result does not slow the others.
  for (const Numbers kind : {Numbers::flat, Numbers::lazy}) {
    if (!llvm::is_contained(numbers, kind))
      continue;
    Reader reader(source, program, kind);
    const auto reached = definitions_reached(source, numbers, kind);
    for (const lrec::DefinitionId definition : source.definitions.ids())
      if (reached[definition])
        reader.read_definition(definition);
    for (std::size_t index = 0; index < numbers.size(); ++index)
      if (numbers[index] == kind)
        program.results[index] =
            reader.read_result(source.results[index], index + 1 == numbers.size());
  }
  program.has_strict_lets &= !llvm::is_contained(numbers, Numbers::lazy);
  lift(program);
  return program;
}

} // namespace pcfc::plain
