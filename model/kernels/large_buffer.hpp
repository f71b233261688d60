#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>

namespace tvnet {

/// Aligned floats that are not initialised. A large buffer asks for huge pages: those take far fewer faults
/// to map, and fill a physically indexed cache evenly.
class LargeBuffer {
 public:
  /// Loses the contents if it has to grow.
  void reserve(std::size_t count);

  [[nodiscard]] float* data() { return values_.get(); }
  [[nodiscard]] const float* data() const { return values_.get(); }

 private:
  struct Free {
    void operator()(float* values) const { std::free(values); }
  };

  std::unique_ptr<float, Free> values_;
  std::size_t capacity_ = 0;
};

}  // namespace tvnet
