#include "experiments/jobs/study/documents.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "experiments/engine/files/files.hpp"
#include "experiments/engine/store/manifest.hpp"
#include "experiments/jobs/study/config/design_json.hpp"
#include "experiments/jobs/study/found_measures.hpp"
#include "experiments/jobs/study/pilots.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

using Json = nlohmann::ordered_json;

/// An empty object for anything but a JSON object.
Json parse_object(const std::string& text) {
  Json json = Json::parse(text, nullptr, false);
  return json.is_object() ? json : Json::object();
}

Json existing_manifest(const std::filesystem::path& folder) {
  const std::filesystem::path file = folder / "manifest.json";
  return parse_object(std::filesystem::exists(file) ? read_file(file) : "");
}

void remove_stale_tables(const std::filesystem::path& folder, const Design& design) {
  const Json settings = existing_manifest(folder).value("settings", Json::object());
  if (!settings.contains("tables")) return;
  for (const Json& old : settings["tables"]) {
    if (!old.contains("name") || !old["name"].is_string()) continue;
    const auto name = old["name"].get<std::string>();
    if (std::ranges::count(design.tables, name, &Design::Table::name) > 0) continue;
    for (const char* suffix : {".tex", ".md"})
      std::filesystem::remove(folder / "tables" / std::filesystem::path(name + suffix).filename());
  }
}

void remove_stale_figures(const std::filesystem::path& folder, const std::vector<std::string>& figures) {
  for (const Json& old : existing_manifest(folder).value("figures", Json::array())) {
    if (!old.is_string() || std::ranges::count(figures, old.get<std::string>()) > 0) continue;
    for (const char* suffix : {".svg", ".pdf", ".csv", ".gp"}) {
      std::filesystem::remove(folder / "figures" /
                              std::filesystem::path(old.get<std::string>() + suffix).filename());
    }
  }
}

}  // namespace

Job study_job(const Experiment& experiment, const Shard& shard) {
  const auto text_of = [](const Design& design) {
    return design_to_json(design).dump(-1, ' ', false, Json::error_handler_t::replace);
  };
  // The ids cover the files' contents, and their names change no result.
  Design unnamed = experiment.design;
  for (Design::Scenario& scenario : unnamed.scenarios) scenario.files.clear();
  return {.kind = "study",
          .subject = experiment.design.name,
          .fingerprint = Key().with("design", text_of(unnamed)),
          .shard = shard,
          .documents = {{"design", text_of(experiment.design)}, {"file", experiment.file.string()}}};
}

Design stored_design(const Store& store) {
  return with_found_measures(store,
                             with_winners(store, design_from_json(parse_object(store.document("design")))));
}

const std::string& stored_file_name(const Store& store) { return store.document("file"); }

void write_study_manifest(const Store& store, const Design& design, const StudySummary& summary,
                          const std::vector<std::string>& figures) {
  remove_stale_figures(store.folder(), figures);
  remove_stale_tables(store.folder(), design);
  Json manifest = stored_manifest(store);
  manifest["file"] = stored_file_name(store);
  manifest["partial"] = summary.partial();
  manifest["fits"] = {{"planned", summary.planned}, {"scored", summary.scored}, {"failed", summary.failed}};
  manifest["warnings"] = summary.warnings;
  manifest["notes"] = summary.notes;
  manifest["settings"] = design_to_json(design);
  manifest["figures"] = figures;
  manifest["timings"] = Json::array();
  for (std::size_t row = 0; row < design.rows.size(); ++row) {
    const Design::Method& method = design.methods[design.rows[row].method];
    manifest["timings"].push_back({{"scenario", design.rows[row].scenario + 1},
                                   {"method", method.name},
                                   {"setting", method.setting},
                                   {"seconds_per_fit", summary.rows[row].seconds_per_fit}});
    for (const auto& [name, member] : {std::pair{"cpu_seconds_per_fit", &RowSummary::cpu_seconds},
                                       {"ess", &RowSummary::ess},
                                       {"ess_per_cpu_second", &RowSummary::ess_per_cpu_second}}) {
      const MeanEstimate& estimate = summary.rows[row].*member;
      if (estimate.count > 0)
        manifest["timings"].back().update(
            {{name, estimate.mean}, {name + std::string("_mcse"), estimate.mcse}});
    }
  }
  write_manifest(store.folder(), manifest);
}

Design manifest_design(const std::filesystem::path& folder) {
  Json manifest = existing_manifest(folder);
  if (manifest["kind"] != "study") {
    throw InputError(
        fmt::format("{} holds no study's manifest.json; name a folder that tvnet run or tvnet report wrote",
                    folder.string()));
  }
  if (std::filesystem::exists(folder / store_file_name) &&
      manifest["fingerprint"] != Store::open(folder).job().fingerprint.hex()) {
    throw InputError(fmt::format(
        "the tables in {} are from an earlier run than its store; finish the run, or use tvnet report",
        folder.string()));
  }
  return design_from_json(manifest["settings"]);
}

}  // namespace tvnet
