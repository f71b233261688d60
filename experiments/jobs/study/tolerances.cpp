#include "experiments/jobs/study/tolerances.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "analysis/scoring/metric.hpp"
#include "model/base/decimal.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

bool is_count_metric(const std::string& name) {
  const Metric* metric = find_metric(name);
  return metric != nullptr && metric->better == Better::neither && metric->range.lowest == 0 &&
         std::isinf(metric->range.highest);
}

}  // namespace

Tolerances parse_tolerances(const std::vector<std::string>& texts, const std::vector<std::string>& reported) {
  Tolerances tolerances;
  for (const std::string& text : texts) {
    const std::size_t equals = text.find('=');
    const char* const first = text.data() + (equals == std::string::npos ? 0 : equals + 1);
    const char* const last = text.data() + text.size();
    double fall = 0;
    if (read_decimal(first, last, fall).ptr != last || !(fall > 0) || std::isinf(fall)) {
      throw InputError(fmt::format(
          "<<tolerance>> is {}, but must be a number above 0, or a metric's own, as in 0.02,ap=0.05",
          cite(text)));
    }
    if (equals == std::string::npos) {
      for (const std::string& name : reported) {
        if (!is_count_metric(name)) tolerances.emplace(name, fall);
      }
    } else if (const std::string name = text.substr(0, equals); std::ranges::count(reported, name) > 0) {
      tolerances[name] = fall;
    } else {
      throw InputError(fmt::format("<<tolerance>> names {}, but the study's metrics are {}", cite(name),
                                   fmt::join(reported, ", ")));
    }
  }
  return tolerances;
}

}  // namespace tvnet
