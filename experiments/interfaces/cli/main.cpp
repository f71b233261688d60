#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <cstdio>
#include <exception>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "experiments/engine/files/interrupt.hpp"
#include "experiments/engine/files/memory.hpp"
#include "experiments/interfaces/cli/command.hpp"
#include "model/base/decimal.hpp"
#include "model/base/error.hpp"
#include "model/kernels/instruction_set.hpp"

namespace tvnet {
namespace {

constexpr int exit_failed = 1;
constexpr int exit_bad_input = 2;

std::vector<Command>& registered_commands() {
  static std::vector<Command> commands;
  return commands;
}

CLI::Option* bind_argument(CLI::App& app, const Argument& argument, bool* target) {
  return app.add_flag(argument.name, *target, argument.help);
}

CLI::Option* bind_argument(CLI::App& app, const Argument& argument, std::vector<std::string>* target) {
  CLI::Option* option = app.add_option(argument.name, *target, argument.help);
  return argument.name.starts_with("-") ? option->delimiter(',')->allow_extra_args(false) : option;
}

/// CLI11 would read 010 as octal, and clamp a number that is too large.
template <typename T>
CLI::Option* in_base_ten(CLI::Option* option) {
  if constexpr (std::is_integral_v<T>) {
    option->transform([](const std::string& text) {
      T value = 0;
      const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
      if (error != std::errc() || end != text.data() + text.size()) {
        throw CLI::ValidationError(
            fmt::format("\"{}\" is not a whole number of at most {}", text, std::numeric_limits<T>::max()));
      }
      return std::to_string(value);
    });
  }
  return option;
}

template <typename T>
CLI::Option* bind_argument(CLI::App& app, const Argument& argument, std::optional<T>* target) {
  return in_base_ten<T>(app.add_option_function<T>(
      argument.name, [target](const T& value) { *target = value; }, argument.help));
}

template <typename T>
CLI::Option* bind_argument(CLI::App& app, const Argument& argument, T* target) {
  return in_base_ten<T>(app.add_option(argument.name, *target, argument.help)->capture_default_str());
}

Value parse_value(const std::string& flag, const Parameter& parameter, const std::string& text) {
  Value value = text;
  const bool numeric = parameter.type == ParameterType::integer || parameter.type == ParameterType::real;
  const char* const first = text.data() + (text.starts_with('+') ? 1 : 0);
  const char* const last = text.data() + text.size();
  if (double number = 0; numeric && first != last &&
                         read_decimal(first, last, number) == std::from_chars_result{last, std::errc()})
    value = number;
  if (is_allowed(parameter, value)) return value;
  throw InputError(fmt::format("{} is {}, but must be {}", flag, text, allowed_values(parameter)));
}

CLI::Option* bind_argument(CLI::App& app, const Argument& argument, const ParameterFlag& flag) {
  const Parameter& parameter = flag.parameter;
  if (parameter.type == ParameterType::boolean) {
    const auto set = [flag](std::int64_t count) {
      (*flag.values)[flag.parameter.key] = (count > 0) != std::get<bool>(flag.parameter.fallback);
    };
    return app.add_flag_function(argument.name, set, argument.help);
  }
  const auto set = [flag, name = argument.name](const std::string& text) {
    (*flag.values)[flag.parameter.key] = parse_value(name, flag.parameter, text);
  };
  return app.add_option_function<std::string>(argument.name, set, argument.help)
      ->type_name(parameter.type == ParameterType::text   ? "TEXT"
                  : parameter.type == ParameterType::real ? "FLOAT"
                                                          : "INT")
      ->default_str(to_text(parameter.fallback));
}

int run_command_line(int argc, char** argv) {
  CLI::App app{"Time-varying network inference with two-way sparsity.", "tvnet"};
  app.set_version_flag("--version", "tvnet " TVNET_VERSION);
  app.require_subcommand(0, 1);

  std::vector<Command>& commands = registered_commands();
  std::ranges::sort(commands, {}, &Command::order);
  std::vector<std::pair<CLI::App*, Invocation>> invocations;
  for (const Command& command : commands) {
    CLI::App* subcommand = app.add_subcommand(command.name, command.summary);
    for (const Argument& argument : invocations.emplace_back(subcommand, command.make()).second.arguments) {
      std::visit(
          [&](const auto& target) {
            bind_argument(*subcommand, argument, target)->required(argument.required);
          },
          argument.target);
    }
  }

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : exit_bad_input;
  }
  for (const auto& [subcommand, invocation] : invocations) {
    if (subcommand->parsed()) return invocation.run();
  }
  fmt::print(stderr, "{}", app.help());
  return exit_bad_input;
}

int report_error(const std::exception& error, int status) {
  std::fprintf(stderr, "tvnet: %s\n", message_of(error).c_str());
  return status;
}

}  // namespace

bool register_command(Command command) {
  registered_commands().push_back(std::move(command));
  return true;
}

}  // namespace tvnet

int main(int argc, char** argv) {
#ifdef __GLIBC__
  // By default the buffers of each quantity's diagnostics go back to the system, and are mapped anew.
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 8 << 20);
#endif
  try {
    tvnet::apply_instruction_set_override();
    return tvnet::run_command_line(argc, argv);
  } catch (const tvnet::InputError& error) {
    return tvnet::report_error(error, tvnet::exit_bad_input);
  } catch (const tvnet::Interrupted& error) {
    return tvnet::report_error(error, error.exit_status());
  } catch (const std::exception& error) {
    return tvnet::report_error(error, tvnet::exit_failed);
  }
}
