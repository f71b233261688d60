#include "experiments/engine/files/worker.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <chrono>
#include <cstdint>
#include <cstring>
#include <utility>

#include "experiments/engine/files/interrupt.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

using MessageLength = std::uint32_t;

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

MessageLength checked_length(std::size_t bytes) {
  if (bytes > max_message_bytes)
    throw InputError(
        fmt::format("a function may be given, and may return, {} MB at most", max_message_bytes >> 20));
  return static_cast<MessageLength>(bytes);
}

}  // namespace

// We keep both ends of each pipe, so that a worker's death raises no SIGPIPE.
Worker::Worker(const ProcessOptions& options) {
  child_.emplace(options, std::vector{questions_.reading.get(), answers_.writing.get()});
  ::fcntl(questions_.writing.get(), F_SETFL, O_NONBLOCK);
  ::fcntl(answers_.reading.get(), F_SETFL, O_NONBLOCK);
}

Worker::Worker(Descriptor questions, Descriptor answers) {
  questions_.writing = std::move(questions);
  answers_.reading = std::move(answers);
}

Worker::~Worker() {
  dismiss();
  const auto start = std::chrono::steady_clock::now();
  try {
    for (bool waits = child_ && is_idle_; waits;) waits = !child_->wait() && seconds_since(start) < 1;
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the child is then killed at once.
  }
}

Worker::Answer Worker::ask(std::string_view message, double timeout_seconds) {
  MessageLength length = checked_length(message.size());
  std::string sent(sizeof length, ' ');
  std::memcpy(sent.data(), &length, sizeof length);
  sent += message;
  is_idle_ = false;

  std::string received(sizeof length, ' ');
  std::size_t written = 0;
  std::size_t read = 0;
  for (const auto start = std::chrono::steady_clock::now(); read < received.size();) {
    const bool sends = written < sent.size();
    const int end = (sends ? questions_.writing : answers_.reading).get();
    const ssize_t count = sends ? ::write(end, &sent[written], sent.size() - written)
                                : ::read(end, &received[read], received.size() - read);
    if (count > 0) {
      (sends ? written : read) += count;
      if (sends || read != sizeof length) continue;
      std::memcpy(&length, received.data(), sizeof length);
      received.resize(read + checked_length(length));
    } else if (!child_) {
      throw Interrupted("the caller has ended the run");
    } else if (std::optional<ProcessResult> ending = child_->wait(sends ? -1 : end, sends ? end : -1)) {
      return {std::nullopt, std::move(*ending)};
    } else if (seconds_since(start) > timeout_seconds) {
      return {std::nullopt, child_->time_out()};
    }
  }
  is_idle_ = true;
  Answer answer{received.substr(sizeof length), {}};
  if (child_) child_->take_output(answer.process);
  return answer;
}

}  // namespace tvnet
