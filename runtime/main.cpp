// The life of a compiled program: arguments in, results out.
#include "runtime/heap.h"
#include "runtime/number.h"
#include "runtime/system.h"
#include "runtime/text.h"

#include <algorithm>
#include <cinttypes>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <span>
#include <utility>

namespace pcfc::runtime {
namespace {

const char* placeholder(TypeKind kind) {
  if (kind == TypeKind::boolean)
    return "true|false";
  return kind == TypeKind::integer ? "INTEGER" : "NUMBER";
}

TypeKind parameter_kind(const Program& program, std::size_t index) {
  return program.types[program.parameter_types[index]].kind;
}

void print_usage(const Program& program, const char* name) {
  std::fprintf(stderr, "usage: %s", name);
  for (std::size_t index = 0; index < program.parameters; ++index)
    std::fprintf(stderr, " %s", placeholder(parameter_kind(program, index)));
  std::fprintf(stderr, "    (the result has type %s)\n", program.signature);
}

bool parse_arguments(const Program& program, std::span<const char* const> words, Value* arguments) {
  if (words.size() != program.parameters) {
    std::fprintf(stderr, "error: the program takes %" PRIu64 " argument%s, but was given %zu\n",
                 program.parameters, program.parameters == 1 ? "" : "s", words.size());
    return false;
  }
  for (std::size_t index = 0; index < words.size(); ++index) {
    const TypeKind kind = parameter_kind(program, index);
    const std::optional<Value> argument = parse_argument(words[index], kind);
    if (!argument) {
      std::fprintf(stderr, "error: argument %zu is `%.40s`, but must be %s\n", index + 1,
                   words[index],
                   kind == TypeKind::boolean   ? "`true` or `false`"
                   : kind == TypeKind::integer ? "an integer"
                                               : "a natural number");
      std::for_each(arguments, arguments + index, pcf_release);
      return false;
    }
    arguments[index] = program.has_signed_words != 0 ? to_signed_word(*argument) : *argument;
  }
  return true;
}

bool wants_statistics() {
  const char* const setting = std::getenv("PCF_STATS");
  return setting != nullptr && *setting != '\0' && std::strcmp(setting, "0") != 0;
}

void print_results(void* arguments) {
  const Program& program = running_program();
  for (std::uint64_t result = 0; result < program.results; ++result)
    print_result(program.evaluate(result, static_cast<const Value*>(arguments)),
                 program.result_types[result]);
  if (program.steps != nullptr && wants_statistics())
    std::fprintf(stderr, "steps: %" PRIu64 "\n", *program.steps);
  if (program.calls != nullptr && wants_statistics())
    std::fprintf(stderr, "calls: %" PRIu64 "\nlimbs: %" PRIu64 "\nheap: %zu\nstack: %zu\n",
                 *program.calls, limbs_touched(), peak_heap(), peak_stack());
}

/// Leaves the thunks as they began, so that the program can run again.
void release_definitions(const Program& program) {
  for (const Value definition : std::span(program.definitions, program.definition_count)) {
    Object* const thunk = object_of(definition);
    if ((thunk->header & evaluated_bit) != 0) {
      thunk->header -= evaluated_bit;
      pcf_release(std::exchange(thunk->fields()[0], 0));
    }
  }
}

} // namespace

int pcf_main(const Program* program, int word_count, const char* const* words) {
  const std::size_t memory = available_memory();
  start_heap(*program, memory / 4 * 3);
  start_numbers();
  // A file-size limit then shows as a failed write.
  std::signal(SIGXFSZ, SIG_IGN);

  auto* const arguments =
      static_cast<Value*>(or_out_of_memory(std::calloc(word_count + 1, sizeof(Value))));
  const bool is_valid =
      parse_arguments(*program, std::span(words, word_count).subspan(1), arguments);
  if (is_valid)
    run_on_stack(stack_size(memory), print_results, arguments);
  else
    print_usage(*program, words[0]);
  std::free(arguments);

  release_definitions(*program);
  if (is_valid && wants_statistics())
    std::fprintf(stderr, "allocated: %" PRIu64 "\nlive: %" PRId64 "\n", pcf_pools.allocated,
                 live_objects());
  return is_valid ? done : wrong_usage;
}

void pcf_diverge() {
  stop(exhausted, "a loop was detected: this result has no value");
}

} // namespace pcfc::runtime
