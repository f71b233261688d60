#include "experiments/engine/files/interrupt.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <mutex>

namespace tvnet {
namespace {

constexpr std::array interrupt_signals{SIGINT, SIGTERM, SIGHUP};
constexpr int signal_status_base = 128;
constexpr int no_signal = -1;

std::atomic<int> received_signal{0};
std::mutex interrupt_scopes_mutex;
int open_interrupt_scopes = 0;
std::array<struct sigaction, interrupt_signals.size()> earlier_actions{};

void note_signal(int signal) { received_signal = signal; }

}  // namespace

Interrupted::Interrupted(const std::string& message)
    : std::runtime_error(message),
      exit_status_(received_signal == no_signal ? 1 : signal_status_base + received_signal) {}

InterruptScope::InterruptScope() {
  const std::lock_guard lock(interrupt_scopes_mutex);
  if (open_interrupt_scopes++ > 0) return;
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < interrupt_signals.size(); ++i) {
    sigaction(interrupt_signals[i], nullptr, &earlier_actions[i]);
    const bool under_nohup = interrupt_signals[i] == SIGHUP && earlier_actions[i].sa_handler == SIG_IGN;
    if (!under_nohup) sigaction(interrupt_signals[i], &action, nullptr);
  }
}

InterruptScope::~InterruptScope() {
  const std::lock_guard lock(interrupt_scopes_mutex);
  if (--open_interrupt_scopes > 0) return;
  for (std::size_t i = 0; i < interrupt_signals.size(); ++i) {
    sigaction(interrupt_signals[i], &earlier_actions[i], nullptr);
  }
}

bool interrupt_requested() { return received_signal != 0; }

void request_interrupt() { received_signal = no_signal; }

}  // namespace tvnet
