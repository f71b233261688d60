#pragma once

#include <string>
#include <vector>

#include "experiments/interfaces/memory/call.hpp"
#include "model/base/option.hpp"

namespace tvnet::memory {

/// Empty if it is not there. Numbers become text, as in a file. Throws InputError for a bool.
std::vector<std::string> texts_of(const GivenByName& part, const std::string& name);
/// Empty if it is not there. Throws InputError for anything but numbers.
std::vector<double> numbers_of(const GivenByName& part, const std::string& name);

/// Gives each argument to the options of its name, but for those that are about files. Throws InputError for
/// an argument that no option takes, and for a value that an option does not allow.
void fill_options(const OptionList& options, const GivenByName& arguments);

}  // namespace tvnet::memory
