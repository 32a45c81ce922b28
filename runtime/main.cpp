// The life of a compiled program: arguments in, results out.
#include "runtime/heap.h"
#include "runtime/knots.h"
#include "runtime/limits.h"
#include "runtime/memory.h"
#include "runtime/number.h"
#include "runtime/system.h"
#include "runtime/text.h"

#include <unistd.h>

#include <algorithm>
#include <cinttypes>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <span>
#include <utility>

namespace pcfc::runtime {
namespace {

/// Prints to standard error. `fprintf` would lose text if that is a full, non-blocking pipe.
[[gnu::format(printf, 1, 2)]] void say(const char* format, ...) {
  std::va_list values;
  va_start(values, format);
  char* text = nullptr;
  if (vasprintf(&text, format, values) < 0)
    out_of_memory();
  va_end(values);
  write_all(STDERR_FILENO, text);
  std::free(text);
}

const char* placeholder(TypeKind kind) {
  if (kind == TypeKind::boolean)
    return "true|false";
  return kind == TypeKind::integer ? "INTEGER" : "NUMBER";
}

TypeKind parameter_kind(const Program& program, std::size_t index) {
  return program.types[program.parameter_types[index]].kind;
}

void print_usage(const Program& program, const char* name) {
  say("usage: %s", name);
  for (std::size_t index = 0; index < program.parameters; ++index)
    say(" %s", placeholder(parameter_kind(program, index)));
  say("    (the result has type %s)\n", program.signature);
}

bool parse_arguments(const Program& program, std::span<const char* const> words, Value* arguments) {
  if (words.size() != program.parameters) {
    say("error: the program takes %" PRIu64 " argument%s, but was given %zu\n", program.parameters,
        program.parameters == 1 ? "" : "s", words.size());
    return false;
  }
  for (std::size_t index = 0; index < words.size(); ++index) {
    const TypeKind kind = parameter_kind(program, index);
    const std::optional<Value> argument = parse_argument(words[index], kind);
    if (!argument) {
      say("error: argument %zu is `%.40s`, but must be %s\n", index + 1, words[index],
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
    say("steps: %" PRIu64 "\n", *program.steps);
  if (program.calls != nullptr && wants_statistics())
    say("calls: %" PRIu64 "\nlimbs: %" PRIu64 "\nheap: %zu\nstack: %zu\n", *program.calls,
        limbs_touched(), peak_heap(), peak_stack());
}

/// Makes the thunks of the top-level definitions unevaluated, so that the program can run again.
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
  reset_inherited_signals();
  set_budget(memory_budget());
  start_heap(*program);
  start_numbers();

  const std::size_t bytes = word_count * sizeof(Value);
  auto* const arguments = static_cast<Value*>(resize_block(nullptr, 0, bytes));
  const bool is_valid =
      parse_arguments(*program, std::span(words, word_count).subspan(1), arguments);
  if (is_valid)
    run_on_stack(print_results, arguments);
  else
    print_usage(*program, words[0]);
  free_block(arguments, bytes);

  release_definitions(*program);
  if (is_valid && wants_statistics()) {
    collect_knots();
    say("allocated: %" PRIu64 "\nlive: %" PRId64 "\n", pcf_pools.allocated, live_objects());
  }
  return is_valid ? done : wrong_usage;
}

void pcf_diverge(const char* message) {
  stop(exhausted, message);
}

} // namespace pcfc::runtime
