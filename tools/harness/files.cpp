#include "harness/files.h"

#include "support/failure.h"
#include "system/system.h"

#include <fmt/format.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/Path.h>

namespace pcfc::tools {
namespace {

namespace fs = llvm::sys::fs;

void check(std::error_code error, std::string_view action, std::string_view path) {
  if (error)
    throw support::Failure(support::ExitStatus::rejected,
                           fmt::format("cannot {} '{}': {}", action, path, error.message()));
}

} // namespace

void make_folder(const std::string& path) {
  check(fs::create_directories(path), "make the folder", path);
}

std::string read_file(const std::string& path) {
  const auto file = llvm::MemoryBuffer::getFileAsStream(path);
  check(file.getError(), "read", path);
  return (*file)->getBuffer().str();
}

void write_file(const std::string& path, std::string_view bytes) {
  system::write_output(path == "-" ? as_operand(path) : path, bytes);
}

std::string as_operand(const std::string& path) {
  return path.starts_with('-') ? "./" + path : path;
}

std::string neighbouring_pcfc() {
  const std::string tool = fs::getMainExecutable("", nullptr);
  return llvm::sys::path::parent_path(tool).str() + "/pcfc";
}

} // namespace pcfc::tools
