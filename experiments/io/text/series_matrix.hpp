#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

/// The lines that GEO puts around the table of a series matrix.
class SeriesNotes {
 public:
  /// Whether the line is one of them. Keeps what it says of the samples.
  bool take(std::string_view line);

  [[nodiscard]] bool found() const { return found_; }
  /// The table has begun, and not yet ended.
  [[nodiscard]] bool in_table() const { return in_table_; }
  /// By name, a value per sample: each characteristic ("time: 2 d" is "2 d" under "time"), and the lines
  /// Sample_title, Sample_source_name_ch1 and so on.
  [[nodiscard]] std::map<std::string, std::vector<std::string>> of_samples(char separator) const;

 private:
  bool found_ = false;
  bool in_table_ = false;
  std::vector<std::string> sample_lines_;
  std::size_t bytes_ = 0;
};

}  // namespace tvnet
