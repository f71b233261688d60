#include "model/base/random.hpp"

#include <numbers>

#include "model/priors/options.hpp"
#include "tests/model/monte_carlo.hpp"

namespace tvnet {
namespace {

template <typename Draw>
std::vector<double> repeat_draw(const Draw& draw) {
  Rng rng{Key()};
  std::vector<double> values(20000);
  for (double& value : values) value = static_cast<double>(draw(rng));
  return values;
}

TEST_CASE("normal and gamma draws follow their distribution functions") {
  check_distribution(repeat_draw([](Rng& rng) { return rng.normal(); }),
                     [](double x) { return std::erfc(-x / std::numbers::sqrt2) / 2; });
  check_distribution(repeat_draw([](Rng& rng) { return rng.gamma(0.5); }),
                     [](double x) { return std::erf(std::sqrt(x)); });
  check_distribution(repeat_draw([](Rng& rng) { return rng.gamma(3); }),
                     [](double x) { return 1 - std::exp(-x) * (1 + x + x * x / 2); });
}

TEST_CASE("Poisson draws have their mean as variance") {
  for (const double mean : {0.3, 17.0, 40.0, 1e6}) {
    const std::vector<double> draws = repeat_draw([mean](Rng& rng) { return rng.poisson(mean); });
    check_agreement(batch_mean(draws), {mean, 0});
    check_agreement(batch_sd(draws), {std::sqrt(mean), 0});
  }
}

TEST_CASE("keys take numbers by value and tell labels, order and boundaries apart") {
  CHECK(Key().with("lambda", 20) == Key().with("lambda", 20.0));
  CHECK(Key().with("a", 1) != Key().with("b", 1));
  CHECK(Key().with("a", 1) != Key().with("a", "1"));
  CHECK(Key().with("a", 1).with("b", 2) != Key().with("b", 2).with("a", 1));
  CHECK(Key().with("ab", "c") != Key().with("a", "bc"));
}

TEST_CASE("streams of neighbouring keys are uncorrelated") {
  std::vector<double> products(20000);
  for (int i = 0; i < std::ssize(products); ++i) {
    products[i] = Rng(Key().with("repetition", i)).normal() * Rng(Key().with("repetition", i + 1)).normal();
  }
  check_agreement(batch_mean(products), {0, 0});
}

TEST_CASE("a parameter at its default stays out of the key") {
  Settings settings(model_parameters());
  CHECK(settings.set("lambda", 20.0).hashed_into(Key()) == Key());
  CHECK(settings.set("lambda", 21.0).hashed_into(Key()) == Key().with("lambda", 21));
}

}  // namespace
}  // namespace tvnet
