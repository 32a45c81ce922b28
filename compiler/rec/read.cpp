// The front end of REC as a whole: parse, then check names and arities.
#include "rec/rec.h"

#include "support/recovery.h"
#include "support/spelling.h"

#include <fmt/format.h>

namespace pcfc::rec {
namespace {

void check_total(const Program& program, support::Diagnostics& diagnostics) {
  for (const Declaration& declaration : program.declarations)
    for (const Group& group : declaration.groups)
      if (group.recursive) {
        const Name& name = program.equations[group.equations.front()].name;
        diagnostics.error(
            name.span, fmt::format("{} is recursive and may not terminate, so --total rejects it",
                                   support::quote(name.text)));
        support::reject_if_flooded(diagnostics);
      }
}

} // namespace

Program read(const support::SourceFile& source, support::Diagnostics& diagnostics, bool total) {
  Program program;
  support::report_in_order(diagnostics, [&](support::Diagnostics& found) {
    program = parse(source, found);
    const std::uint32_t start = source.program().span.begin;
    if (program.results.empty() && !found.has_errors() &&
        (program.equations.empty() || program.equations[program.main()].name.span.begin < start))
      found.error({start, start}, "the program is empty: it has no term and no equation")
          .help("a top-level term such as `1 + 2` is a result, and prints itself");
    resolve(program, found);
    if (total)
      check_total(program, found);
  });
  diagnostics.reject_if_errors();
  return program;
}

std::string describe(const Equation& equation) {
  std::string type;
  for (std::size_t count = 0; count < equation.parameters.size(); ++count)
    type += "int -> ";
  return type + "int";
}

std::string describe(const Program& program) {
  std::string text;
  for (const EquationId id : program.declarations[Program::top_level].equations)
    text +=
        fmt::format("{} : {}\n", program.equations[id].name.text, describe(program.equations[id]));
  for (std::size_t count = 0; count < program.results.size(); ++count)
    text += "- : int\n";
  return text;
}

} // namespace pcfc::rec
