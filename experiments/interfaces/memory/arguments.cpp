#include "experiments/interfaces/memory/arguments.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <variant>

#include "model/base/error.hpp"
#include "model/base/parameter.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"

namespace tvnet::memory {
namespace {

using GivenTexts = std::vector<std::string>;

Value value_for(const Parameter& parameter, const Given& given) {
  if (const auto* flag = std::get_if<bool>(&given)) return *flag;
  if (const auto* numbers = std::get_if<std::vector<double>>(&given))
    return numbers->size() == 1 && parameter.type != ParameterType::reals ? Value(numbers->front())
                                                                          : Value(*numbers);
  const auto& texts = std::get<GivenTexts>(given);
  if (texts.size() == 1) return texts.front();
  throw InputError(fmt::format("<<{}>> has {}, but must be {}", parameter.key, count_of(texts.size(), "text"),
                               allowed_values(parameter)));
}

}  // namespace

std::vector<std::string> texts_of(const GivenByName& part, const std::string& name) {
  const auto given = part.find(name);
  if (given == part.end()) return {};
  if (const auto* texts = std::get_if<GivenTexts>(&given->second)) return *texts;
  if (std::holds_alternative<bool>(given->second))
    throw InputError(fmt::format("`{}` is true or false, but must be names", name));
  GivenTexts texts;
  for (const double number : numbers_of(part, name))
    texts.push_back(std::isnan(number) ? "" : fmt::format("{}", number));
  return texts;
}

std::vector<double> numbers_of(const GivenByName& part, const std::string& name) {
  const auto given = part.find(name);
  if (given == part.end()) return {};
  if (const auto* numbers = std::get_if<std::vector<double>>(&given->second)) return *numbers;
  throw InputError(fmt::format("`{}` must hold numbers", name));
}

void fill_options(const OptionList& options, const GivenByName& arguments) {
  std::vector<std::string> names;
  for (const Option& option : options) {
    if (option.of_files) continue;
    if (std::ranges::count(names, option.name()) == 0) names.push_back(option.name());
    const auto given = arguments.find(option.name());
    if (given == arguments.end()) continue;
    if (option.list() != nullptr) {
      *option.list() = texts_of(arguments, option.name());
    } else {
      option.set(value_for(option.parameter, given->second));
    }
  }
  for (const auto& [name, given] : arguments) {
    if (std::ranges::count(names, name) == 0)
      throw InputError(fmt::format("there is no argument {}{}", cite(name), did_you_mean(name, names)));
  }
}

}  // namespace tvnet::memory
