#include "experiments/jobs/study/config/input_keys.hpp"

#include <algorithm>
#include <utility>

#include "model/base/option.hpp"
#include "model/base/text.hpp"

namespace tvnet {

std::vector<Parameter> input_parameters(const std::vector<std::string>& keys, const std::string& time) {
  InputOptions defaults{.time = time};
  const OptionList options = options_of(defaults);
  std::vector<Parameter> parameters;
  for (const std::string& key : keys) {
    parameters.push_back(std::ranges::find(options, key, [](const Option& option) {
                           return fold_case(option.name());
                         })->parameter);
    parameters.back().key = key;
  }
  return listed_if_set(std::move(parameters));
}

InputOptions input_of(const Settings& settings, const Section& block) {
  InputOptions input;
  for (const Option& option : options_of(input)) {
    const std::string key = fold_case(option.name());
    if (option.list() != nullptr && block.find(key) != nullptr) *option.list() = block.texts(key);
    if (settings.has(key) && settings.value(key) != Value()) option.set(settings.value(key));
  }
  return input;
}

}  // namespace tvnet
