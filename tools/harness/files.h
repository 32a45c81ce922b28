// The tools' dealings with the file system. Every error is a Failure that names its cause.
#pragma once

#include <string>
#include <string_view>

namespace pcfc::tools {

/// A new temporary folder, removed with all that it holds.
class ScratchFolder {
public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] std::string path(std::string_view name) const;

private:
  std::string folder_;
};

/// With the folders above it. It may exist already.
void make_folder(const std::string& path);

std::string read_file(const std::string& path);

/// The file appears whole or not at all. One that exists keeps its permissions and its links' aim.
void write_file(const std::string& path, std::string_view bytes);

/// A path that no program takes for an option.
std::string as_operand(const std::string& path);

/// The pcfc that is installed beside this tool.
std::string neighbouring_pcfc();

} // namespace pcfc::tools
