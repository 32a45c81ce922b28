// A temporary folder.
#pragma once

#include <string>
#include <string_view>

namespace pcfc::system {

/// A new folder under $TMPDIR, which is removed with all that it holds. Throws Failure.
class ScratchFolder {
public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  /// It is absolute, so no program takes it for an option.
  [[nodiscard]] std::string path(std::string_view name) const {
    return folder_ + '/' + std::string(name);
  }

private:
  std::string folder_;
};

} // namespace pcfc::system
