#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "experiments/engine/files/files.hpp"
#include "experiments/io/dataset.hpp"
#include "experiments/io/text/encoding.hpp"
#include "model/base/error.hpp"

namespace tvnet {

inline void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "broken promise: %s\n", promise);
  std::abort();
}

inline bool is_utf8(std::string_view text) { return valid_utf8_length(text) == text.size(); }

/// A fuzzer's input: two bytes of switches, then the contents of files with a form feed between each.
class FuzzInput {
 public:
  static constexpr std::size_t switch_bytes = 2;

  FuzzInput(const std::uint8_t* data, std::size_t size)
      : switches_(data[0] + 256U * data[1]),
        rest_(reinterpret_cast<const char*>(data) + switch_bytes, size - switch_bytes) {}

  FuzzInput(const FuzzInput&) = delete;
  FuzzInput& operator=(const FuzzInput&) = delete;
  ~FuzzInput() {
    for (const std::string& file : files_) std::remove(file.c_str());
  }

  /// Where the files are. It holds no others.
  static const std::filesystem::path& folder() {
    static const TemporaryFolder temporary;
    static const std::filesystem::path path = temporary.path();
    return path;
  }

  /// Takes the next choice among `count` from the switches.
  unsigned choose(unsigned count) {
    const unsigned choice = switches_ % count;
    switches_ /= count;
    return choice;
  }

  std::string next_file(const char* name) {
    const std::string_view bytes = rest_.substr(0, rest_.find('\f'));
    rest_.remove_prefix(std::min(bytes.size() + 1, rest_.size()));
    std::ofstream(folder() / name, std::ios::binary) << bytes;
    return files_.emplace_back(folder() / name);
  }

 private:
  unsigned switches_;
  std::string_view rest_;
  std::vector<std::string> files_;
};

/// A reader may refuse any input, but only with an InputError.
inline int fuzz_with(void (*read)(FuzzInput& input), const std::uint8_t* data, std::size_t size) {
  if (size < FuzzInput::switch_bytes) return 0;
  FuzzInput input(data, size);
  try {
    read(input);
  } catch (const InputError& error) {
    require(is_utf8(error.what()), "messages are UTF-8");
  }
  return 0;
}

/// All that dataset.hpp promises.
inline void check_dataset(const Dataset& data) {
  require(std::ssize(data.genes) == data.matrix.genes(), "a name per gene");
  require(std::ssize(data.cells) == data.matrix.cells(), "a name per cell");
  require(std::set(data.genes.begin(), data.genes.end()).size() == data.genes.size(), "unique gene names");
  require(std::ranges::all_of(data.genes, is_utf8) && is_utf8(describe(data)), "text is UTF-8");
  require(std::set(data.time_labels.begin(), data.time_labels.end()).size() == data.groups.sizes.size(),
          "a unique label per group");
  for (int group = 0; group < data.groups.count(); ++group) {
    require(data.groups.sizes[group] > 0 && std::isfinite(data.groups.times[group]),
            "groups have cells and a time");
    const int parent = data.groups.parent(group);
    require(parent < 0 || data.groups.times[parent] < data.groups.times[group], "times increase");
  }
  for (int gene = 0; gene < data.matrix.genes(); ++gene) {
    int previous = -1;
    for (const MatrixEntry& entry : data.matrix.entries(gene)) {
      require(entry.index > previous && entry.index < data.matrix.cells(),
              "entries are in order and in range");
      require(std::isfinite(entry.value) && entry.value != 0, "entries are finite and not zero");
      previous = entry.index;
    }
  }
  // Looks through the other names that the file has.
  require(is_utf8(match_genes(data, {data.genes[0], "B"}, "regulator").warning.value_or("")),
          "text is UTF-8");
}

}  // namespace tvnet
