#pragma once

#include <string>
#include <string_view>

#include "model/base/error.hpp"
#include "model/base/message.hpp"

namespace tvnet {

/// Whether the call throws an InputError whose message holds the words.
template <typename Call>
bool refuses_with(std::string_view words, const Call& call) {
  try {
    call();
  } catch (const InputError& error) {
    return spelled(error.what(), Spelling::flags).find(words) != std::string::npos;
  }
  return false;
}

}  // namespace tvnet
