#include "machine/lower.h"

#include "lrec/plain/read_back.h"
#include "machine/counts.h"
#include "machine/evaluated.h"
#include "machine/program_builder.h"
#include "machine/words.h"

namespace pcfc::machine {

std::vector<std::string_view> pass_names() {
  return {"strictness", "eagerness", "borrowing", "words"};
}

Program lower(const lrec::Program& program, const Options& options, support::Diagnostics& remarks,
              support::PassTimer& timer) {
  const auto is_on = [&](std::string_view pass) { return !options.disabled.contains(pass); };
  const plain::Program source = timer.run("read-back", [&] { return plain::read_back(program); });
  const plain::CallGraph graph(source);
  const plain::Flow flow = timer.run("flow", [&] { return plain::Flow(source, graph); });
  plain::Strictness strictness;
  if (is_on("strictness"))
    strictness = timer.run("strictness", [&] { return plain::Strictness(source, graph, flow); });

  const Knowledge known{source, graph, flow, strictness, is_on("eagerness")};
  Program code = timer.run("closures", [&] { return ProgramBuilder(known, remarks).build(); });
  timer.run("evaluated", [&] { find_evaluated(code); });
  timer.run("counts", [&] { insert_counts(code, is_on("borrowing")); });
  if (is_on("words"))
    timer.run("words", [&] { add_word_versions(code); });
  return code;
}

} // namespace pcfc::machine
