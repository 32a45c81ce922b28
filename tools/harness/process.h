// Child processes, run under limits and with their output captured.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace pcfc::tools {

struct Limits {
  /// Processor time, so that a busy machine changes no verdict.
  double seconds = 10;
  /// Time on the clock, for a child that sleeps or leaves the work to children of its own.
  double clock_seconds = 3 * seconds + 2;
  /// Resident memory, summed over the child and its descendants.
  std::size_t mebibytes = 4096;
};

enum class Ending : std::uint8_t { exited, signalled, out_of_time, out_of_memory, out_of_room };

struct Outcome {
  Ending ending = Ending::exited;
  /// The exit status, or the signal's number.
  int code = 0;
  std::string output;
  std::string errors;
  std::size_t peak_kibibytes = 0;

  [[nodiscard]] bool exited_with(int status) const {
    return ending == Ending::exited && code == status;
  }
  [[nodiscard]] bool succeeded() const { return exited_with(0); }
  /// Whether it met a limit: one of ours, or one of its own, which is status 3.
  [[nodiscard]] bool exhausted() const;
  /// Such as "ended with status 3".
  [[nodiscard]] std::string describe() const;
};

struct Command {
  std::vector<std::string> words;
  /// NAME=VALUE, added to this process's environment.
  std::vector<std::string> environment = {};
  /// For a shell that is given parameters: its line, with them written in. Only people read it.
  std::string spelt_out = {};

  Command& add(const std::vector<std::string>& more);
  /// As one would type it in a shell.
  [[nodiscard]] std::string show() const;
};

/// Quotes a word for the shell, if it needs that.
std::string shell_word(const std::string& word);

/// Both give the child an empty standard input, and leave none of its descendants running.
/// A command that cannot be started ends with status 127.
Outcome run_command(const Command& command, const Limits& limits);
/// Runs `work` in a copy of this process. It returns the exit status and must not throw.
Outcome run_forked(llvm::function_ref<int()> work, const Limits& limits);

/// Gives this process, in place of what it had left, so much more processor time.
void limit_own_time(double seconds);

} // namespace pcfc::tools
