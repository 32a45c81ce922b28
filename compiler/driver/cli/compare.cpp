// `pcfc compare`, and the REPL's `:compare`.
#include "driver/cli/cli.h"

#include "system/fatal.h"
#include "system/system.h"

#include <algorithm>

namespace pcfc::driver {

using support::ExitStatus;
using support::SourceFile;

int write_comparison(const CommandLine& line, const SourceFile& left, const SourceFile& right,
                     const Console& console, const std::array<std::string, 2>& files) {
  std::array<frontend::Compilation, 2> sides{{{left, line.options}, {right, line.options}}};
  const system::MemoryLimit limit;
  try {
    const compare::Comparison comparison = compare::compare(sides[0], sides[1], line.comparing);
    system::write_output("-", line.format == explain::Format::json ? render_json(comparison)
                                                                   : render(comparison, files));
    if (comparison.verdict == compare::Verdict::differ)
      return static_cast<int>(ExitStatus::differ);
    return static_cast<int>(comparison.witness ? ExitStatus::exhausted : ExitStatus::done);
  } catch (const support::Rejected&) {
    console.flush(sides[sides[0].diagnostics.has_errors() ? 0 : 1]);
    throw;
  }
}

int compare_files(const CommandLine& line, const std::vector<SourceFile>& preludes,
                  std::span<const SourceFile> terms, const Console& console) {
  const SourceFile first = system::load_source(line.file);
  if (!line.other_file)
    return write_comparison(line, {preludes, first, terms.first(1)},
                            {preludes, first, terms.last(1)}, console);

  const SourceFile second = system::load_source(*line.other_file);
  const auto side = [&](const SourceFile& file, std::span<const SourceFile> term) {
    const frontend::Language language =
        frontend::language_of(file.name()).value_or(frontend::Language::pcf);
    std::vector<SourceFile> own = preludes;
    std::erase_if(own, [&](const SourceFile& prelude) {
      return !line.options.language &&
             frontend::language_of(prelude.name()).value_or(language) != language;
    });
    return SourceFile(own, file, term);
  };
  int status = 0;
  for (std::size_t index = 0; index == 0 || index < terms.size(); ++index) {
    const auto term = terms.empty() ? terms : terms.subspan(index, 1);
    if (terms.size() > 1 && line.format != explain::Format::json)
      system::write_output("-", std::string(term[0].text()) + ": ");
    status = std::max(status, write_comparison(line, side(first, term), side(second, term), console,
                                               {first.name(), second.name()}));
  }
  return status;
}

} // namespace pcfc::driver
