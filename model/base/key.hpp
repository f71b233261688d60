#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>

namespace tvnet {

/// A 128-bit hash of what something is for. It seeds random streams and names stored results, so its values
/// are part of the stored format. It is not cryptographic.
///
///     Key().with("seed", 1).with("repetition", 7).with("target", "SATB2")
///
/// The order of the calls matters. Numbers hash by value: 20 and 20.0 are the same.
class Key {
 public:
  /// Also hashes bulk data, passed as bytes.
  [[nodiscard]] Key with(std::string_view label, std::string_view text) const;
  [[nodiscard]] Key with(std::string_view label, double number) const;
  [[nodiscard]] Key with(std::string_view label, const Key& other) const;
  [[nodiscard]] Key with(std::string_view label) const { return with(label, std::string_view()); }
  template <std::integral Integer>
  [[nodiscard]] Key with(std::string_view label, Integer number) const {
    return with_integer(label, static_cast<std::int64_t>(number));
  }

  [[nodiscard]] const std::array<std::uint64_t, 2>& words() const { return words_; }
  /// 32 hexadecimal digits.
  [[nodiscard]] std::string hex() const;

  auto operator<=>(const Key&) const = default;

 private:
  [[nodiscard]] Key with_integer(std::string_view label, std::int64_t number) const;
  [[nodiscard]] Key with_tagged(std::string_view label, char tag, std::uint64_t word) const;
  void absorb(std::uint64_t word);
  void absorb(std::string_view bytes);

  std::array<std::uint64_t, 2> words_{0x243f6a8885a308d3, 0x13198a2e03707344};
};

}  // namespace tvnet
