#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

/// The candidates nearest to a word, at most `limit`, if they are near enough to be a slip of the hand:
/// another letter case, a few letters changed, added, dropped or swapped, or the word as their beginning.
std::vector<std::string> near_matches(std::string_view word, std::span<const std::string> candidates,
                                      std::size_t limit = 3);

/// The end of an error message: `; did you mean "a" or "b"?`, or nothing when no candidate is near.
std::string did_you_mean(std::string_view word, std::span<const std::string> candidates);

}  // namespace tvnet
