// The program's stack, and the one budget that it shares with the heap. A program that would pass
// the budget stops with a message, before the system would kill it.
#pragma once

#include <cstddef>

namespace pcfc::runtime {

void set_budget(std::size_t bytes);
/// Counts memory that the caller gets from the system, and stops the program if it is too much.
void charge(std::size_t bytes);
/// Stops the program unless `bytes` more could be charged. It charges nothing.
void require_room(double bytes);

/// `realloc` and `free`, within the budget. To allocate, resize a null block of size 0.
void* resize_block(void* block, std::size_t old_size, std::size_t new_size);
void free_block(void* block, std::size_t size);

/// Runs `work` on a new stack, whose overflow stops the program with a message. The size of the
/// stack is $PCF_STACK. The default is 4 GiB, or less where memory is short.
void run_on_stack(void (*work)(void*), void* argument);
/// How much of that stack has ever been used, in whole pages. Call this only inside `work`.
std::size_t peak_stack();

} // namespace pcfc::runtime
