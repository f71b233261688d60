#include "experiments/engine/store/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include <nlohmann/json.hpp>
#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// Stores are opened one at a time, since there may be more shards than a process may have open files.
struct ShardFolder {
  std::filesystem::path folder;
  /// Without its documents.
  Job job;
  bool finished = false;

  [[nodiscard]] auto family() const {
    return std::tuple(job.kind, job.subject, job.fingerprint, job.shard.count);
  }
};

using ShardsByIndex = std::map<int, std::vector<ShardFolder>>;

/// Folders in which no shard has begun are noted, and then count as not given.
std::vector<ShardFolder> survey_shards(const MergeOptions& options, std::vector<std::string>& notes) {
  std::vector<ShardFolder> shards;
  for (const std::filesystem::path& folder : options.shards) {
    if (std::error_code error; std::filesystem::file_size(folder / store_file_name, error) == 0 || error) {
      notes.push_back(fmt::format("{} holds no results{}", folder.string(),
                                  error ? fmt::format(" ({}: {})", store_file_name, error.message()) : ""));
      continue;
    }
    const Store store = Store::open(folder);
    if (std::error_code ignored; std::filesystem::equivalent(folder, options.out, ignored)) {
      throw InputError(
          fmt::format("<<out>> {} is one of the shards; it must be a folder of its own", folder.string()));
    }
    const Job& job = store.job();
    shards.push_back({folder, {job.kind, job.subject, job.fingerprint, job.shard}, store.finished()});
  }
  return shards;
}

/// The first shard of the largest family.
const ShardFolder& typical_shard(const std::vector<ShardFolder>& shards) {
  std::map<decltype(shards[0].family()), int> sizes;
  for (const ShardFolder& shard : shards) ++sizes[shard.family()];
  return *std::ranges::max_element(shards, {},
                                   [&](const ShardFolder& shard) { return sizes[shard.family()]; });
}

/// A folder's documents that are JSON objects, but for "source", whose paths may differ.
nlohmann::ordered_json stored_settings(const std::filesystem::path& folder) {
  const Store store = Store::open(folder);
  nlohmann::ordered_json all = nlohmann::ordered_json::object();
  for (const auto& [name, text] : store.job().documents) {
    if (auto json = nlohmann::ordered_json::parse(text, nullptr, false); json.is_object() && name != "source")
      all[name] = std::move(json);
  }
  return all;
}

/// Adds "seed is 2, not 1" for each key that differs, once. An id or a hash follows from what has a name.
void name_differences(const nlohmann::ordered_json& own, const nlohmann::ordered_json& typical,
                      const std::string& key, std::map<std::string, std::string>& found) {
  if (own == typical || key == "id" || key == "format" || key == "not_default" || key == "setting") return;
  if (own.is_object() && typical.is_object()) {
    nlohmann::ordered_json both = own;
    both.update(typical);
    for (const auto& entry : both.items()) {
      name_differences(own.value(entry.key(), nlohmann::ordered_json()),
                       typical.value(entry.key(), nlohmann::ordered_json()), entry.key(), found);
    }
  } else if (own.is_array() && typical.is_array() && own.size() != typical.size()) {
    found.emplace(key, fmt::format("{} has {} entries, not {}", key, own.size(), typical.size()));
  } else if (own.is_array() && typical.is_array()) {
    for (std::size_t i = 0; i < own.size(); ++i) name_differences(own[i], typical[i], key, found);
  } else {
    const auto text = [](const nlohmann::ordered_json& value) {
      return value.is_null() ? std::string("unset") : value.dump();
    };
    found.emplace(key, fmt::format("{} is {:.60}, not {:.60}", key, text(own), text(typical)));
  }
}

