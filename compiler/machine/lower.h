// L_rec to machine code: Table 6 of "Linear Recursion", specialised to one program.
#pragma once

#include "lrec/program.h"
#include "machine/code.h"
#include "support/diagnostic.h"
#include "support/pass_timer.h"

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::machine {

struct Options {
  /// Names from pass_names(). With all of them, every argument is a thunk.
  std::set<std::string, std::less<>> disabled;
};

std::vector<std::string_view> pass_names();

/// `remarks` is told where thunks remain.
Program lower(const lrec::Program& program, const Options& options, support::Diagnostics& remarks,
              support::PassTimer& timer);

} // namespace pcfc::machine
