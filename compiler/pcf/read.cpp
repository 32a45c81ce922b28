#include "pcf/read.h"

#include "pcf/parse.h"
#include "pcf/resolve.h"
#include "support/match.h"
#include "support/recovery.h"
#include "support/scanner.h"

#include <algorithm>
#include <utility>

namespace pcfc::pcf {
namespace {

/// The term that puts together again what `pattern` takes apart.
TermId rebuild(Program& program, PatternId pattern) {
  const support::Span span = program.patterns[pattern].span;
  return support::match(
      program.patterns[pattern].node,
      [&](BinderId binder) { return program.add(Variable{binder}, span); },
      [&](PairPattern pair) {
        return program.add(Pair{rebuild(program, pair.first), rebuild(program, pair.second)}, span);
      },
      [&](AnnotatedPattern annotated) { return rebuild(program, annotated.pattern); });
}

void imply_result(Program& program, support::Diagnostics& diagnostics) {
  const auto is_result = [](const Item& item) { return std::holds_alternative<Result>(item.node); };
  if (diagnostics.has_errors() || std::ranges::any_of(program.items, is_result))
    return;
  if (program.items.empty()) {
    diagnostics.error({}, "the program is empty: it has no term and no definition")
        .help("a top-level term such as `1 + 2` is a result, and prints itself");
    return;
  }
  const Item last = program.items.back();
  const PatternId defined = program.bindings[std::get<BindingId>(last.node)].clauses.back().pattern;
  program.items.push_back({Result{rebuild(program, defined), /*implied=*/true}, last.span});
}

} // namespace

TypedProgram read(const support::SourceFile& source, support::Diagnostics& diagnostics,
                  ReadOptions options) {
  TypedProgram typed;
  support::report_in_order(diagnostics, [&](support::Diagnostics& found) {
    Program program = parse(source, found).program;
    if (options.needs_result)
      imply_result(program, found);
    resolve(program, found, options.total);
    typed = infer(std::move(program), found);
  });
  return typed;
}

bool is_unfinished(const support::SourceFile& source) {
  support::Diagnostics ignored;
  try {
    return parse(source, ignored).unfinished;
  } catch (const support::UnclosedComment&) {
    return ignored.all().size() == 1;
  } catch (const support::Rejected&) {
    return false;
  }
}

} // namespace pcfc::pcf
