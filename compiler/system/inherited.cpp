// What a process has from its parent: variables, signals and standard streams.
#include "system/system.h"

#include "runtime/system.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <iostream>

namespace pcfc::system {
namespace {

/// It has no buffer, so a forked child has nothing to write twice.
template <int File>
class DirectWriter final : public std::streambuf {
  std::streamsize xsputn(const char* bytes, std::streamsize count) override {
    return runtime::write_all(File, {bytes, static_cast<std::size_t>(count)}) == 0 ? count : 0;
  }

  int_type overflow(int_type byte) override {
    const char_type character = traits_type::to_char_type(byte);
    return xsputn(&character, 1) == 1 ? byte : traits_type::eof();
  }
};

} // namespace

std::string_view environment(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

void settle_inheritance() {
  runtime::reset_inherited_signals();
  // A closed stream gets /dev/null, opened in the wrong direction so that using it still fails.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(stream, F_GETFD) < 0)
      open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  // The streams are flushed after all else is destroyed, so these are never freed.
  std::cout.rdbuf(new DirectWriter<STDOUT_FILENO>);
  std::cerr.rdbuf(new DirectWriter<STDERR_FILENO>);
}

bool await_input(int file) {
  pollfd input{file, POLLIN, 0};
  return errno == EAGAIN && poll(&input, 1, -1) > 0;
}

} // namespace pcfc::system