std::string differences(const ShardFolder& shard, const ShardFolder& typical) {
  constexpr int most = 4;
  std::map<std::string, std::string> found;
  name_differences(stored_settings(shard.folder), stored_settings(typical.folder), "", found);
  if (found.empty()) return "a data file or a script differs";
  std::string text;
  for (int count = 0; const auto& entry : found) {
    if (++count <= most) text += (count > 1 ? "; " : "") + entry.second;
  }
  return std::ssize(found) > most ? text + "; and more" : text;
}

std::string foreign_shard_message(const ShardFolder& shard, const ShardFolder& typical) {
  const bool same_subject = shard.job.kind == typical.job.kind && shard.job.subject == typical.job.subject;
  if (same_subject && shard.job.shard.count == typical.job.shard.count) {
    return fmt::format("{} is foreign: it was run with other settings or data than {} ({})",
                       shard.folder.string(), typical.folder.string(), differences(shard, typical));
  }
  return fmt::format("{} is foreign: it holds {}, but {} holds {}", shard.folder.string(),
                     describe(shard.job), typical.folder.string(), describe(typical.job));
}

std::vector<std::string> shard_gaps(const ShardsByIndex& given, int count) {
  std::vector<std::string> gaps;
  for (int first = 1; first <= count; ++first) {
    if (const auto copies = given.find(first); copies != given.end()) {
      if (std::ranges::none_of(copies->second, &ShardFolder::finished)) {
        gaps.push_back(
            fmt::format("shard {}/{} in {} is unfinished", first, count, copies->second[0].folder.string()));
      }
      continue;
    }
    const auto next = given.upper_bound(first);
    const int last = next == given.end() ? count : next->first - 1;
    gaps.push_back(last == first ? fmt::format("shard {}/{} is missing", first, count)
                                 : fmt::format("shards {0}/{2} to {1}/{2} are missing", first, last, count));
    first = last;
  }
  return gaps;
}

[[noreturn]] void refuse_merge(const std::vector<std::string>& reasons, std::string_view advice) {
  std::string message = "nothing was merged:";
  for (const std::string& reason : reasons) message += "\n  " + reason;
  throw InputError(fmt::format("{}\n{}", message, advice));
}

}  // namespace

MergeSummary merge_shards(const MergeOptions& options) {
  std::vector<std::string> gaps;
  const std::vector<ShardFolder> shards = survey_shards(options, gaps);
  if (shards.empty()) refuse_merge(gaps, "Give the folders that run, fit or infer wrote with <<shard>>.");
  const ShardFolder& typical = typical_shard(shards);
  ShardsByIndex given;
  std::vector<std::string> foreign;
  for (const ShardFolder& shard : shards) {
    if (shard.family() == typical.family()) {
      given[shard.job.shard.index].push_back(shard);
    } else {
      foreign.push_back(foreign_shard_message(shard, typical));
    }
  }
  const std::vector<std::string> lacking = shard_gaps(given, typical.job.shard.count);
  gaps.insert(gaps.end(), lacking.begin(), lacking.end());
  if (!foreign.empty()) {
    foreign.insert(foreign.end(), gaps.begin(), gaps.end());
    refuse_merge(foreign, "Shards must come from one command that differs only in <<shard I>> and <<out>>.");
  }
  if (!gaps.empty() && !options.allow_partial) {
    refuse_merge(gaps, "Run those shards to their end, or pass <<allow_partial>> to merge what there is.");
  }

  Job whole = Store::open(given.begin()->second[0].folder).job();
  whole.shard = {};
  MergeSummary summary{Store::begin(options.out, whole, options.overwrite), static_cast<int>(given.size()),
                       gaps};
  for (const auto& [index, copies] : given) {
    for (const ShardFolder& copy : copies) summary.store.absorb(Store::open(copy.folder));
    if (copies.size() > 1) {
      summary.warnings.push_back(fmt::format("shard {} was given {} times; its results count once",
                                             copies[0].job.shard.text(), copies.size()));
    }
  }
  summary.store.set_finished(lacking.empty());
  return summary;
}

}  // namespace tvnet
