// Starting child processes, and waiting for them.
#pragma once

#include "system/pipe.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <sys/resource.h>
#include <sys/types.h>

#include <cstdint>
#include <string>
#include <vector>

namespace pcfc::system {

/// A child in a process group of its own can be stopped together with all that it has started.
/// Ctrl-C at the terminal does not reach it.
enum class ProcessGroup : std::uint8_t { inherited, own };

/// A forked copy of this process. It is killed when this object or this process ends.
class Child {
public:
  /// The child runs `work`, which returns the exit status. What the child writes to the descriptor
  /// `stream` goes to `output`. Throws Failure if no process can be started.
  Child(llvm::function_ref<int()> work, int stream, ProcessGroup group = ProcessGroup::inherited);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  [[nodiscard]] pid_t id() const { return id_; }
  /// Signals the child, or its whole group if it has its own. Does nothing after `wait`.
  void send(int signal) const;
  /// Returns the status as `waitpid` gives it, or throws Failure. It may be called once.
  int wait(rusage* usage = nullptr);

  Pipe output;

private:
  pid_t id_;
  ProcessGroup group_;
};

/// For a child's `work`: replaces this process by a program, which is looked for in $PATH.
/// Returns only if that fails, and then gives the reason.
std::string execute(std::vector<std::string> command);

} // namespace pcfc::system
