#pragma once

#include <stdexcept>

namespace tvnet {

/// The user's file, flag or option is at fault. The message names the place, the value and what is allowed.
/// The program exits 2 on this error and 1 on any other.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace tvnet
