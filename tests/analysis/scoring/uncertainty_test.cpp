#include "analysis/scoring/uncertainty.hpp"

#include <doctest/doctest.h>

#include <cmath>

namespace tvnet {
namespace {

TEST_CASE("equal values get Clopper and Pearson's interval") {
  // R: binom.test(0, 10)
  CHECK(mean_interval({0, 0, 10, unit_range}).upper == doctest::Approx(0.3084971));
  CHECK(mean_interval({0, 0, 10, unit_range}).lower == 0);
  CHECK(mean_interval({1, 0, 10, unit_range}).lower == doctest::Approx(0.6915029));
  CHECK(mean_interval({0, 0, 10, unit_range.differences(), 10}).lower == doctest::Approx(-0.3084971));
  CHECK(std::isnan(mean_interval({0.5, std::nan(""), 1, unit_range}).lower));
}

TEST_CASE("an interval holds Student's, and tends to it") {
  CHECK(mean_interval({0.5, 0.01, 3, unit_range}).upper > 0.5 + 4.3027 * 0.01);
  CHECK(cautious_error({0.9, 0.0005, 10000, unit_range}) / 0.0005 == doctest::Approx(1).epsilon(0.02));
}

TEST_CASE("one event in a hundred reaches as far as the exact interval") {
  // R: binom.test(1, 100)
  CHECK(mean_interval({0.01, 0.01, 100, unit_range}).upper > 0.05446);
}

TEST_CASE("an error that is not zero never reads as zero") {
  CHECK(estimate_text({0.964, 0.003, 100, unit_range}) == "0.964 ± 0.003");
  CHECK(estimate_text({0.9974, 0.00013, 3000, unit_range}) == "0.9974 ± 0.0001");
  CHECK(estimate_text({0.5, 2e-8, 100, unit_range}) == "0.50000000 ± 0.00000002");
  CHECK(estimate_text({1, 0, 10, unit_range}) == "1.000 ± 0 [0.692, 1.000]");
}

}  // namespace
}  // namespace tvnet
