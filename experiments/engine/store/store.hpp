#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "experiments/engine/records/records.hpp"
#include "experiments/engine/records/shard.hpp"
#include "model/base/key.hpp"

namespace tvnet {

inline constexpr std::string_view store_file_name = "store.sqlite";
/// Raise it for any change to the tables, or to what a study or a fit packs into them, that an older program
/// would misread. Older formats must still open.
inline constexpr int store_format = 1;

/// What a folder was last asked to hold.
struct Job {
  /// "study" or "fit".
  std::string kind{};
  /// The study's name, or the name of the fitted data file. A folder with another kind, subject or shard
  /// holds "other results". Within one subject the settings may change: results that the new job does not ask
  /// for stay in the store, unread.
  std::string subject{};
  /// A hash of all settings and inputs, the same in every shard and free of paths, threads and times. Only
  /// shards that agree on it are merged.
  Key fingerprint{};
  Shard shard{};
  /// All that is needed, beside the results, to write the tables again: resolved settings, gene names. They
  /// are replaced as a whole with the job, and a merge takes them from the first shard.
  std::map<std::string, std::string> documents{};
};

/// For messages: `shard 2/3 of the study "ablation"`.
std::string describe(const Job& job);

/// What to say of a store that is no longer in place.
std::string lost_folder_message(const std::filesystem::path& folder);

/// One call of run_tasks that computed something.
struct RunRecord {
  std::string started{};
  std::string version{};
  std::string instruction_set{};
  std::string shard{};
  int threads = 0;
  double seconds = 0;
  std::int64_t results = 0;

  bool operator==(const RunRecord&) const = default;
};

/// The SQLite file in a result folder, and the lock on that folder. All methods are thread-safe.
///
/// Opening throws InputError for a missing, damaged or newer store and for a folder that another process is
/// using. A failure to write, such as a full disk, throws std::runtime_error and loses no earlier commit.
class Store final : public Records {
 public:
  enum class Access : std::uint8_t {
    /// Shares the folder with other readers.
    read,
    /// Also keeps all other processes out, for writing tables and reports.
    exclusive,
  };

  /// Makes the folder and its store, or resumes them, with exclusive access. Throws InputError if the folder
  /// holds other results or, having no store, any visible file, unless `overwrite` (the flag --overwrite) is
  /// set. Even then a store of the same kind, subject and shard is resumed.
  static Store begin(const std::filesystem::path& folder, const Job& job, bool overwrite = false);

  /// Within one process, opening a folder that is already open shares its connection and lock. So code that
  /// takes a folder may be called while the Store from begin() is alive.
  static Store open(const std::filesystem::path& folder, Access access = Access::read);

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  /// False once the folder has been removed, moved or replaced. Then `open` throws, so that no table is
  /// written over another run's.
  [[nodiscard]] bool in_place() const;
  [[nodiscard]] const Job& job() const;
  /// Throws InputError if the job has no such document.
  [[nodiscard]] const std::string& document(const std::string& name) const;

  [[nodiscard]] bool has_result(const Key& key) const override;
  [[nodiscard]] std::optional<Record> find(const Key& key) const override;
  void put(std::span<const Record> records) override;
  /// Sets the `outdated` results aside and puts the records, all or none. A result that is set aside stays in
  /// the store, under `key.with("superseded", n)` with the first free n from 1.
  void supersede(std::span<const Key> outdated, std::span<const Record> records);

  [[nodiscard]] Shard shard() const override { return job().shard; }
  [[nodiscard]] bool finished() const override;
  void set_finished(bool finished);

  [[nodiscard]] std::vector<RunRecord> runs() const;
  /// Adds the run, or with `again` updates the one added last.
  void record_run(const RunRecord& run, bool again = false);

  /// Copies in another store's records and runs, skipping those that are here.
  void absorb(const Store& other);

 private:
  struct State;
  Store(std::filesystem::path folder, std::shared_ptr<State> state);

  std::filesystem::path folder_;
  std::shared_ptr<State> state_;
};

}  // namespace tvnet
