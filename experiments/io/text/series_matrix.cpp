#include "experiments/io/text/series_matrix.hpp"

#include "experiments/io/text/fields.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/text.hpp"

namespace tvnet {

bool SeriesNotes::take(std::string_view line) {
  if (!line.starts_with('!') && !line.starts_with("\"!")) return false;
  const std::string start = fold_case(line.substr(line.find('!') + 1, 30));
  if (!start.starts_with("series_") && !start.starts_with("sample_")) return false;
  found_ = true;
  if (start.starts_with("series_matrix_table_")) in_table_ = start.starts_with("series_matrix_table_begin");
  if (start.starts_with("sample_characteristics") || start.starts_with("sample_title") ||
      start.starts_with("sample_source_name") || start.starts_with("sample_description")) {
    bytes_ += line.size();
    if (bytes_ <= max_line_bytes) sample_lines_.emplace_back(line);
  }
  return true;
}

std::map<std::string, std::vector<std::string>> SeriesNotes::of_samples(char separator) const {
  constexpr std::size_t most_names = 200;
  std::map<std::string, std::vector<std::string>> columns;
  RowFields fields;
  for (std::string record : sample_lines_) {
    if (!split_fields(record, separator, fields) || fields[0].empty()) continue;
    const bool characteristics = fold_case(fields[0]).starts_with("!sample_characteristics");
    // Samples that lack a characteristic have their later ones a line higher, so each field names its own.
    for (std::size_t field = 1; field < fields.size(); ++field) {
      const std::size_t colon = characteristics ? fields[field].find(':') : std::string_view::npos;
      const bool named = colon != std::string_view::npos;
      const std::string name(named ? trim_blanks(fields[field].substr(0, colon)) : fields[0].substr(1));
      if (fields[field].empty() || (columns.size() == most_names && !columns.contains(name))) continue;
      std::vector<std::string>& values = columns[name];
      if (values.size() < field) values.resize(field);
      values[field - 1] = trim_blanks(fields[field].substr(named ? colon + 1 : 0));
    }
  }
  return columns;
}

}  // namespace tvnet
