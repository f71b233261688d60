#include "experiments/jobs/study/study_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "experiments/engine/files/files.hpp"
#include "experiments/jobs/study/documents.hpp"
#include "model/base/error.hpp"
#include "model/base/message.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

std::string design_change(const Design& now, const Design& then) {
  std::set<std::string> names;
  for (const Design::Method& method : now.methods) {
    if (std::ranges::count(then.methods, method.id, &Design::Method::id) == 0) names.insert(method.name);
  }
  if (!names.empty())
    return fmt::format("the settings, script or files of {} have",
                       cite_some(std::vector(names.begin(), names.end())));
  if (!std::ranges::equal(now.scenarios, then.scenarios, {}, &Design::Scenario::id, &Design::Scenario::id))
    return "the settings, script or files of the data have";
  if (!std::ranges::equal(now.own_metrics, then.own_metrics, {}, &Design::OwnMetric::id,
                          &Design::OwnMetric::id))
    return "the metrics have";
  return "the file has";
}

}  // namespace

std::string source_document(const std::filesystem::path& file, const ExperimentOptions& options,
                            const std::filesystem::path& folder) {
  namespace fs = std::filesystem;
  // A link to the file is not followed, since the paths in it start from the link's folder.
  const fs::path path = fs::weakly_canonical(fs::absolute(file).parent_path()) / file.filename();
  nlohmann::json source{
      {"path", path.string()},
      {"from_folder", path.lexically_relative(fs::weakly_canonical(fs::absolute(folder))).string()}};
  if (options.seed) source["seed"] = *options.seed;
  if (options.repetitions) source["repetitions"] = *options.repetitions;
  return source.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::optional<Experiment> source_experiment(const std::filesystem::path& folder) {
  const auto manifest = nlohmann::json::parse(read_file(folder / "manifest.json"));
  if (!manifest.contains("source")) return {};
  const nlohmann::json& source = manifest["source"];
  std::error_code ignored;
  std::filesystem::path file = std::filesystem::canonical(folder) / source.value("from_folder", "");
  file = file.lexically_normal();
  if (!std::filesystem::is_regular_file(file, ignored)) file = source.value("path", "");
  if (!std::filesystem::is_regular_file(file, ignored)) return {};

  ExperimentOptions options;
  if (source.contains("seed")) options.seed = source["seed"].get<std::int64_t>();
  if (source.contains("repetitions")) options.repetitions = source["repetitions"].get<int>();
  return read_experiment(file, options);
}

Freshness freshness_of(const std::filesystem::path& folder, const Design& design) {
  try {
    const std::optional<Experiment> now = source_experiment(folder);
    if (!now) return {};
    const auto manifest = nlohmann::json::parse(read_file(folder / "manifest.json"));
    if (study_job(*now, {}).fingerprint.hex() == manifest.value("fingerprint", "")) return {true};
    return {true, fmt::format("{}: {} changed since these results were made", now->file.string(),
                              design_change(now->design, design))};
  } catch (const InputError& error) {
    return {true,
            fmt::format("the experiment file no longer runs: {}", spelled(error.what(), Spelling::keys))};
  }
}

}  // namespace tvnet
