#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "model/base/error.hpp"

namespace tvnet {

/// Numbers, and structs of numbers that have no padding. They are stored as their little-endian bytes.
template <typename T>
concept Packable = std::is_trivially_copyable_v<T> && !std::is_pointer_v<T> && !std::is_array_v<T> &&
                   !std::is_same_v<T, std::string_view>;

/// Packs a result for the store. Strings and vectors, which may nest, go behind a 32-bit length.
class BlobWriter {
 public:
  template <Packable T>
  BlobWriter& put(const T& value) {
    return append(&value, sizeof value);
  }

  BlobWriter& put(std::string_view text) {
    return put(static_cast<std::uint32_t>(text.size())).append(text.data(), text.size());
  }

  template <typename T>
  BlobWriter& put(const std::vector<T>& values) {
    put(static_cast<std::uint32_t>(values.size()));
    if constexpr (Packable<T>) {
      append(values.data(), values.size() * sizeof(T));
    } else {
      for (const T& value : values) put(value);
    }
    return *this;
  }

  [[nodiscard]] std::string take() { return std::move(bytes_); }

 private:
  BlobWriter& append(const void* data, std::size_t size) {
    if (size > 0) bytes_.append(static_cast<const char*>(data), size);
    return *this;
  }

  std::string bytes_;
};

/// Unpacks what BlobWriter packed, in the same order. Throws InputError rather than read past the end.
class BlobReader {
 public:
  /// The bytes must outlive the reader.
  explicit BlobReader(std::string_view bytes) : rest_(bytes) {}

  template <typename T>
  [[nodiscard]] T get() {
    T value{};
    read(value);
    return value;
  }

  template <Packable T>
  BlobReader& read(T& value) {
    const std::string_view bytes = next(sizeof value);
    std::memcpy(&value, bytes.data(), bytes.size());
    return *this;
  }

  BlobReader& read(std::string& text) {
    text = next(get<std::uint32_t>());
    return *this;
  }

  template <typename T>
  BlobReader& read(std::vector<T>& values) {
    const std::size_t size = get<std::uint32_t>();
    values.clear();
    if constexpr (Packable<T>) {
      const std::string_view bytes = next(size * sizeof(T));
      values.resize(size);
      if (size > 0) std::memcpy(values.data(), bytes.data(), bytes.size());
    } else {
      while (values.size() < size) read(values.emplace_back());
    }
    return *this;
  }

  [[nodiscard]] bool at_end() const { return rest_.empty(); }

 private:
  std::string_view next(std::size_t size) {
    if (size > rest_.size()) throw InputError("the store is damaged: a record is shorter than its contents");
    const std::string_view bytes = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return bytes;
  }

  std::string_view rest_;
};

}  // namespace tvnet
