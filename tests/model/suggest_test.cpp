#include "model/base/suggest.hpp"

#include <doctest/doctest.h>

namespace tvnet {

TEST_CASE("slips of the hand find their word, and other words find none") {
  const std::vector<std::string> keys{"lambda", "k", "rho", "noise_sd", "repetitions"};
  CHECK(did_you_mean("lamda", keys) == "; did you mean \"lambda\"?");
  CHECK(did_you_mean("roh", keys) == "; did you mean \"rho\"?");
  CHECK(did_you_mean("K", keys) == "; did you mean \"k\"?");
  CHECK(did_you_mean("noise", keys) == "; did you mean \"noise_sd\"?");
  CHECK(did_you_mean("x", keys).empty());
  CHECK(did_you_mean("colour", keys).empty());
  CHECK(did_you_mean("", keys).empty());
}

TEST_CASE("another letter case is nearer than another letter") {
  const std::vector<std::string> genes{"SOX1", "SOX2", "SOX3", "SOX21"};
  CHECK(near_matches("Sox2", genes) == std::vector<std::string>{"SOX2"});
  CHECK(near_matches("SOX9", genes, 2) == std::vector<std::string>{"SOX1", "SOX2"});
}

}  // namespace tvnet
