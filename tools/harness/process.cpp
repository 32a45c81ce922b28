#include "harness/process.h"

#include "harness/interrupt.h"
#include "support/failure.h"
#include "system/child.h"
#include "system/pipe.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <dirent.h>
#include <fcntl.h>
#include <stdio_ext.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <optional>

namespace pcfc::tools {
namespace {

using Clock = std::chrono::steady_clock;
using support::ExitStatus;
using system::Pipe;

constexpr std::size_t most_output = std::size_t{64} << 20;
constexpr std::chrono::milliseconds memory_check_interval{100};
constexpr int cannot_start = 127;

void prepare_child(const Pipe& errors, const Limits& limits) {
  resume_interrupts();
  dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
  dup2(errors.writer(), STDERR_FILENO);
  closefrom(STDERR_FILENO + 1);

  const rlimit no_core_files{};
  setrlimit(RLIMIT_CORE, &no_core_files);
  limit_own_time(limits.seconds);
}

/// Memory is watched and not capped, since compiled programs and the sanitizers both reserve far
/// more address space than they use.
std::size_t resident_mebibytes(pid_t group) {
  DIR* const processes = opendir("/proc");
  if (processes == nullptr)
    return 0;
  std::size_t pages = 0;
  while (const dirent* entry = readdir(processes)) {
    pid_t process = 0;
    if (!llvm::to_integer(entry->d_name, process) || getpgid(process) != group)
      continue;
    std::size_t reserved = 0;
    std::size_t resident = 0;
    std::ifstream(fmt::format("/proc/{}/statm", process)) >> reserved >> resident;
    pages += resident;
  }
  closedir(processes);
  return pages * static_cast<std::size_t>(getpagesize()) >> 20;
}

/// Leaves the child unreaped, so that its id still names its group.
bool has_ended(pid_t child) {
  siginfo_t state{};
  return waitid(P_PID, static_cast<id_t>(child), &state, WEXITED | WNOHANG | WNOWAIT) != 0 ||
         state.si_pid != 0;
}

/// Collects output until the child ends, or until it passes a limit, which is then returned.
std::optional<Ending> watch(pid_t child, Pipe& output, Pipe& errors, const Limits& limits) {
  const Clock::time_point start = Clock::now();
  Clock::time_point memory_checked = start;
  while (true) {
    throw_if_interrupted();
    const bool ended = has_ended(child);
    // A child that has closed both pipes is nearly always about to end.
    using namespace std::chrono_literals;
    const auto patience = output.has_ended() && errors.has_ended() ? 1ms : Pipe::usual_patience;
    if (!Pipe::read_some({&output, &errors}, ended ? 0ms : patience) && ended)
      return std::nullopt;

    const Clock::time_point now = Clock::now();
    if (output.text.size() + errors.text.size() > most_output)
      return Ending::out_of_room;
    if (std::chrono::duration<double>(now - start).count() > limits.clock_seconds && !ended)
      return Ending::out_of_time;
    if (now - memory_checked > memory_check_interval) {
      memory_checked = now;
      if (resident_mebibytes(child) > limits.mebibytes)
        return Ending::out_of_memory;
    }
  }
}

Outcome supervise(llvm::function_ref<int()> work, const Limits& limits) {
  Pipe errors;
  const auto start = [&] {
    prepare_child(errors, limits);
    return work();
  };
  system::Child child(start, STDOUT_FILENO, system::ProcessGroup::own);
  errors.close_writer();
  const std::optional<Ending> passed_limit = watch(child.id(), child.output, errors, limits);
  // Even a child that has ended may have left descendants running.
  child.send(SIGKILL);
  rusage usage{};
  const int status = child.wait(&usage);

  Outcome outcome;
  outcome.peak_kibibytes = static_cast<std::size_t>(usage.ru_maxrss);
  outcome.code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
  if (WIFSIGNALED(status))
    outcome.ending = outcome.code == SIGPROF ? Ending::out_of_time : Ending::signalled;
  outcome.output = std::move(child.output.text);
  outcome.errors = std::move(errors.text);
  throw_if_interrupted();
  outcome.ending = passed_limit.value_or(outcome.ending);
  if (outcome.peak_kibibytes > limits.mebibytes << 10)
    outcome.ending = Ending::out_of_memory;
  return outcome;
}

} // namespace

bool Outcome::exhausted() const {
  if (ending == Ending::exited)
    return code == static_cast<int>(ExitStatus::exhausted);
  return ending != Ending::signalled;
}

std::string Outcome::describe() const {
  switch (ending) {
  case Ending::exited: return fmt::format("ended with status {}", code);
  case Ending::signalled: return fmt::format("died by signal {} ({})", code, strsignal(code));
  case Ending::out_of_time: return "passed the time limit";
  case Ending::out_of_memory: return "passed the memory limit";
  case Ending::out_of_room: return fmt::format("wrote more than {} MiB", most_output >> 20);
  }
  support::bug("a process ended in an unknown way");
}

Command& Command::add(const std::vector<std::string>& more) {
  llvm::append_range(words, more);
  return *this;
}

std::string Command::show() const {
  if (!spelt_out.empty())
    return "sh -c " + shell_word(spelt_out);
  std::vector<std::string> typed = environment;
  llvm::append_range(typed, llvm::map_range(words, shell_word));
  return llvm::join(typed, " ");
}

std::string shell_word(const std::string& word) {
  const auto plain = [](char c) {
    return llvm::isAlnum(c) || llvm::StringRef("+,-./:=@_").contains(c);
  };
  if (!word.empty() && llvm::all_of(word, plain))
    return word;
  return "'" + llvm::join(llvm::split(word, '\''), R"('\'')") + "'";
}

Outcome run_command(const Command& command, const Limits& limits) {
  return supervise(
      [&] {
        for (const llvm::StringRef setting : command.environment) {
          const auto [name, value] = setting.split('=');
          setenv(name.str().c_str(), value.str().c_str(), /*replace=*/1);
        }
        const std::string reason = system::execute(command.words);
        dprintf(STDERR_FILENO, "cannot run %s: %s\n", command.words[0].c_str(), reason.c_str());
        return cannot_start;
      },
      limits);
}

Outcome run_forked(llvm::function_ref<int()> work, const Limits& limits) {
  return supervise(
      [&] {
        // What this process had buffered is not the child's to write.
        __fpurge(stdout);
        const int status = work();
        std::fflush(stdout);
        return status;
      },
      limits);
}

void limit_own_time(double seconds) {
  // This timer outlasts exec, and ends the process with SIGPROF.
  double whole = 0;
  const double fraction = std::modf(seconds, &whole);
  const itimerval timer{.it_value = {.tv_sec = static_cast<time_t>(whole),
                                     .tv_usec = static_cast<suseconds_t>(fraction * 1e6)}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

} // namespace pcfc::tools
