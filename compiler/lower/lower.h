// The plain form to register code: closure conversion, and then the passes on that code.
#pragma once

#include "lower/code.h"
#include "plain/program.h"
#include "support/diagnostic.h"
#include "support/pass_manager.h"

#include <array>
#include <string_view>

namespace pcfc::lower {

/// With all of these off, every argument is a thunk.
constexpr auto optional_passes = std::to_array<std::string_view>(
    {"strictness", "eagerness", "outline", "borrowing", "short-circuit", "words"});
constexpr auto required_passes =
    std::to_array<std::string_view>({"closures", "evaluated", "counts"});

/// `remarks` is told where thunks remain.
Program lower(const plain::Program& source, support::PassManager& passes,
              support::Diagnostics& remarks);

} // namespace pcfc::lower
