// Collecting what a child process writes.
#pragma once

#include <llvm/ADT/ArrayRef.h>

#include <chrono>
#include <string>

namespace pcfc::system {

/// Neither end outlasts an `exec`. Throws an `exhausted` Failure if there is no pipe to be had.
class Pipe {
public:
  Pipe();
  /// Takes over the reading end of one that exists.
  explicit Pipe(int reader) : reader_(reader) {}
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe();

  [[nodiscard]] int writer() const { return writer_; }
  /// The parent does this once the child has its copy, or the text would never end.
  void close_writer();
  [[nodiscard]] bool has_ended() const { return reader_ < 0; }

  /// Long enough to cost nothing, and short enough to notice Ctrl-C between two waits.
  static constexpr std::chrono::milliseconds usual_patience{50};
  static constexpr std::chrono::milliseconds for_ever{-1};
  /// Waits for any of `pipes`, and reads what has come. False if the patience ran out first.
  static bool read_some(llvm::ArrayRef<Pipe*> pipes,
                        std::chrono::milliseconds patience = usual_patience);

  /// All that has been read.
  std::string text;

private:
  void read_once();

  int reader_ = -1;
  int writer_ = -1;
};

} // namespace pcfc::system
