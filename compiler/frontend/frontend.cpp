#include "frontend/frontend.h"

#include "lrec/print.h"
#include "lrec/program.h"
#include "support/failure.h"

#include <fmt/format.h>

#include <array>

namespace pcfc::frontend {
namespace {

[[noreturn]] void refuse(const std::string& message) {
  throw support::Failure(support::ExitStatus::usage, message);
}

void refuse_foreign_options(const Options& options, Language language) {
  if (options.internal && language != Language::bang)
    refuse("--internal applies only to .bang programs");
  if (options.strategy == support::Strategy::strict && language != Language::pcf)
    refuse("--strategy=strict applies only to PCF programs\nthe other languages have "
           "--strategy=value");
  if (options.integers && language != Language::pcf)
    refuse("--integers applies only to PCF programs");
  if (options.open && language != Language::pcf)
    refuse("--open applies only to PCF programs");
  if (options.rules != support::Rules::paper && language != Language::pcf)
    refuse("--rules=textbook applies only to PCF programs");
  if (options.total && language != Language::pcf && language != Language::lrec &&
      language != Language::rec)
    refuse("--total applies only to .pcf, .lrec and .rec programs");
}

} // namespace

lrec::Program Frontend::to_lrec() {
  refuse(fmt::format("a .{} program has no translation to L_rec, so it cannot be compiled\n"
                     "run it with `pcfc eval`, on the source engine",
                     name_of(compilation_.language())));
}

std::string Frontend::emit(Stage stage) {
  refuse(fmt::format("--emit={} does not apply to a .{} program", name_of(stage),
                     name_of(compilation_.language())));
}

std::unique_ptr<Frontend> read(Compilation& compilation) {
  constexpr std::array readers = {read_pcf, read_lrec, read_rec, read_lily, read_bang, read_lam};
  const Language language = compilation.language();
  refuse_foreign_options(compilation.options, language);
  if (compilation.options.reads_json)
    compilation.source.mark_program_as_json();
  if (compilation.source.parts().size() > 1 && language > Language::rec)
    refuse("--prelude and -e apply only to .pcf, .lrec and .rec programs");
  return compilation.timer.run(
      "read", [&] { return readers.at(static_cast<std::size_t>(language))(compilation); });
}

lrec::Program translate_to_lrec(Frontend& source, support::PassManager& passes) {
  return passes.make("translate", [&] { return source.to_lrec(); });
}

void refuse_strategy(const Frontend& program) {
  const Compilation& compilation = program.compilation();
  refuse(fmt::format("the {} engine for .{} has no call by {}", name_of(compilation.options.engine),
                     name_of(compilation.language()), name_of(program.strategy())));
}

} // namespace pcfc::frontend
