// --emit=resource for PCF: where a program copies and erases, as resource terms.
#include "frontend/frontend.h"

#include "calculi/lam/lam.h"
#include "calculi/lam/resource_rules.h"
#include "pcf/syntax.h"
#include "support/failure.h"
#include "support/match.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <array>
#include <initializer_list>
#include <span>

namespace pcfc::frontend {
namespace {

namespace lam = calculi::lam;
using Body = llvm::function_ref<lam::Term()>;
using Clauses = std::span<const pcf::Clause>;

/// Indexed by pcf::Operator.
constexpr auto operator_names = std::to_array<std::string_view>(
    {"or", "and", "eq", "ne", "lt", "le", "gt", "ge", "add", "sub", "mul", "div", "mod", "pow"});

/// Writes PCF as plain λ-terms over constants, so that `\` is the only binder.
class Encoder {
public:
  Encoder(const pcf::Program& program, lam::Terms& terms) : program_(program), terms_(terms) {}

  lam::Term encode(pcf::TermId term) {
    return std::visit([this](const auto& node) { return this->encode(node); },
                      program_.terms[term].node);
  }

  /// What a binding binds: for `let rec f = a and g = b`, Y (λ(f, g). pair a b).
  lam::Term value_of(const pcf::Binding& binding) {
    const auto values = [&] { return tuple(binding.clauses); };
    return binding.recursive ? constant("Y", {abstract(binding.clauses, values)}) : values();
  }

private:
  lam::Term encode(pcf::Variable node) {
    const auto local = levels_.find(node.binder);
    if (local == levels_.end())
      return constant(program_.binders[node.binder].name);
    return terms_.make(lam::Index{depth_ - 1 - local->second});
  }
  // A bare number would be an index.
  lam::Term encode(pcf::Number node) {
    return constant("#" + program_.numerals[node.value].get_str());
  }
  lam::Term encode(pcf::Constant node) { return constant(pcf::spelling_of(node.primitive)); }
  lam::Term encode(pcf::Function node) {
    return abstract(node.parameter, [&] { return encode(node.body); });
  }
  lam::Term encode(pcf::Apply node) {
    return lam::apply(encode(node.function), encode(node.argument));
  }
  lam::Term encode(pcf::Pair node) {
    return constant("pair", {encode(node.first), encode(node.second)});
  }
  lam::Term encode(pcf::Binary node) {
    return constant(operator_names.at(static_cast<std::size_t>(node.op)),
                    {encode(node.left), encode(node.right)});
  }
  lam::Term encode(pcf::If node) {
    return constant("cond", {encode(node.test), encode(node.consequent), encode(node.alternative)});
  }
  lam::Term encode(const pcf::Recursor& node) {
    const auto positive = [&] { return encode(node.positive); };
    const lam::Term step = abstract(node.predecessor, [&] {
      return node.result.valid() ? abstract(node.result, positive) : positive();
    });
    return constant(node.result.valid() ? "natrec" : "natcase",
                    {encode(node.count), encode(node.zero), step});
  }
  lam::Term encode(pcf::Let node) {
    const pcf::Binding& binding = program_.bindings[node.binding];
    const lam::Term function = abstract(binding.clauses, [&] { return encode(node.body); });
    return lam::apply(function, value_of(binding));
  }
  lam::Term encode(pcf::Annotated node) { return encode(node.term); }
  static lam::Term encode(pcf::Unresolved /*node*/) { support::bug("a name was not resolved"); }

  lam::Term tuple(Clauses clauses) {
    const lam::Term first = encode(clauses.front().value);
    return clauses.size() == 1 ? first : constant("pair", {first, tuple(clauses.subspan(1))});
  }

  lam::Term abstract(pcf::BinderId binder, Body body) {
    levels_[binder] = depth_++;
    const lam::Term inside = body();
    --depth_;
    levels_.erase(binder);
    return lam::lambda(inside);
  }

  /// λ(p, q). t is uncurry (λp. λq. t).
  lam::Term abstract(pcf::PatternId pattern, Body body) {
    return support::match(
        program_.patterns[pattern].node,
        [&](pcf::BinderId binder) { return abstract(binder, body); },
        [&](pcf::AnnotatedPattern node) { return abstract(node.pattern, body); },
        [&](pcf::PairPattern node) {
          return constant("uncurry",
                          {abstract(node.first, [&] { return abstract(node.second, body); })});
        });
  }

  lam::Term abstract(Clauses clauses, Body body) {
    if (clauses.size() == 1)
      return abstract(clauses.front().pattern, body);
    const auto rest = [&] { return abstract(clauses.subspan(1), body); };
    return constant("uncurry", {abstract(clauses.front().pattern, rest)});
  }

  lam::Term constant(std::string_view name, std::initializer_list<lam::Term> arguments = {}) {
    lam::Term result = terms_.make(lam::Constant{terms_.intern(name)});
    for (const lam::Term& argument : arguments)
      result = lam::apply(result, argument);
    return result;
  }

  const pcf::Program& program_;
  lam::Terms& terms_;
  /// For each local variable in scope, the number of binders outside its own.
  llvm::DenseMap<pcf::BinderId, std::uint64_t> levels_;
  std::uint64_t depth_ = 0;
};

std::string names_of(const pcf::Binding& binding, const pcf::Program& program) {
  std::string names;
  for (const pcf::Clause& clause : binding.clauses)
    for (const pcf::BinderId binder : program.binders_of(clause.pattern))
      names += (names.empty() ? "" : ", ") + program.binders[binder].name;
  return names;
}

} // namespace

std::string emit_resource_terms(const pcf::Program& program, bool normalize) {
  lam::Terms terms;
  Encoder encoder(program, terms);
  std::string text;
  const auto write = [&](const lam::Term& plain) {
    const lam::Term term = lam::read(plain);
    text += lam::print(normalize ? lam::resource_normal_form(term) : term, calculi::Room::stage());
    text += '\n';
  };
  for (const pcf::Item& item : program.items)
    support::match(
        item.node,
        [&](pcf::BindingId id) {
          text += names_of(program.bindings[id], program) + " = ";
          write(encoder.value_of(program.bindings[id]));
        },
        [&](pcf::Result result) {
          if (!result.implied)
            write(encoder.encode(result.term));
        });
  return text;
}

} // namespace pcfc::frontend
