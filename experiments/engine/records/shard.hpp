#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace tvnet {

/// Part `index` of `count`, counted from 1. Places 0, 1, 2, ... are dealt to the shards in turn.
struct Shard {
  static constexpr int max_count = 100000;

  int index = 1;
  int count = 1;

  [[nodiscard]] bool whole() const { return count == 1; }
  [[nodiscard]] bool owns(std::uint64_t place) const { return static_cast<int>(place % count) == index - 1; }
  /// "2/3"
  [[nodiscard]] std::string text() const;

  bool operator==(const Shard&) const = default;
};

/// Reads the value of --shard; empty text is the whole. Throws InputError.
Shard parse_shard(std::string_view text);

}  // namespace tvnet
