#include "experiments/io/limits.hpp"

#include <fmt/format.h>

#include "experiments/engine/files/memory.hpp"
#include "model/base/error.hpp"
#include "model/data/matrix.hpp"

namespace tvnet {

void MemoryBudget::add_values(std::size_t count, std::size_t copies) {
  if (count > max_stored_values - values_) {
    throw InputError(fmt::format("{} has {} values or more that are not zero; the limit is {}", source_,
                                 values_ + count, max_stored_values));
  }
  values_ += count;
  add_bytes(count * copies * sizeof(MatrixEntry));
}

void MemoryBudget::add_texts(std::size_t count, std::size_t bytes) {
  add_bytes(count * sizeof(std::string) + bytes);
}

void MemoryBudget::add_bytes(std::size_t bytes) {
  bytes_ += bytes;
  if (bytes_ <= memory_limit()) return;
  throw InputError(fmt::format(
      "{} needs {} of memory or more, and the limit of this process is {}; give it more, or save a subset of "
      "the data",
      source_, size_in_words(static_cast<double>(bytes_)),
      size_in_words(static_cast<double>(memory_limit()))));
}

}  // namespace tvnet
