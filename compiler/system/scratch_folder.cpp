#include "system/scratch_folder.h"

#include "support/failure.h"
#include "system/system.h"

#include <fmt/format.h>
#include <llvm/ADT/SmallString.h>
#include <llvm/Support/Errno.h>
#include <llvm/Support/FileSystem.h>

#include <cstdlib>
#include <tuple>

namespace pcfc::system {
namespace {

// LLVM's own functions take an empty variable for the root, and replace each `%` of a path.
std::string_view temporary_folder() {
  for (const char* const name : {"TMPDIR", "TMP", "TEMP", "TEMPDIR"})
    if (!environment(name).empty())
      return environment(name);
  return "/tmp";
}

} // namespace

ScratchFolder::ScratchFolder() {
  llvm::SmallString<256> parent(temporary_folder());
  std::ignore = llvm::sys::fs::make_absolute(parent);
  folder_ = std::string(parent) + "/pcfc-XXXXXX";
  if (mkdtemp(folder_.data()) == nullptr)
    throw support::Failure(
        support::ExitStatus::rejected,
        fmt::format("cannot make a temporary folder in '{}': {}\nset TMPDIR to another folder",
                    temporary_folder(), llvm::sys::StrError()));
}

ScratchFolder::~ScratchFolder() {
  std::ignore = llvm::sys::fs::remove_directories(folder_);
}

} // namespace pcfc::system
