#include "system/held_signals.h"

#include <initializer_list>

namespace pcfc::system {

HeldSignals::HeldSignals() {
  sigemptyset(&held_);
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM}) {
    // A blocked signal would become pending even where it is meant to be ignored, as under nohup.
    struct sigaction action{};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler != SIG_IGN)
      sigaddset(&held_, signal);
  }
  pthread_sigmask(SIG_BLOCK, &held_, &earlier_mask_);
}

bool HeldSignals::is_pending() const {
  sigset_t pending;
  sigpending(&pending);
  sigandset(&pending, &pending, &held_);
  return sigisemptyset(&pending) == 0;
}

HeldSignals::~HeldSignals() {
  pthread_sigmask(SIG_SETMASK, &earlier_mask_, nullptr);
}

} // namespace pcfc::system
