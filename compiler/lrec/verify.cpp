// The check that every stage's L_rec must pass.
#include "lrec/program.h"

#include "lrec/builtin.h"
#include "lrec/print.h"
#include "support/failure.h"
#include "support/match.h"

#include <fmt/format.h>
#include <llvm/ADT/DenseSet.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::lrec {
namespace {

class Verifier {
public:
  explicit Verifier(const Program& program)
      : program_(program), types_(program.types), states_(program.variables.size()),
        visited_(program.terms.size()), is_plain_(program.types.size()) {
    // A type's parts come before it in the table.
    for (std::uint32_t index = 0; index < types_.size(); ++index) {
      const Type type = types_[TypeId{index}];
      is_plain_[TypeId{index}] = type.left.valid() ? is_plain_[type.left] && is_plain_[type.right]
                                                   : type.kind == TypeKind::number;
    }
  }

  void run() {
    for (const Definition& definition : program_.definitions) {
      place_ = fmt::format("the definition `{}`", definition.name);
      check(definition.body);
      ++visible_definitions_;
    }
    place_ = "a result";
    for (const Result& result : program_.results) {
      const TypeId type = check(result.term);
      if (!result.annotation.valid() || !annotates(result.annotation, type))
        fail("its annotation is not its type");
    }
  }

private:
  enum class State : std::uint8_t { unbound, available, used, ended };

  [[noreturn]] void fail(std::string_view problem) const {
    support::bug(fmt::format("invalid L_rec in {}: {}", place_, problem));
  }
  [[noreturn]] void fail(VariableId variable, std::string_view problem) const {
    fail(fmt::format("the variable `{}` (#{}) {}", program_.variables[variable].name,
                     variable.index, problem));
  }

  void expect(TypeId found, TypeId expected, std::string_view what) const {
    if (found != expected)
      fail(fmt::format("{} has type {}, not {}", what, print_type(types_, found),
                       print_type(types_, expected)));
  }

  Type expect(TypeId found, TypeKind kind, std::string_view what) const {
    if (types_[found].kind != kind)
      fail(fmt::format("{} has type {}", what, print_type(types_, found)));
    return types_[found];
  }

  void expect_parts(TypeId found, TypeKind kind, TypeId left, TypeId right,
                    std::string_view what) const {
    const Type type = expect(found, kind, what);
    if (type.left != left || type.right != right)
      fail(fmt::format("{} has type {}, but its parts should be {} and {}", what,
                       print_type(types_, found), print_type(types_, left),
                       print_type(types_, right)));
  }

  TypeId check(TermId id) {
    if (id.index >= program_.terms.size())
      fail("a term is missing");
    if (visited_[id])
      fail("a term has two parents");
    visited_[id] = true;
    const Term& term = program_.terms[id];
    if (term.type.index >= types_.size() || !is_plain_[term.type])
      fail("a term's type is missing, or has Bool or Int in it");
    std::visit([&](auto node) { check(node, term.type); }, term.node);
    return term.type;
  }

  void check(Use use, TypeId type) {
    if (states_[use.variable] != State::available)
      fail(use.variable,
           states_[use.variable] == State::used ? "is used twice" : "is not in scope");
    states_[use.variable] = State::used;
    uses_.push_back(use.variable);
    expect(type, program_.variables[use.variable].type, "a variable's use");
  }

  void check(Numeral numeral, TypeId type) const {
    if (numeral.value.index >= program_.numerals.size() || program_.numerals[numeral.value] < 0)
      fail("a numeral is missing or negative");
    expect(type, Types::number, "a numeral");
  }

  void check(Successor successor, TypeId type) {
    expect(check(successor.operand), Types::number, "the operand of S");
    expect(type, Types::number, "a successor");
  }

  void check(Lambda lambda, TypeId type) {
    expect_parts(type, TypeKind::arrow, type_of(lambda.parameter),
                 check_scope({lambda.parameter}, lambda.body), "an abstraction");
  }

  void check(Apply apply, TypeId type) {
    const Type function = expect(check(apply.function), TypeKind::arrow, "an applied term");
    expect(check(apply.argument), function.left, "an argument");
    expect(type, function.right, "an application");
  }

  void check(Pair pair, TypeId type) {
    const TypeId first = check(pair.first);
    expect_parts(type, TypeKind::tensor, first, check(pair.second), "a pair");
  }

  void check(LetPair let, TypeId type) {
    expect_parts(check(let.subject), TypeKind::tensor, type_of(let.first), type_of(let.second),
                 "the subject of a let");
    expect(check_scope({let.first, let.second}, let.body), type, "the body of a let");
  }

