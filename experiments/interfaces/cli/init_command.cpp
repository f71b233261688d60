#include <fmt/format.h>

#include <memory>

#include "experiments/engine/files/process.hpp"
#include "experiments/interfaces/cli/command.hpp"
#include "experiments/study/config/starter.hpp"

namespace tvnet {
namespace {

Invocation make_init() {
  struct Options {
    std::string file = "study.toml";
    std::string generator = "four-type";
    bool overwrite = false;
  };
  const auto options = std::make_shared<Options>();
  return {{{"FILE", &options->file, "The file to write"},
           {"--generator", &options->generator,
            "A built-in one such as rewiring, or command or files for your own data"},
           {"--overwrite", &options->overwrite, "Replace it if it exists"}},
          [options] {
            for (const auto& path :
                 write_starter_experiment(options->file, options->generator, options->overwrite)) {
              if (path != options->file) fmt::print("Wrote {}.\n", path.string());
            }
            fmt::print("Wrote {}. Run it with: tvnet run {}\n", options->file, shell_quote(options->file));
            return 0;
          }};
}

[[maybe_unused]] const bool init_registered =
    register_command({"init", "Write a commented experiment file to start from", 5, make_init});

}  // namespace
}  // namespace tvnet
