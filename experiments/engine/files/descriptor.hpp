#pragma once

#include <unistd.h>

#include <utility>

namespace tvnet {

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() { close(); }

  [[nodiscard]] int get() const { return number_; }
  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  /// False, with errno set, if the system reports a failure.
  bool close() { return !is_open() || ::close(release()) == 0; }

 private:
  int release() { return std::exchange(number_, -1); }

  int number_;
};

}  // namespace tvnet
