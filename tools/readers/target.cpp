// The libFuzzer target. Each input goes to every reader, so any test program is a seed as it is.
// A reader must accept its input, or reject it with a message that has a place in the file.

#include "calculi/bang/bang.h"
#include "calculi/lam/lam.h"
#include "calculi/lam/parse.h"
#include "calculi/lily/lily.h"
#include "frontend/index.h"
#include "lrec/program.h"
#include "lrec/read.h"
#include "pcf/describe.h"
#include "pcf/read.h"
#include "rec/rec.h"
#include "support/failure.h"
#include "translate/translate.h"

#include <cstddef>
#include <cstdint>
#include <optional>

namespace pcfc::tools {
namespace {

using support::Diagnostics;
using support::SourceFile;
using support::Strategy;

void read_pcf(const SourceFile& source, Diagnostics& diagnostics) {
  const pcf::TypedProgram program = pcf::read(source, diagnostics);
  pcf::signatures(program);
  for (const Strategy strategy : {Strategy::name, Strategy::value, Strategy::strict})
    if (strategy == Strategy::strict || !program.syntax.first_print)
      lrec::verify(translate::translate(program, diagnostics, {strategy}));
}

void read_lrec(const SourceFile& source, Diagnostics& diagnostics) {
  lrec::verify(lrec::read(source, diagnostics).program);
}

void read_rec(const SourceFile& source, Diagnostics& diagnostics) {
  const rec::Program program = rec::read(source, diagnostics);
  for (const Strategy strategy : {Strategy::name, Strategy::value})
    lrec::verify(translate::translate(rec::to_pcf(program, strategy, diagnostics), diagnostics,
                                      {.prints_integers = true}));
}

void read_lily(const SourceFile& source, Diagnostics& diagnostics) {
  calculi::lily::check(calculi::lily::parse(source, diagnostics), diagnostics);
}

void read_bang(const SourceFile& source, Diagnostics& diagnostics) {
  calculi::bang::Terms terms;
  calculi::bang::check_linearity(calculi::bang::parse(source, diagnostics, terms), diagnostics);
}

void read_lam(const SourceFile& source, Diagnostics& diagnostics) {
  calculi::lam::Terms terms;
  calculi::lam::l_type(calculi::lam::parse(source, diagnostics, terms).term, source, diagnostics);
}

void check_place(support::Span span, const SourceFile& source) {
  if (span.begin > span.end || span.end > source.text().size())
    support::bug("a message has no place in the file");
}

/// Any other exception escapes, which libFuzzer reports as a crash.
void try_reader(void (*read)(const SourceFile&, Diagnostics&), const SourceFile& source) {
  Diagnostics diagnostics;
  bool rejected = false;
  try {
    read(source, diagnostics);
  } catch (const support::Rejected&) {
    rejected = true;
  }
  if (rejected != diagnostics.has_errors())
    support::bug(rejected ? "a program was rejected in silence" : "an error was passed over");
  for (const support::Diagnostic& diagnostic : diagnostics.all()) {
    check_place(diagnostic.span, source);
    for (const support::Note& note : diagnostic.notes)
      check_place(note.span.value_or(support::Span()), source);
    for (const support::Fix& fix : diagnostic.fixes)
      check_place(fix.replaced, source);
  }
}

/// An editor also works on what is left after errors.
void try_index(frontend::Language language, const SourceFile& source) {
  frontend::Compilation file{source, {.language = language}};
  const frontend::Index index = frontend::index(file);
  for (const frontend::Index::Name& name : index.names) {
    check_place(name.binder, source);
    for (const support::Span use : name.uses)
      check_place(use, source);
  }
  for (const frontend::Index::Term& term : index.terms)
    check_place(term.span, source);
  if (language == frontend::Language::pcf)
    for (const frontend::StructuralStep& step : structural_steps(file))
      check_place(step.place, source);
}

std::optional<SourceFile> decode(std::string_view bytes) {
  try {
    return support::decode_source("input", bytes);
  } catch (const support::Failure& failure) {
    if (failure.status() != support::ExitStatus::rejected)
      throw;
    return std::nullopt;
  }
}

} // namespace
} // namespace pcfc::tools

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace pcfc::tools;
  const auto source = decode({reinterpret_cast<const char*>(data), size});
  if (!source)
    return 0;
  for (const auto read : {read_pcf, read_lrec, read_rec, read_lily, read_bang, read_lam})
    try_reader(read, *source);
  using enum pcfc::frontend::Language;
  for (const auto language : {pcf, lrec, rec})
    try_index(language, *source);
  return 0;
}
