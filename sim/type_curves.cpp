#include "sim/type_curves.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <sstream>

#include "model/base/error.hpp"
#include "model/base/text.hpp"
#include "sim/time_design.hpp"

namespace tvnet {
namespace {

constexpr int increasing_type = 1;
constexpr int peak_type = 2;
constexpr int null_type = 3;

std::vector<TypeCurve> parse_curves(const std::string& text) {
  std::vector<TypeCurve> curves;
  std::istringstream lines(text);
  for (std::string name, numbers; std::getline(lines, name, '\t');) {
    std::getline(lines, numbers);
    std::istringstream values(numbers);
    values.imbue(std::locale::classic());
    curves.push_back({name, {std::istream_iterator<double>(values), {}}});
    if (curves.back().values.size() < 2 || curves.back().values.size() != curves.front().values.size()) {
      throw InputError(
          fmt::format("profiles is {}, but only a study or a package can read such a file", cite(text)));
    }
  }
  return curves;
}

}  // namespace

std::string curves_text(const std::vector<TypeCurve>& curves) {
  std::string text;
  for (const TypeCurve& curve : curves)
    text += fmt::format("{}\t{}\n", curve.name, fmt::join(curve.values, " "));
  return text;
}

TypeCurves::TypeCurves(const Settings& settings, const TimeGroups& groups)
    : time_points_(groups.count()),
      smooth_(!settings.is_default("profile")),
      pads_at_end_(!settings.is_default("padding")) {
  if (settings.is_default("profiles")) return;
  own_ = parse_curves(settings.text("profiles"));
  if (own_.empty()) throw InputError("profiles is empty, but must name a file");
  const auto rows = static_cast<int>(own_.front().values.size());
  const bool row_per_group = rows == groups.count() && groups.parents.empty();
  knots_ = time_positions(row_per_group ? groups : evenly_spaced(std::vector<int>(rows)));
  for (double& knot : knots_) knot = (knot - 1) / (rows - 1);
}

std::vector<std::string> TypeCurves::names() const {
  if (own_.empty()) return {"decreasing", "increasing", "peak", "null"};
  std::vector<std::string> names;
  std::ranges::transform(own_, std::back_inserter(names), &TypeCurve::name);
  return names;
}

bool TypeCurves::is_null(int type) const {
  if (own_.empty()) return type == null_type;
  return std::ranges::all_of(own_[type].values, [](double value) { return value == 0; });
}

double TypeCurves::at(int type, double position, double period) const {
  const bool starts_quiet = own_.empty()
                                ? type == increasing_type
                                : std::abs(own_[type].values.front()) < std::abs(own_[type].values.back());
  const bool mirrored = starts_quiet && !pads_at_end_;
  const double u = ((mirrored ? time_points_ + 1 - position : position) - 1) / (period - 1);
  if (u > 1) return 0;
  if (!own_.empty()) return own(type, mirrored ? 1 - u : u);
  return built_in(type, starts_quiet && !mirrored ? 1 - u : u);
}

/// For the increasing type, u runs backwards.
double TypeCurves::built_in(int type, double u) const {
  if (type == null_type || u >= 1) return 0;
  if (type != peak_type) return smooth_ ? (1 + std::cos(std::numbers::pi * u)) / 2 : 1 - u;
  const double arch = std::sin(std::numbers::pi * u);
  return smooth_ ? arch * arch : arch;
}

double TypeCurves::own(int type, double u) const {
  const auto next = std::lower_bound(knots_.begin() + 1, knots_.end() - 1, u) - knots_.begin();
  const std::vector<double>& values = own_[type].values;
  const double share = (u - knots_[next - 1]) / (knots_[next] - knots_[next - 1]);
  // Round-off must not lift a 0 of the curve, since that would open a gated edge.
  if (std::abs(share - 0.5) > 0.5 - 1e-12) return values[share < 0.5 ? next - 1 : next];
  return std::lerp(values[next - 1], values[next], share);
}

}  // namespace tvnet
