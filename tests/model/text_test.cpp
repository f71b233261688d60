#include "model/base/text.hpp"

#include <doctest/doctest.h>

namespace tvnet {

TEST_CASE("only ASCII letters change case") { CHECK(fold_case("@AZ[`az{_É") == "@az[`az{_É"); }

TEST_CASE("long text is cut between characters") {
  CHECK(abridge("aéb", 4) == "aéb");
  CHECK(abridge("aéb", 3) == "aé...");
  CHECK(abridge("aéb", 2) == "a...");
}

TEST_CASE("a file name keeps what its rule allows") {
  CHECK(clean_file_name("-a.b-/é", {.max_bytes = 80, .punctuation = "-"}) == "_a_b-___");
  CHECK(clean_file_name("../é z", {.max_bytes = 6, .punctuation = ".", .keeps_non_ascii = true}) == "_._é_");
  CHECK(clean_file_name(".a", {.max_bytes = 9, .punctuation = ".", .may_start_with_punctuation = true}) ==
        ".a");
}

}  // namespace tvnet
