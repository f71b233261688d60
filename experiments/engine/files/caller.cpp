#include "experiments/engine/files/caller.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <sstream>
#include <thread>

#include "model/base/text.hpp"

namespace tvnet {
namespace {

std::optional<Caller> known_caller;

}  // namespace

void greet_caller() {
  const char* variable = std::getenv("TVNET_CALLER");
  if (variable == nullptr) return;
  std::istringstream words(variable);
  // A user's function may run tvnet itself.
  ::unsetenv("TVNET_CALLER");
  std::string language;
  words >> language;
  known_caller = Caller{"." + fold_case(language), {}};
  if (int questions = 0; words >> questions) {
    ::fcntl(questions, F_SETFD, FD_CLOEXEC);
    known_caller->questions = questions;
    return;
  }
  // A caller that has died reads no output, and what is finished must still be stored.
  std::signal(SIGPIPE, [](int) {});
  std::thread([] {
    for (char byte = 0;;) {
      const ssize_t count = ::read(STDIN_FILENO, &byte, 1);
      if (count == 0 || (count < 0 && errno != EINTR)) break;
    }
    ::kill(::getpid(), SIGTERM);
  }).detach();
}

const std::optional<Caller>& caller() { return known_caller; }

}  // namespace tvnet
