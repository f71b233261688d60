#include "experiments/io/kept_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "experiments/io/grouping.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// By column, its labels as they were cut at the commas.
std::map<std::string, std::vector<std::string>> kept_pieces(const InputOptions& options) {
  std::map<std::string, std::vector<std::string>> pieces;
  std::string column;
  for (const std::string& item : options.keep) {
    for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
      end = item.find(',', start);
      std::string piece = item.substr(start, end - start);
      if (const std::size_t sign = piece.find('='); sign != std::string::npos) {
        column = trim_blanks(std::string_view(piece).substr(0, sign));
        piece.erase(0, sign + 1);
      }
      if (column.empty())
        throw InputError(fmt::format("<<keep>> is {}, but must have the form COLUMN=A,B", cite(item)));
      pieces[column].push_back(std::move(piece));
    }
  }
  return pieces;
}

}  // namespace

std::vector<std::string> kept_columns(const InputOptions& options) {
  std::vector<std::string> columns;
  for (const auto& [column, pieces] : kept_pieces(options)) {
    if (column != options.time) columns.push_back(column);
  }
  return columns;
}

void keep_cells(const RawData& data, const InputOptions& options, CellTimes& times) {
  if (options.keep.empty()) return;
  const CellTimes all = times;
  for (const auto& [column, pieces] : kept_pieces(options)) {
    CellsByLabel cells;
    for (int cell = 0; cell < std::ssize(all); ++cell) {
      if (all[cell])
        cells[canonical_label(column == options.time ? *all[cell] : data.cell_columns.at(column)[cell])]
            .push_back(cell);
    }
    const std::vector<std::string> known = labels_of(cells);
    for (const std::string& listed : rejoin_labels(pieces, cells)) {
      const std::string label = canonical_label(listed);
      if (std::ranges::count(known, label) == 0) {
        throw InputError(fmt::format("<<keep>> lists {}, but column {} has only {}{}", cite(label),
                                     cite(column), cite_some(known, 12), did_you_mean(label, known)));
      }
      cells.erase(label);
    }
    for (const auto& [label, others] : cells) {
      for (const int cell : others) times[cell].reset();
    }
  }
  if (std::ranges::none_of(times, [](const auto& time) { return time.has_value(); }))
    throw InputError("no cell has a label of every column that <<keep>> names");
}

}  // namespace tvnet
