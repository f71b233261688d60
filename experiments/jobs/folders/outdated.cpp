#include "experiments/jobs/folders/outdated.hpp"

#include <fmt/format.h>
#include <string_view>
#include <system_error>

#include "experiments/engine/files/files.hpp"
#include "experiments/jobs/folders/network_folder.hpp"

namespace tvnet {
namespace {

constexpr std::string_view network_mark = ".made-from";

std::filesystem::path unused_outdated_folder(const std::filesystem::path& fit) {
  std::filesystem::path folder = fit / "network-outdated";
  for (int n = 2; std::filesystem::exists(folder); ++n) folder = fit / fmt::format("network-outdated-{}", n);
  return folder;
}

}  // namespace

void mark_network(const std::filesystem::path& fit, const FitResults& results,
                  const std::filesystem::path& out) {
  std::error_code absent;
  if (std::filesystem::equivalent(out, fit, absent) ||
      std::filesystem::equivalent(out, fit / "network", absent))
    write_file(out / network_mark, results.results_key().hex());
}

std::optional<std::string> set_aside_outdated_network(const std::filesystem::path& fit,
                                                      const FitResults& results, bool refitted) {
  const auto outdated = [&](const std::filesystem::path& folder, bool if_unmarked) {
    if (!std::filesystem::exists(folder / "network.html")) return false;
    if (!std::filesystem::exists(folder / network_mark)) return if_unmarked;
    return read_file(folder / network_mark) != results.results_key().hex();
  };
  std::optional<std::filesystem::path> aside;
  // An inference writes these anew, as it does its tables.
  if (!results.has_network() && outdated(fit, false)) {
    std::filesystem::create_directory(aside.emplace(unused_outdated_folder(fit)));
    const auto move_aside = [&](const char* name) {
      if (std::filesystem::exists(fit / name)) std::filesystem::rename(fit / name, *aside / name);
    };
    for (const char* name : {"edges.csv", "rankedEdges.csv", "sweep.csv", "network.graphml", "network.html"})
      move_aside(name);
    for (const char* name : files_of_calls) move_aside(name);
    if (std::filesystem::exists(fit / "figures" / "network.gp")) move_aside("figures");
    std::filesystem::remove(fit / network_mark);
  }
  if (outdated(fit / "network", refitted))
    std::filesystem::rename(fit / "network", aside.emplace(unused_outdated_folder(fit)));
  if (!aside) return std::nullopt;
  return fmt::format(
      "A network that was made from earlier results has moved to {}. tvnet network makes a new one.",
      aside->string());
}

}  // namespace tvnet
