#include "system/pipe.h"

#include "support/failure.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>
#include <llvm/Support/Errno.h>

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <utility>

namespace pcfc::system {
namespace {

void shut(int& end) {
  if (end >= 0)
    close(std::exchange(end, -1));
}

} // namespace

Pipe::Pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw support::Failure(support::ExitStatus::exhausted,
                           "cannot start a process: " + llvm::sys::StrError());
  reader_ = ends[0];
  writer_ = ends[1];
}

Pipe::~Pipe() {
  shut(reader_);
  shut(writer_);
}

void Pipe::close_writer() {
  shut(writer_);
}

bool Pipe::read_some(llvm::ArrayRef<Pipe*> pipes, std::chrono::milliseconds patience) {
  llvm::SmallVector<pollfd, 2> events;
  for (const Pipe* const pipe : pipes)
    events.push_back({pipe->reader_, POLLIN, 0});
  if (poll(events.data(), events.size(), static_cast<int>(patience.count())) == 0)
    return false;
  for (const auto [pipe, event] : llvm::zip(pipes, events))
    if (event.revents != 0)
      pipe->read_once();
  return true;
}

void Pipe::read_once() {
  std::array<char, 16384> buffer{};
  const ssize_t count = read(reader_, buffer.data(), buffer.size());
  if (count > 0)
    text.append(buffer.data(), static_cast<std::size_t>(count));
  else if (count == 0 || (errno != EINTR && errno != EAGAIN))
    shut(reader_);
}

} // namespace pcfc::system
