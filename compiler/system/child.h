// Child processes, and how they ended.
#pragma once

#include "system/pipe.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <sys/resource.h>
#include <sys/types.h>

namespace pcfc::system {

/// Returns the status that `wait` gives. Throws Failure if there is none to be had.
int wait_for(pid_t child, rusage* usage = nullptr);

/// A copy of this process. It is killed when this object or this process ends.
class Child {
public:
  /// `work` gives the exit status. What it writes to the descriptor `stream` goes to `output`.
  Child(llvm::function_ref<int()> work, int stream);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// As `wait_for`. It may be called once.
  int wait();

  Pipe output;

private:
  pid_t id_;
};

} // namespace pcfc::system
