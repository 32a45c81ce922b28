// The tools' dealings with the file system. Every error is a Failure that names its cause.
#pragma once

#include "system/scratch_folder.h"

#include <string>
#include <string_view>

namespace pcfc::tools {

using system::ScratchFolder;

/// With the folders above it. It may exist already.
void make_folder(const std::string& path);

std::string read_file(const std::string& path);

/// As system::write_output, but "-" is a file's name.
void write_file(const std::string& path, std::string_view bytes);

/// A path that no program takes for an option.
std::string as_operand(const std::string& path);

/// The pcfc that is installed beside this tool.
std::string neighbouring_pcfc();

} // namespace pcfc::tools
