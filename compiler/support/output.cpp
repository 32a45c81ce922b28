#include "support/output.h"

#include "support/failure.h"
#include "support/held_signals.h"

#include <fmt/core.h>
#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Process.h>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

namespace pcfc::support {
namespace {

// The functions here return an error number, which is 0 if all went well.

int write_all(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(file, bytes.data(), bytes.size());
    if (count >= 0)
      bytes.remove_prefix(static_cast<std::size_t>(count));
    else if (errno != EINTR)
      return errno;
  }
  return 0;
}

int write_and_close(int file, std::string_view bytes) {
  if (file < 0)
    return errno;
  const int error = write_all(file, bytes);
  return close(file) != 0 && error == 0 ? errno : error;
}

int replace_file(const std::string& path, std::string_view bytes, FileKind kind) {
  llvm::SmallString<256> temporary(llvm::sys::path::parent_path(path));
  llvm::sys::path::append(
      temporary, fmt::format(".pcfc-{}-{:x}", getpid(), llvm::sys::Process::GetRandomNumber()));

  const HeldSignals signals;
  const mode_t mode = kind == FileKind::executable ? 0777 : 0666;
  const int file = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  int error = write_and_close(file, bytes);
  if (error == 0 && std::rename(temporary.c_str(), path.c_str()) != 0)
    error = errno;
  if (error != 0 && file >= 0)
    unlink(temporary.c_str());
  return error;
}

bool is_standard_output(const struct stat& file) {
  struct stat output{};
  return fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == file.st_dev &&
         output.st_ino == file.st_ino;
}

int write_file(const std::string& path, std::string_view bytes, FileKind kind) {
  struct stat existing{};
  if (stat(path.c_str(), &existing) != 0)
    return errno == ENOENT ? replace_file(path, bytes, kind) : errno;
  if (is_standard_output(existing))
    return write_all(STDOUT_FILENO, bytes);
  if (!S_ISREG(existing.st_mode))
    return write_and_close(open(path.c_str(), O_WRONLY | O_CLOEXEC), bytes);
  if (access(path.c_str(), W_OK) != 0 && errno == EACCES)
    return EACCES;
  // A symbolic link stays, and what it points to is replaced.
  llvm::SmallString<256> target;
  if (const std::error_code error = llvm::sys::fs::real_path(path, target))
    return error.value();
  return replace_file(std::string(target), bytes, kind);
}

} // namespace

void write_output(const std::string& path, std::string_view bytes, FileKind kind) {
  const bool standard = path == "-";
  if (const int error = standard ? write_all(STDOUT_FILENO, bytes) : write_file(path, bytes, kind))
    throw Failure(ExitStatus::rejected,
                  fmt::format("cannot write {}: {}",
                              standard ? "to standard output" : "'" + path + "'",
                              std::strerror(error)));
}

} // namespace pcfc::support
