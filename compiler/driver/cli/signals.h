// How the pcfc process answers signals.
#pragma once

#include "frontend/render.h"
#include "support/pass_timer.h"

#include <atomic>

namespace pcfc::driver {

/// From now on a crash, or a fatal error in LLVM, is reported in `style` as a bug, with status 70.
void report_crashes(frontend::Style style);

/// A crash names the pass that `timer` is running. Null for none.
void blame_crashes_on(const support::PassTimer* timer);

/// From now on Ctrl-C sets the flag, and interrupts system calls.
/// With `second_is_fatal` the next Ctrl-C ends the process, in case nothing looks at the flag.
std::atomic<bool>& catch_interrupts(bool second_is_fatal);

} // namespace pcfc::driver
