// Reading a source file.
#include "system/system.h"

#include <llvm/ADT/ScopeExit.h>

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

namespace pcfc::system {
namespace {

/// Reads piece by piece, since a pipe or a device has no size to check beforehand.
std::string read_all(int file, const std::string& name) {
  std::string bytes;
  std::array<char, 65536> piece{};
  while (const ssize_t count = read(file, piece.data(), piece.size())) {
    if (count < 0 && (await_input(file) || errno == EINTR))
      continue;
    if (count < 0)
      support::cannot_read(name, errno == EISDIR ? "it is a directory, not a file"
                                                 : std::strerror(errno));
    bytes.append(piece.data(), static_cast<std::size_t>(count));
    support::check_source_size(name, bytes.size());
  }
  return bytes;
}

} // namespace

support::SourceFile load_source(const std::string& path) {
  if (path == "-")
    return support::decode_source("<stdin>", read_all(STDIN_FILENO, "<stdin>"));
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0)
    support::cannot_read(path, std::strerror(errno));
  const auto close_file = llvm::make_scope_exit([&] { close(file); });
  return support::decode_source(path, read_all(file, path));
}

} // namespace pcfc::system
