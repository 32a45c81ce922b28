// Reads the two sides, and makes them agree on a strategy, their numbers and a type.
#include "compare/side.h"

#include "frontend/frontend.h"
#include "pcf/describe.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/DenseSet.h>

namespace pcfc::compare {
namespace {

using frontend::Language;
using support::ExitStatus;
using support::Failure;
using support::Strategy;

bool has_integers(const lrec::Types& types, TypeId type, llvm::DenseSet<TypeId>& seen) {
  return type == lrec::Types::integer || (!types.is_number(type) && seen.insert(type).second &&
                                          (has_integers(types, types[type].left, seen) ||
                                           has_integers(types, types[type].right, seen)));
}

/// Adds to `setting` what this side asks for.
std::unique_ptr<Side> read_side(frontend::Compilation& compilation, Setting& setting) {
  const bool is_pcf = compilation.language() == Language::pcf;
  if (!is_pcf && compilation.language() != Language::lrec)
    throw Failure(ExitStatus::usage, "only PCF and L_rec can be compared");
  if (is_pcf && setting.is_partial)
    throw Failure(ExitStatus::usage, "--partial applies only to two sides in L_rec");
  if (!is_pcf && setting.is_eager())
    throw Failure(ExitStatus::usage,
                  "L_rec is compared by name, but the strategy here evaluates arguments first\n"
                  "a translation to L_rec spells out its order, and needs no strategy");
  compilation.diagnostics = {};
  compilation.options.integers = is_pcf && setting.has_integers;
  if (setting.is_eager())
    compilation.options.strategy = setting.strategy;
  const std::unique_ptr<frontend::Frontend> program = read(compilation);
  if (program->strategy() == Strategy::strict)
    setting.strategy = Strategy::strict;
  if (is_pcf) {
    const pcf::TypedProgram& typed = *std::get<const pcf::TypedProgram*>(program->tree());
    setting.has_integers |= typed.syntax.has_integers;
    return pcf_side(typed);
  }
  const lrec::Program& linear = *std::get<const lrec::Program*>(program->tree());
  llvm::DenseSet<TypeId> seen;
  setting.has_integers |=
      !setting.is_partial && has_integers(linear.types, linear.results.back().annotation, seen);
  return lrec_side(compilation);
}

Strategy with_sharing(Strategy strategy) {
  return strategy == Strategy::name ? Strategy::need : strategy;
}

} // namespace

pcf::TypeId CommonTypes::add(pcf::TypeKind kind, pcf::TypeId left, pcf::TypeId right) {
  count_node();
  if (left.valid())
    return unifier_.compound(kind, left, right, {});
  if (kind == pcf::TypeKind::unknown)
    return unifier_.unknown(pcf::program_level, {});
  return kind == pcf::TypeKind::boolean ? unifier_.boolean({}) : unifier_.nat({});
}

void CommonTypes::unify(pcf::TypeId left, pcf::TypeId right) {
  const std::string message =
      fmt::format("the two sides have no type in common\nthe left has `{}`, and the right `{}`",
                  describe(program_.types, left, pcf::Unknowns::as_letters),
                  describe(program_.types, right, pcf::Unknowns::as_letters));
  if (unifier_.unify(left, right))
    throw Failure(ExitStatus::rejected, message);
}

TypeId CommonTypes::ground(pcf::TypeId id, lrec::Types& types, TypeId boolean) {
  count_node();
  const pcf::Type type = program_.types[id];
  if (!type.has_parts())
    return type.kind == pcf::TypeKind::boolean ? boolean : lrec::Types::number;
  const TypeId left = ground(type.left, types, boolean);
  const TypeId right = ground(type.right, types, boolean);
  return type.kind == pcf::TypeKind::arrow ? types.arrow(left, right) : types.tensor(left, right);
}

/// A type is walked as a tree, which may be far larger than its graph.
void CommonTypes::count_node() {
  constexpr std::size_t most_nodes = 20'000;
  if (++nodes_ > most_nodes)
    throw Failure(ExitStatus::rejected,
                  fmt::format("the types are too large to compare: the limit is {} nodes",
                              support::with_commas(most_nodes)));
}

Comparison compare(frontend::Compilation& left, frontend::Compilation& right,
                   const Options& options) {
  Setting setting{.strategy = with_sharing(left.options.strategy.value_or(Strategy::name)),
                  .has_integers = left.options.integers && !options.partial,
                  .is_partial = options.partial};
  const auto asked = [&] { return std::pair(setting.strategy, setting.has_integers); };
  const auto by_options = asked();
  std::unique_ptr<Side> first = read_side(left, setting);
  const auto for_first = asked();
  const std::unique_ptr<Side> second = read_side(right, setting);
  if (asked() != for_first)
    first = read_side(left, setting);
  Comparison comparison = search(*first, *second, setting, options);
  comparison.has_adopted_strategy = setting.strategy != by_options.first;
  comparison.has_adopted_integers = setting.has_integers != by_options.second;
  return comparison;
}

Comparison compare(pcf::TypedProgram left, pcf::TypedProgram right, Strategy strategy,
                   const std::string& name, const Options& options) {
  Setting setting{.strategy = with_sharing(strategy), .has_integers = left.syntax.has_integers};
  return search(*pcf_side(std::move(left), name), *pcf_side(std::move(right), name),
                std::move(setting), options);
}

} // namespace pcfc::compare
