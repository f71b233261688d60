#include "experiments/interfaces/memory/call.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "experiments/interfaces/memory/argument_names.hpp"
#include "experiments/interfaces/memory/commands.hpp"
#include "model/base/error.hpp"

namespace tvnet::memory {
namespace {

/// One line that is written over, and wiped at the end.
class ProgressBar {
 public:
  explicit ProgressBar(const Host& host) : host_(host) {}

  void draw(std::string_view unit, std::int64_t done, std::int64_t total) {
    constexpr int width = 24;
    const std::string filled(total > 0 ? width * done / total : 0, '#');
    write(fmt::format("[{:<{}}] {} of {} {}", filled, width, done, total, unit), "");
  }

  void wipe() { write("", "\r"); }

 private:
  void write(std::string line, std::string_view end) {
    if (line == shown_) return;
    const std::size_t covered = shown_.size();
    shown_ = std::move(line);
    host_.show(fmt::format("\r{:<{}}{}", shown_, covered, end));
  }

  const Host& host_;
  std::string shown_;
};

Answer run_command(std::string_view command, Request& request, const Host& host, ProgressBar& bar) {
  NamedValues options(request, "options");
  Context::Options run{.cancelled = [&host] {
    if (host.check_interrupt) host.check_interrupt();
    return false;
  }};
  if (host.show) run.progress = std::bind_front(&ProgressBar::draw, &bar);
  if (command == "infer") return infer(request, options, std::move(run));
  if (command == "fit") return fit(request, options, std::move(run));
  if (command == "generate") return generate(options);
  if (command == "score") return score(request, options);
  throw std::logic_error(fmt::format("there is no command {}", command));
}

}  // namespace

Answer call(std::string_view command, Request request, const Host& host) {
  ProgressBar bar(host);
  try {
    Answer answer = run_command(command, request, host, bar);
    bar.wipe();
    for (const char* kind : {"findings", "notes", "warnings"}) {
      for (std::string& sentence : answer.texts[kind]) sentence = with_argument_names(sentence);
    }
    return answer;
  } catch (const InputError& error) {
    bar.wipe();
    throw std::invalid_argument(with_argument_names(error.what()));
  }
}

}  // namespace tvnet::memory
