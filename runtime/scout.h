// Finding out that a recursion will overflow, without filling the stack to see it happen.
#pragma once

#include <cstdint>

namespace pcfc::runtime {

enum class Scouting : std::uint8_t { overflows, no_verdict, is_scout };

/// For the handler of a fault just below `edge`, where the open part of the stack ends. Like
/// `fork`, it returns twice. The scout must return from the handler, and run on.
Scouting send_scout(char* bottom, char* edge);

} // namespace pcfc::runtime