  void check(Rec rec, TypeId type) {
    const TypeId counter = check(rec.counter);
    expect_parts(counter, TypeKind::tensor, Types::number, Types::number, "a recursor's counter");
    expect(check(rec.base), type, "a recursor's base");
    expect_parts(check(rec.step), TypeKind::arrow, type, type, "a recursor's step");
    expect_parts(check(rec.update), TypeKind::arrow, counter, counter, "a recursor's update");
  }

  void check(Reference reference, TypeId type) const {
    if (reference.definition.index >= visible_definitions_)
      fail("a reference is not to an earlier definition");
    expect(type, program_.type_of(program_.definitions[reference.definition].body), "a reference");
  }

  void check(Constant constant, TypeId type) const {
    if (constant.builtin == Builtin::put && constant.format.index >= program_.formats.size())
      fail("a `put` has no text");
    std::array<TypeId, Scheme::most_unknowns> unknowns;
    if (!is_instance(scheme_of(constant.builtin), type, unknowns))
      fail(fmt::format("`{}` has type {}", info(constant.builtin).name, print_type(types_, type)));
  }

  void check(Copy copy, TypeId type) {
    const TypeId subject = check(copy.subject);
    expect(type_of(copy.first), subject, "a first copy");
    expect(type_of(copy.second), subject, "a second copy");
    expect(check_scope({copy.first, copy.second}, copy.body), type, "the body of a copy");
  }

  void check(Erase erase, TypeId type) {
    check(erase.subject);
    expect(check(erase.body), type, "the body of an erase");
  }

  void check(Let let, TypeId type) {
    expect(check(let.value), type_of(let.variable), "the value of a let");
    expect(check_scope({let.variable}, let.body), type, "the body of a let");
  }

  void check(Branch branch, TypeId type) {
    expect(check(branch.test), Types::number, "the test of an ifz");
    const std::size_t start = uses_.size();
    expect(check(branch.zero), type, "the first branch of an ifz");
    const std::vector<VariableId> shared = take_outer_uses(start);
    for (const VariableId variable : shared)
      states_[variable] = State::available;
    expect(check(branch.positive), type, "the second branch of an ifz");

    const std::vector<VariableId> others = take_outer_uses(start);
    std::vector<VariableId> unshared;
    std::ranges::set_symmetric_difference(shared, others, std::back_inserter(unshared));
    if (!unshared.empty())
      fail(unshared.front(), "is used in only one branch of an ifz");
    uses_.insert(uses_.end(), shared.begin(), shared.end());
  }

  /// Removes the uses since `start`, and returns, sorted, those whose variables are still in scope.
  std::vector<VariableId> take_outer_uses(std::size_t start) {
    std::vector<VariableId> outer;
    for (; uses_.size() > start; uses_.pop_back())
      if (states_[uses_.back()] == State::used)
        outer.push_back(uses_.back());
    std::ranges::sort(outer);
    return outer;
  }

  TypeId check_scope(std::initializer_list<VariableId> variables, TermId body) {
    for (const VariableId variable : variables) {
      if (states_[variable] != State::unbound)
        fail(variable, "has two binders");
      states_[variable] = State::available;
    }
    const TypeId type = check(body);
    for (const VariableId variable : variables) {
      if (states_[variable] != State::used)
        fail(variable, "is never used");
      states_[variable] = State::ended;
    }
    return type;
  }

  /// `unknowns` holds the types that the scheme's unknowns have met so far.
  bool is_instance(const Scheme& scheme, TypeId type,
                   llvm::MutableArrayRef<TypeId> unknowns) const {
    if (!scheme.unknown)
      return types_[type].kind == scheme.kind &&
             (scheme.parts.empty() || (is_instance(scheme.parts[0], types_[type].left, unknowns) &&
                                       is_instance(scheme.parts[1], types_[type].right, unknowns)));
    TypeId& unknown = unknowns[*scheme.unknown];
    if (!unknown.valid())
      unknown = type;
    return unknown == type;
  }

  bool annotates(TypeId annotation, TypeId type) {
    if (annotation == type || !annotated_.insert({annotation, type}).second)
      return true;
    if (types_.is_number(annotation))
      return type == Types::number;
    const Type named = types_[annotation];
    return named.kind == types_[type].kind && annotates(named.left, types_[type].left) &&
           annotates(named.right, types_[type].right);
  }

  [[nodiscard]] TypeId type_of(VariableId variable) const {
    return program_.variables[variable].type;
  }

  const Program& program_;
  const Types& types_;
  support::IdVector<VariableId, State> states_;
  support::IdVector<TermId, bool> visited_;
  /// Whether a type is free of Bool and Int.
  support::IdVector<TypeId, bool> is_plain_;
  llvm::DenseSet<std::pair<TypeId, TypeId>> annotated_;
  std::vector<VariableId> uses_;
  std::size_t visible_definitions_ = 0;
  std::string place_;
};

} // namespace

void verify(const Program& program) {
  Verifier(program).run();
}

} // namespace pcfc::lrec
