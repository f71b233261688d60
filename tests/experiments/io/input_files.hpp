#pragma once

#include <doctest/doctest.h>
#include <zlib.h>

#include <fstream>
#include <string>
#include <vector>

#include "experiments/engine/files/files.hpp"
#include "experiments/io/dataset.hpp"
#include "model/base/error.hpp"
#include "model/base/message.hpp"

namespace tvnet {

using Names = std::vector<std::string>;
using GeneValues = std::vector<std::vector<float>>;

/// A test's own folder of input files.
class InputFiles {
 public:
  [[nodiscard]] std::string path(const std::string& name = "") const { return folder_.path() / name; }

  /// Gzipped if the name ends in .gz.
  std::string write(const std::string& name, std::string_view bytes) {
    if (name.ends_with(".gz")) {
      gzFile file = gzopen(path(name).c_str(), "wb");
      gzwrite(file, bytes.data(), static_cast<unsigned>(bytes.size()));
      gzclose(file);
    } else {
      std::ofstream(path(name), std::ios::binary) << bytes;
    }
    return path(name);
  }

  /// The time column is "time" unless the options name another.
  Dataset load(std::string_view matrix, InputOptions options = {}, std::string_view cells = {}) {
    options.data = write("data.csv", matrix);
    if (!cells.empty()) options.cells = write("cells.csv", cells);
    if (options.time.empty()) options.time = "time";
    return load_dataset(options);
  }

 private:
  TemporaryFolder folder_;
};

inline GeneValues values_of(const Dataset& data) {
  GeneValues values(data.matrix.genes(), std::vector<float>(data.matrix.cells()));
  for (int gene = 0; gene < data.matrix.genes(); ++gene) data.matrix.view().read(gene, 0, values[gene]);
  return values;
}

/// The message of the InputError that the call throws.
template <typename Call>
std::string refusal_of(const Call& call) {
  try {
    call();
  } catch (const InputError& error) {
    return error.what();
  }
  return "nothing was refused";
}

/// The part if the text has it, and otherwise the text, which a failed check then shows.
inline std::string excerpt(const std::string& text, const std::string& part) {
  const std::string shown = spelled(text, Spelling::flags);
  return shown.find(part) != std::string::npos ? part : shown;
}

}  // namespace tvnet

#define CHECK_SAYS(text, part) CHECK(tvnet::excerpt(text, part) == (part))

#define CHECK_REFUSED(call, part) CHECK_SAYS(tvnet::refusal_of([&] { static_cast<void>(call); }), part)
