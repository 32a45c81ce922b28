// Putting off Ctrl-C until temporary files are gone.
#pragma once

#include <csignal>

namespace pcfc::system {

/// While it lives, the signals that ask a process to end stay pending.
/// Declare it before whatever must be cleaned up, so that it is destroyed last.
class HeldSignals {
public:
  HeldSignals();
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals();

  /// Whether one of them has come.
  [[nodiscard]] bool is_pending() const;
  [[nodiscard]] const sigset_t& earlier_mask() const { return earlier_mask_; }

private:
  sigset_t held_{};
  sigset_t earlier_mask_{};
};

} // namespace pcfc::system
