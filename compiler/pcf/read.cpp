#include "pcf/read.h"

#include "pcf/reader/reader.h"
#include "support/match.h"
#include "support/recovery.h"

#include <llvm/ADT/STLExtras.h>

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

/// `start` is where the program's own file starts, after any preludes.
void imply_result(Program& program, std::uint32_t start, support::Diagnostics& diagnostics) {
  const auto is_result = [](const Item& item) { return std::holds_alternative<Result>(item.node); };
  if (diagnostics.has_errors() || program.first_print ||
      std::ranges::any_of(program.items, is_result))
    return;
  if (program.items.empty() || program.items.back().span.begin < start) {
    diagnostics.error({start, start}, "the program is empty: it has no term and no definition")
        .help("a top-level term such as `1 + 2` is a result, and prints itself");
    return;
  }
  const Item last = program.items.back();
  const PatternId defined = program.bindings[std::get<BindingId>(last.node)].clauses.back().pattern;
  program.items.push_back({Result{rebuild(program, defined), /*implied=*/true}, last.span});
}

TypedProgram check(Program program, const support::SourceFile& source,
                   support::Diagnostics& diagnostics, ReadOptions options) {
  // After a flood of errors the later stages still run, but are not heard.
  support::Diagnostics unheard;
  const auto listener = [&]() -> auto& {
    return support::is_flooded(diagnostics) ? unheard = {} : diagnostics;
  };
  resolve(program, listener(), {options.total, options.open});
  if (options.needs_result)
    imply_result(program, source.program().span.begin, diagnostics);
  if (program.first_print && options.strategy && options.strategy != support::Strategy::strict)
    diagnostics.error(*program.first_print, "`print` needs strict evaluation")
        .note("only ML's order says when, and how often, each line is written")
        .help("run the program with --strategy=strict");
  TypedProgram typed = infer(std::move(program), listener());
  if (!support::is_flooded(diagnostics))
    warn(typed, source, diagnostics);
  return typed;
}

/// The first sound reading that has fewer spellings than `used`, if there is one.
std::optional<TypedProgram> read_with_fewer_spellings(const support::SourceFile& source,
                                                      support::Diagnostics& diagnostics,
                                                      ReadOptions options, Spellings used) {
  for (const Spellings spellings : {Spellings::standard, Spellings::words, Spellings::symbols}) {
    if (spellings == used)
      break;
    support::Diagnostics found;
    Program program = parse(source, found, {options.integers, spellings}).program;
    if (found.has_errors())
      continue;
    TypedProgram typed = check(std::move(program), source, found, options);
    if (!found.has_errors()) {
      diagnostics = std::move(found);
      return typed;
    }
  }
  return std::nullopt;
}

} // namespace

TypedProgram read_despite_errors(const support::SourceFile& source,
                                 support::Diagnostics& diagnostics, ReadOptions options) {
  TypedProgram typed;
  support::report_in_order(diagnostics, [&](support::Diagnostics& found) {
    Parsed parsed = parse(source, found, {options.integers});
    // A program that has a `val` of its own is not in SML's notation.
    if (parsed.spellings_used == Spellings::all && llvm::is_contained(parsed.program.names, "val"))
      parsed = parse(source, found = {}, {options.integers, Spellings::symbols});
    std::optional<TypedProgram> plainer =
        read_with_fewer_spellings(source, found, options, parsed.spellings_used);
    typed =
        plainer ? std::move(*plainer) : check(std::move(parsed.program), source, found, options);
  });
  return typed;
}

TypedProgram read(const support::SourceFile& source, support::Diagnostics& diagnostics,
                  ReadOptions options) {
  TypedProgram typed = read_despite_errors(source, diagnostics, options);
  diagnostics.reject_if_errors();
  return typed;
}

bool is_unfinished(const support::SourceFile& source) {
  // `1 ⟨ 2` is a whole comparison, though it could go on as a pair.
  support::Diagnostics found;
  parse(source, found, {.spellings = Spellings::words});
  support::Diagnostics ignored;
  return found.has_errors() && parse(source, ignored).unfinished;
}

} // namespace pcfc::pcf
