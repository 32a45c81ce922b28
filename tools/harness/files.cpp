#include "harness/files.h"

#include "support/failure.h"

#include <fmt/core.h>
#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

namespace pcfc::tools {
namespace {

namespace fs = llvm::sys::fs;

void check(std::error_code error, std::string_view action, std::string_view path) {
  if (error)
    throw support::Failure(support::ExitStatus::rejected,
                           fmt::format("cannot {} '{}': {}", action, path, error.message()));
}

std::error_code write_and_close(int descriptor, std::string_view bytes) {
  llvm::raw_fd_ostream stream(descriptor, /*shouldClose=*/true);
  stream << bytes;
  stream.close();
  const std::error_code error = stream.error();
  stream.clear_error();
  return error;
}

/// A device or a pipe must not be replaced, nor the file behind standard output.
bool is_stream(const std::string& path) {
  bool special = false;
  return (!fs::is_other(path, special) && special) || fs::equivalent(path, "/dev/stdout");
}

} // namespace

ScratchFolder::ScratchFolder() {
  llvm::SmallString<128> folder;
  check(fs::createUniqueDirectory("pcf", folder), "make the temporary folder", folder.str());
  folder_ = folder.str();
}

ScratchFolder::~ScratchFolder() {
  fs::remove_directories(folder_);
}

std::string ScratchFolder::path(std::string_view name) const {
  return fmt::format("{}/{}", folder_, name);
}

void make_folder(const std::string& path) {
  if (const std::error_code error = fs::create_directories(path))
    throw support::Failure(support::ExitStatus::rejected,
                           fmt::format("cannot make the folder '{}': {}", path, error.message()));
}

std::string read_file(const std::string& path) {
  const auto file = llvm::MemoryBuffer::getFileAsStream(path);
  check(file.getError(), "read", path);
  return (*file)->getBuffer().str();
}

void write_file(const std::string& path, std::string_view bytes) {
  int descriptor = -1;
  if (is_stream(path)) {
    check(fs::openFileForWrite(path, descriptor, fs::CD_OpenExisting, fs::OF_Append), "write",
          path);
    check(write_and_close(descriptor, bytes), "write", path);
    return;
  }

  llvm::SmallString<128> target;
  if (fs::real_path(path, target))
    target = path;
  llvm::SmallString<128> draft;
  check(fs::createUniqueFile(target + ".%%%%%%", descriptor, draft), "write", path);
  std::error_code error = write_and_close(descriptor, bytes);
  if (const auto permissions = fs::getPermissions(target); permissions && !error)
    error = fs::setPermissions(draft, *permissions);
  if (!error)
    error = fs::rename(draft, target);
  if (error)
    fs::remove(draft);
  check(error, "write", path);
}

std::string as_operand(const std::string& path) {
  return path.starts_with('-') ? "./" + path : path;
}

std::string neighbouring_pcfc() {
  const std::string tool = fs::getMainExecutable("", nullptr);
  return llvm::sys::path::parent_path(tool).str() + "/pcfc";
}

} // namespace pcfc::tools
