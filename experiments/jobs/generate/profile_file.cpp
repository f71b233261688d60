#include "experiments/jobs/generate/profile_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "experiments/io/table.hpp"
#include "experiments/io/text/number.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"
#include "sim/type_curves.hpp"

namespace tvnet {
namespace {

constexpr std::size_t max_profile_types = 1000;
constexpr std::size_t max_profile_rows = 1000;
constexpr double max_profile_value = 1e6;

TypeCurve profile_column(const TextTable& table, std::size_t column) {
  static const std::array<std::string, 8> of_times{"time", "times", "timepoint", "t",
                                                   "day",  "days",  "hour",      "hours"};
  TypeCurve curve{table.header[column], {}};
  const std::string& name = curve.name;
  if (name.empty() || find_name(of_times, name)) {
    throw InputError(
        fmt::format("column {} of {} is {}, but each column must be a type: remove it, as the rows are the "
                    "times in order",
                    column + 1, table.source, name.empty() ? "unnamed" : cite(name)));
  }
  if (is_number(name) || std::ranges::count(table.header, name) > 1 ||
      std::ranges::any_of(name, [](unsigned char byte) { return byte < ' '; })) {
    throw InputError(
        fmt::format("{} has a column {}, but its first line must give each type a name of its own",
                    table.source, cite(name)));
  }
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    if (std::abs(curve.values.emplace_back(table.number(row, column))) <= max_profile_value) continue;
    throw InputError(fmt::format("{}, line {}: a mean may be {:.0f} at most in size", table.source,
                                 table.lines[row], max_profile_value));
  }
  return curve;
}

std::vector<TypeCurve> read_profile_file(const std::filesystem::path& file) {
  const TextTable table = read_table(file);
  if (table.rows.size() < 2 || table.rows.size() > max_profile_rows ||
      table.header.size() > max_profile_types) {
    throw InputError(fmt::format("{} has {} of {}, but needs from 2 to {} rows, and {} types at most",
                                 table.source, count_of(std::ssize(table.rows), "row"),
                                 count_of(std::ssize(table.header), "type"), max_profile_rows,
                                 max_profile_types));
  }
  std::vector<TypeCurve> curves(table.header.size());
  for (std::size_t column = 0; column < curves.size(); ++column)
    curves[column] = profile_column(table, column);
  return curves;
}

}  // namespace

Settings with_profiles_read(Settings settings, const std::filesystem::path& folder) {
  if (settings.is_default("profiles")) return settings;
  try {
    settings.set("profiles", curves_text(read_profile_file(folder / settings.text("profiles"))));
  } catch (const InputError& error) {
    throw InputError(fmt::format("profiles: {}", error.what()));
  }
  return settings;
}

}  // namespace tvnet
