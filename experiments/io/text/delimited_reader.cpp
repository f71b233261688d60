#include "experiments/io/text/delimited_reader.hpp"

#include <fmt/format.h>

#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

#include <array>

namespace tvnet {
namespace {

/// Refuses a line that is too much for any separator, before the work of finding the right one.
void check_long_line(const LineReader& reader, std::string_view line) {
  for (std::size_t start = 0; start + max_field_bytes < line.size(); start += max_field_bytes) {
    if (line.substr(start, max_field_bytes + 1).find_first_of("\t;,| ") == std::string_view::npos) {
      refuse_line(reader.source(), reader.line(),
                  fmt::format("a field may have at most {} MB", max_field_bytes >> 20));
    }
  }
  if (line.size() < max_dimension) return;
  std::array<std::size_t, 256> counts{};
  char before = ' ';
  for (const char c : line) {
    const bool separates = c == '\t' || c == ';' || c == ',' || c == '|' || (c == ' ' && before != ' ');
    if (separates && ++counts[static_cast<unsigned char>(c)] > max_dimension) {
      refuse_line(reader.source(), reader.line(),
                  fmt::format("a row may have at most {} fields", max_dimension));
    }
    before = c;
  }
}

}  // namespace

/// The fence around a table that was copied from Markdown counts as a blank line, as do GEO's notes.
std::optional<std::string_view> DelimitedReader::read_line() {
  const auto line = lines_.next();
  if (!line && series_.in_table())
    refuse_line(source(), lines_.line(), "the file is cut short: !series_matrix_table_end is missing");
  if (!line) return line;
  check_long_line(lines_, *line);
  const bool fence = line->starts_with("```") && line->find_first_of(",;\t") == std::string_view::npos;
  return fence || series_.take(*line) ? "" : line;
}

/// Enough lines to see past a title.
std::vector<std::string> DelimitedReader::read_sample() {
  constexpr std::size_t wanted_bytes = std::size_t{4} << 20;
  std::vector<std::string> sample;
  std::size_t bytes = 0;
  const auto wanted_rows = [&] { return bytes < wanted_bytes ? 60 : bytes < max_matrix_line_bytes ? 8 : 3; };
  const auto most_lines = [&]() -> std::size_t { return series_.found() ? 100'000 : 1000; };
  for (int rows = 0; rows < wanted_rows() && sample.size() < most_lines();) {
    const auto line = read_line();
    if (!line) break;
    sample.emplace_back(*line);
    bytes += line->size();
    if (bytes >= wanted_bytes || (!line->starts_with('#') && !trim_blanks(*line).empty())) ++rows;
  }
  return sample;
}

DelimitedReader::DelimitedReader(const std::filesystem::path& path, const std::string& code_page,
                                 const HeaderTest& is_header, std::size_t longest_line)
    : lines_(path, code_page, longest_line),
      sample_(read_sample()),
      layout_(detect_layout(sample_, is_header)),
      lines_used_(static_cast<int>(layout_.first_row)) {
  if (!next_record()) throw InputError(fmt::format("{} is empty", source()));
  if (layout_.width == 0) refuse_line(source(), line_, "no table starts in the first lines of the file");
  first_line_ = line_;
  if (layout_.short_header) row_.insert(row_.begin(), std::string_view());
  row_.resize(layout_.width);
}

std::optional<std::string_view> DelimitedReader::next_line() {
  const auto position = static_cast<std::size_t>(lines_used_++);
  return position < sample_.size() ? std::optional<std::string_view>(sample_[position]) : read_line();
}

void DelimitedReader::continue_quoted(std::string_view first_line) {
  constexpr int most_lines = 100;
  std::string whole(first_line);
  while (lines_used_ - line_ < most_lines && whole.size() <= lines_.longest_line()) {
    const auto line = next_line();
    if (!line) break;
    whole.append("\n").append(*line);
    if (!closes_quote(*line)) continue;
    record_ = whole;
    if (split_fields(record_, layout_.separator, row_)) return;
  }
  refuse_line(source(), line_, "a quotation mark opens a field and none closes it");
}

bool DelimitedReader::next_record() {
  while (const auto line = next_line()) {
    line_ = lines_used_;
    record_ = *line;
    if (!split_fields(record_, layout_.separator, row_)) continue_quoted(*line);
    if (row_.size() > max_dimension) {
      refuse_line(source(), line_, fmt::format("a row may have at most {} fields", max_dimension));
    }
    if (filled_width(row_) > 0) return true;
  }
  return false;
}

bool DelimitedReader::next() {
  while (next_record()) {
    const std::size_t width = filled_width(row_);
    if (row_[0].starts_with('#') && (width == 1 || row_.size() != layout_.width)) continue;
    if (row_.size() < layout_.width || width > layout_.width) {
      refuse_line(
          source(), line_,
          fmt::format("the row that starts with {} has {}, but the table that starts on line {} has {}",
                      cite(row_[0]), count_of(row_.size(), "field"), first_line_,
                      count_of(layout_.width, "column")));
    }
    row_.resize(layout_.width);
    return true;
  }
  return false;
}

std::vector<std::string> DelimitedReader::warnings() const {
  std::vector<std::string> warnings = lines_.warnings();
  if (!layout_.title.empty()) {
    warnings.push_back(fmt::format("{}: the table starts on line {}; skipped what is above it, from {} on.",
                                   source(), first_line_, cite(layout_.title)));
  }
  return warnings;
}

}  // namespace tvnet
