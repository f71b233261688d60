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

#include <fmt/ranges.h>
#include <cctype>
#include "experiments/engine/files/caller.hpp"
#include "experiments/engine/files/interrupt.hpp"
#include "experiments/engine/files/memory.hpp"
#include "experiments/interfaces/cli/command.hpp"
#include "model/base/decimal.hpp"
#include "model/base/error.hpp"
#include "model/base/message.hpp"
#include "model/kernels/instruction_set.hpp"

namespace tvnet {
namespace {

constexpr int exit_failed = 1;
constexpr int exit_bad_input = 2;

std::string flag_of(const std::string& name) { return spelled("<<" + name + ">>", Spelling::flags); }

/// A seed may be larger than a double can hold.
void set_from_text(const Option& option, const std::string& text) {
  const char* const first = text.data() + (text.starts_with('+') ? 1 : 0);
  const char* const last = text.data() + text.size();
  const std::from_chars_result whole{last, std::errc()};
  const auto* seed = std::get_if<std::optional<std::int64_t>*>(&option.field);
  if (std::int64_t number = 0; seed != nullptr && std::from_chars(first, last, number) == whole) {
    **seed = number;
    return;
  }
  double number = 0;
  const bool is_number =
      option.parameter.type != ParameterType::text && read_decimal(first, last, number) == whole;
  option.set(is_number ? Value(number) : Value(text));
}

/// One that is true by default is --no-NAME, and one that is decided by default has both forms.
void add_switch(CLI::App& app, const Option& option, const std::string& help) {
  const auto add = [&](bool value, const std::string& text) {
    return app.add_flag_function(
        flag_of((value ? "" : "no_") + option.name()),
        [option, value](std::int64_t count) { option.set((count > 0) == value); }, text);
  };
  if (option.parameter.fallback == Value()) {
    CLI::Option* on = add(true, help);
    on->excludes(add(false, "The opposite"));
  } else if (option.parameter.fallback == Value(true)) {
    add(false, "Do not " + option.parameter.help);
  } else {
    add(true, help);
  }
}

void add_option(CLI::App& app, const Option& option) {
  const Parameter& parameter = option.parameter;
  std::string help = spelled(parameter.help, Spelling::flags);
  help.front() = static_cast<char>(std::toupper(help.front()));
  if (parameter.type == ParameterType::boolean) return add_switch(app, option, help);
  if (parameter.type == ParameterType::text && !parameter.words.empty())
    help += fmt::format(": {}", fmt::join(parameter.words, ", "));
  const bool positional = std::isupper(option.name().front()) != 0;
  const std::string name = positional ? option.name() : flag_of(option.name());
  CLI::Option* added = nullptr;
  if (option.list() != nullptr) {
    added = app.add_option(name, *option.list(), help);
    if (!positional) added->delimiter(',')->allow_extra_args(false);
  } else {
    added = app.add_option_function<std::string>(
                   name,
                   [option](const std::string& text) {
                     set_from_text(option, text.empty() ? option.bare : text);
                   },
                   help)
                ->type_name(parameter.type == ParameterType::text   ? "TEXT"
                            : parameter.type == ParameterType::real ? "FLOAT"
                                                                    : "INT")
                ->default_str(to_text(parameter.fallback));
  }
  if (!option.bare.empty()) added->expected(0, 1);
  added->required(option.required);
}

int run_command_line(int argc, char** argv) {
  CLI::App app{"Time-varying network inference with two-way sparsity.", "tvnet"};
  app.set_version_flag("--version", "tvnet " TVNET_VERSION);
  app.require_subcommand(0, 1);
  // The packages tell an error by these first words.
  app.failure_message([](const CLI::App* parser, const CLI::Error& error) {
    return "tvnet: " + CLI::FailureMessage::simple(parser, error);
  });

  const std::vector<Command> all = commands();
  for (const Command& command : all) {
    CLI::App* subcommand = app.add_subcommand(command.name, command.summary);
    for (const Option& option : command.options) add_option(*subcommand, option);
  }

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : exit_bad_input;
  }
  for (const Command& command : all) {
    if (app.got_subcommand(command.name)) return command.run() ? 0 : exit_failed;
  }
  fmt::print(stderr, "{}", app.help());
  return exit_bad_input;
}

int report_error(const std::exception& error, int status) {
  std::fprintf(stderr, "tvnet: %s\n",
               spelled(message_of(error), caller() ? Spelling::arguments : Spelling::flags).c_str());
  return status;
}

}  // namespace

}  // namespace tvnet

int main(int argc, char** argv) {
#ifdef __GLIBC__
  // By default the buffers of each quantity's diagnostics go back to the system, and are mapped anew.
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 8 << 20);
#endif
  try {
    tvnet::greet_caller();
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
