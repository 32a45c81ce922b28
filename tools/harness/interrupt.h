// Ctrl-C as an exception, so that children are stopped and temporary files removed.
#pragma once

#include <exception>

namespace pcfc::tools {

struct Interrupted : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }
};

/// From now on SIGINT, SIGTERM, SIGHUP and SIGPIPE are noted and do not end the process.
void defer_interrupts();
/// Gives those signals their usual effect again. If one has been noted, it takes effect now.
void resume_interrupts();
void throw_if_interrupted();

} // namespace pcfc::tools
