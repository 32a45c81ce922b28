#include "lower/lower.h"

#include "lower/passes.h"
#include "lower/print.h"
#include "lower/program_builder.h"
#include "lower/words.h"
#include "plain/print.h"

namespace pcfc::lower {

Program lower(const plain::Program& source, support::PassManager& passes,
              support::Diagnostics& remarks) {
  support::PassTimer& timer = passes.timer();
  const plain::CallGraph graph(source);
  const plain::Flow flow = timer.run("flow", [&] { return plain::Flow(source, graph); });
  plain::Strictness strictness;
  if (passes.is_on("strictness"))
    strictness = timer.run("strictness", [&] { return plain::Strictness(source, graph, flow); });
  passes.notify({"strictness"}, [&] { return print(source, strictness); });

  const plain::ValueFlow values(source, graph, flow);
  const plain::Boxity boxity(flow);
  const Knowledge known{source,
                        graph,
                        flow,
                        strictness,
                        values,
                        boxity,
                        passes.is_on("eagerness"),
                        passes.is_on("words"),
                        passes.is_on("short-circuit")};
  Program code =
      passes.make("closures", [&] { return ProgramBuilder(known, remarks).build(); }, "eagerness");
  passes.update("evaluated", code, [&] { find_evaluated(code); });
  if (passes.is_on("words") && passes.is_on("outline"))
    passes.update("outline", code, [&] { outline_large_loops(code); });
  passes.update(
      "counts", code, [&] { insert_counts(code, passes.is_on("borrowing")); }, "borrowing");
  if (passes.is_on("short-circuit"))
    passes.update("short-circuit", code, [&] { short_circuit_fields(code); });
  if (passes.is_on("words"))
    passes.update("words", code, [&] { add_word_versions(code); });
  return code;
}

} // namespace pcfc::lower
