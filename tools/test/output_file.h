// Tests for another compiler, in any language, whose expected output is in a `.out` file.
#pragma once

#include "test/test_case.h"

#include <optional>
#include <string>

namespace pcfc::tools {

/// For a program `a.fd4`, the file `a.fd4.out` or `a.out`. Both must be text, since compilers leave
/// objects and executables beside their input. A program with directives has none.
std::optional<std::string> output_file_of(const std::string& path);

/// Throws TestFailure unless the compiler's program prints the lines of `output_file`.
void check_output_file(const std::string& path, const std::string& output_file,
                       const Foreign& foreign, const Limits& limits);

} // namespace pcfc::tools
