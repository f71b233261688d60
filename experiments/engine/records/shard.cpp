#include "experiments/engine/records/shard.hpp"

#include <fmt/format.h>
#include <charconv>
#include <cstddef>

#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// 0 for anything but a whole number.
int shard_number(std::string_view digits) {
  int number = 0;
  const char* const stop = std::from_chars(digits.data(), digits.data() + digits.size(), number).ptr;
  return stop == digits.data() + digits.size() ? number : 0;
}

}  // namespace

std::string Shard::text() const { return fmt::format("{}/{}", index, count); }

Shard parse_shard(std::string_view text) {
  if (text.empty()) return {};
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    const Shard shard{shard_number(text.substr(0, slash)), shard_number(text.substr(slash + 1))};
    if (shard.index >= 1 && shard.index <= shard.count && shard.count <= Shard::max_count) return shard;
  }
  throw InputError(fmt::format("<<shard>> is \"{}\"; it must be I/N, such as 2/3, with 1 <= I <= N <= {}",
                               text, Shard::max_count));
}

}  // namespace tvnet
