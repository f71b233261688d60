#include "experiments/io/formats/sample_sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <string_view>

#include "experiments/io/formats/folders.hpp"
#include "experiments/io/text/line_reader.hpp"
#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

constexpr std::string_view sheet_file_columns =
    "file files filename path filepath folder directory dir matrix h5 h5ad";
constexpr std::string_view sheet_name_columns =
    "sample samples sampleid samplename name id library libraryid gsm accession geoaccession";

std::vector<std::string> column_fields(const TextTable& table, std::size_t column) {
  std::vector<std::string> fields;
  fields.reserve(table.rows.size());
  for (const auto& row : table.rows) fields.push_back(row[column]);
  return fields;
}

/// The columns with one of those names, from left to right.
std::vector<std::size_t> columns_called(const TextTable& table, std::string_view words) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table.header.size(); ++column) {
    if (is_one_of(table.header[column], words)) columns.push_back(column);
  }
  return columns;
}

class SampleFinder {
 public:
  explicit SampleFinder(const InputOptions& options)
      : folder_(options.data),
        sheet_folder_(std::filesystem::path(options.samples).parent_path()),
        names_(data_in_folder(folder_)) {}

  /// Fills in the files of the sheet from one of its columns.
  void find_all(SampleSheet& sheet, std::size_t column) const {
    const TextTable& table = sheet.table;
    std::vector<std::filesystem::path> files;
    std::vector<std::string> by_part;
    std::map<std::filesystem::path, int> lines;
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      const std::string& entry = table.rows[row][column];
      const auto refuse = [&](const std::string& problem) {
        refuse_line(table.source, table.lines[row], problem);
      };
      if (entry.empty()) refuse(fmt::format("column {} names no sample", cite(table.header[column])));
      std::optional<std::filesystem::path> file = by_path(entry);
      if (!file) {
        const std::vector<std::string> found = by_words(entry);
        if (found.empty()) {
          refuse(fmt::format("{} is no file, and no part of a name in {} (it has {})", cite(entry),
                             folder_.string(),
                             names_.empty() ? "no .mtx, .h5, .h5ad or folder" : cite_some(names_, 6)));
        }
        if (found.size() > 1)
          refuse(fmt::format("{} may be any of {}; give the whole name in a column \"file\"", cite(entry),
                             cite_some(found)));
        if (sample_words(found[0]) != sample_words(entry)) by_part.push_back(entry + " as " + found[0]);
        file = folder_ / found[0];
      }
      const auto [first, added] = lines.emplace(resolved(*file), table.lines[row]);
      if (!added) refuse(fmt::format("{} is the sample of line {} again", cite(entry), first->second));
      files.push_back(*file);
    }
    sheet.files = std::move(files);
    warn_of(sheet.warnings, "Read", by_part, "sample", "by part of a name");
    std::vector<std::string> unlisted = names_;
    std::erase_if(unlisted, [&](const std::string& name) {
      const std::filesystem::path path = resolved(folder_ / name);
      std::error_code error;
      const bool is_other_folder = std::filesystem::is_directory(path, error) && data_in_folder(path).empty();
      const auto inside = lines.lower_bound(path);
      return is_other_folder ||
             (inside != lines.end() && (inside->first.string() + "/").starts_with(path.string() + "/"));
    });
    warn_of(sheet.warnings, "Left out", unlisted, "sample",
            fmt::format("of {} missing from {}", folder_.string(), table.source));
  }

 private:
  static std::filesystem::path resolved(const std::filesystem::path& path) {
    std::error_code error;
    const std::filesystem::path real = std::filesystem::canonical(path, error);
    return error ? path : real;
  }

  [[nodiscard]] std::optional<std::filesystem::path> by_path(const std::string& entry) const {
    std::string slashes = entry;
    std::ranges::replace(slashes, '\\', '/');
    for (const std::filesystem::path& path : {folder_ / entry, folder_ / slashes, sheet_folder_ / slashes}) {
      std::error_code error;
      if (std::filesystem::exists(path, error)) return path;
    }
    return std::nullopt;
  }

  /// The names that have the entry's words and no others of their own; failing those, with others.
  [[nodiscard]] std::vector<std::string> by_words(const std::string& entry) const {
    const std::vector<std::string> words = words_of(entry);
    std::vector<std::string> whole;
    std::vector<std::string> partly;
    for (const std::string& name : names_) {
      const std::vector<std::string> has = words_of(name);
      if (std::ranges::search(has, words).empty()) continue;
      (sample_words(name) == sample_words(entry) ? whole : partly).push_back(name);
    }
    return whole.empty() ? partly : whole;
  }

  std::filesystem::path folder_;
  std::filesystem::path sheet_folder_;
  std::vector<std::string> names_;
};

/// The column of files if there is one. Otherwise the first column of names that finds every sample, or else
/// the first column beside any row numbers.
std::size_t find_sample_files(SampleSheet& sheet, const InputOptions& options) {
  const TextTable& table = sheet.table;
  std::vector<std::size_t> columns = columns_called(table, sheet_file_columns);
  if (columns.empty()) columns = columns_called(table, sheet_name_columns);
  if (columns.empty()) columns = {table.header.size() > 1 && counts_rows(column_fields(table, 0)) ? 1U : 0U};
  const SampleFinder finder(options);
  std::string first_refusal;
  for (const std::size_t column : columns) {
    try {
      finder.find_all(sheet, column);
      return column;
    } catch (const InputError& refusal) {
      if (first_refusal.empty()) first_refusal = refusal.what();
    }
  }
  throw InputError(first_refusal);
}

}  // namespace

SampleSheet read_sample_sheet(const InputOptions& options) {
  if (std::error_code error; !std::filesystem::is_directory(options.data, error))
    throw InputError(
        fmt::format("with <<samples>>, {} must be the folder that holds the samples", options.data));
  SampleSheet sheet;
  sheet.table = read_table(options.samples, options.encoding, options.time);
  const TextTable& table = sheet.table;
  if (table.rows.empty()) throw InputError(fmt::format("{} has a header but no samples", table.source));
  if (table.rows.size() > max_samples)
    throw InputError(
        fmt::format("{} has {} samples; the limit is {}", table.source, table.rows.size(), max_samples));
  if (const auto time = table.find_column(options.time)) {
    NumberReader numbers(table.source, table.separator);
    for (std::size_t row = 0; row < table.rows.size(); ++row)
      numbers.read(table.rows[row][*time], table.lines[row]);
    numbers.check();
  }
  sheet.warnings = table.warnings;
  sheet.names = column_fields(table, find_sample_files(sheet, options));
  for (const std::size_t column : columns_called(table, sheet_name_columns)) {
    if (!all_differ(column_fields(table, column))) continue;
    sheet.names = column_fields(table, column);
    break;
  }
  return sheet;
}

}  // namespace tvnet
