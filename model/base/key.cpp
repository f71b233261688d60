#include "model/base/key.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

namespace tvnet {
namespace {

static_assert(std::endian::native == std::endian::little, "keys read bytes as little-endian words");

/// The SplitMix64 finaliser, a bijection in which every input bit affects every output bit.
std::uint64_t avalanche(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

}  // namespace

void Key::absorb(std::uint64_t word) {
  words_[0] = avalanche(words_[0] ^ word) + words_[1];
  words_[1] = avalanche(words_[1] + 0x9e3779b97f4a7c15) ^ std::rotl(words_[0], 23);
}

void Key::absorb(std::string_view bytes) {
  absorb(bytes.size());
  for (std::size_t at = 0; at < bytes.size(); at += sizeof(std::uint64_t)) {
    std::uint64_t word = 0;
    std::memcpy(&word, &bytes[at], std::min(sizeof word, bytes.size() - at));
    absorb(word);
  }
}

Key Key::with_tagged(std::string_view label, char tag, std::uint64_t word) const {
  Key key = *this;
  key.absorb(label);
  key.absorb(static_cast<std::uint64_t>(tag));
  key.absorb(word);
  return key;
}

Key Key::with(std::string_view label, std::string_view text) const {
  Key key = with_tagged(label, 't', 0);
  key.absorb(text);
  return key;
}

Key Key::with_integer(std::string_view label, std::int64_t number) const {
  return with_tagged(label, 'i', static_cast<std::uint64_t>(number));
}

Key Key::with(std::string_view label, double number) const {
  if (std::abs(number) < 0x1p63 && number == std::trunc(number)) {
    return with_integer(label, static_cast<std::int64_t>(number));
  }
  return with_tagged(label, 'd', std::bit_cast<std::uint64_t>(number));
}

Key Key::with(std::string_view label, const Key& other) const {
  Key key = with_tagged(label, 'k', other.words_[0]);
  key.absorb(other.words_[1]);
  return key;
}

std::string Key::hex() const { return fmt::format("{:016x}{:016x}", words_[0], words_[1]); }

}  // namespace tvnet
