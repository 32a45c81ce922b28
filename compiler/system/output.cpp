// Writing a file whole or not at all.
#include "system/system.h"

#include "runtime/system.h"
#include "support/failure.h"
#include "system/held_signals.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Process.h>

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <tuple>

namespace pcfc::system {
namespace {

// The functions that write return an error number, which is 0 if all went well.

using runtime::write_all;
using Path = std::filesystem::path;

int write_and_close(int file, std::string_view bytes) {
  if (file < 0)
    return errno;
  const int error = write_all(file, bytes);
  return close(file) != 0 && error == 0 ? errno : error;
}

/// Whoever may read an executable may run it.
mode_t mode_for(FileKind kind, mode_t mode) {
  return kind == FileKind::executable ? mode | (mode & 0444U) >> 2U : mode;
}

/// The new file has the owner and the mode of the `old` one, if there is one.
int replace_file(const Path& path, std::string_view bytes, FileKind kind, const struct stat* old) {
  const Path temporary = path.parent_path() / fmt::format(".pcfc-{}-{:x}", getpid(),
                                                          llvm::sys::Process::GetRandomNumber());
  const HeldSignals signals;
  const int file = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                        old == nullptr ? mode_for(kind, 0666) : 0600);
  // Not every user can give a file away, and not every file system has modes.
  if (file >= 0 && old != nullptr) {
    if (fchown(file, old->st_uid, old->st_gid) != 0)
      std::ignore = fchown(file, -1, old->st_gid);
    fchmod(file, mode_for(kind, old->st_mode & 0777U));
  }
  int error = write_and_close(file, bytes);
  if (error == 0 && std::rename(temporary.c_str(), path.c_str()) != 0)
    error = errno;
  if (error != 0 && file >= 0)
    unlink(temporary.c_str());
  return error;
}

bool is_open_as(int descriptor, const struct stat& file) {
  struct stat opened{};
  return fstat(descriptor, &opened) == 0 && opened.st_dev == file.st_dev &&
         opened.st_ino == file.st_ino;
}

/// A link in /proc, where /dev/fd and /dev/stderr lead, stands for an open file and not for a name.
bool is_in_proc(const Path& link) {
  struct statfs system{};
  return statfs((link.parent_path() / ".").c_str(), &system) == 0 &&
         system.f_type == PROC_SUPER_MAGIC;
}

int write_file(const Path& path, std::string_view bytes, FileKind kind) {
  struct stat old{};
  const bool exists = stat(path.c_str(), &old) == 0;
  // That also refuses a ring of links.
  if (!exists && errno != ENOENT)
    return errno;

  std::error_code not_a_link;
  const Path target = std::filesystem::read_symlink(path, not_a_link);
  if (!not_a_link && !is_in_proc(path))
    return write_file(path.parent_path() / target, bytes, kind);
  if (!exists)
    return replace_file(path, bytes, kind, nullptr);

  if (int named = 0;
      !not_a_link && llvm::to_integer(path.filename().native(), named) && is_open_as(named, old))
    return write_all(named, bytes);
  if (!not_a_link || !S_ISREG(old.st_mode))
    return write_and_close(open(path.c_str(), O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC), bytes);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
    if (is_open_as(stream, old))
      return write_all(stream, bytes);
  if (access(path.c_str(), W_OK) != 0 && errno == EACCES)
    return EACCES;
  return replace_file(path, bytes, kind, &old);
}

} // namespace

void write_output(const std::string& path, std::string_view bytes, FileKind kind) {
  const bool standard = path == "-";
  if (const int error = standard ? write_all(STDOUT_FILENO, bytes) : write_file(path, bytes, kind))
    throw support::Failure(support::ExitStatus::rejected,
                           fmt::format("cannot write {}: {}",
                                       standard ? "to standard output" : "'" + path + "'",
                                       std::strerror(error)));
}

} // namespace pcfc::system
