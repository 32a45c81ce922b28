// Finding out that a recursion will overflow, without filling the stack to see it happen.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pcfc::runtime {

enum class Scouting : std::uint8_t { overflows, no_verdict, is_scout };

/// For the handler of a fault just below `edge`, where the open part of the stack ends. Like
/// `fork`, it returns twice. The scout must return from the handler, and run on.
Scouting send_scout(char* bottom, char* edge);

/// For each new chunk of the heap, all of one size. True if it now has the pages of an old one.
bool reuse_pages_if_scout(char* chunk, std::size_t size);

} // namespace pcfc::runtime
