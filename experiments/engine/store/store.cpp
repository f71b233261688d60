#include "experiments/engine/store/store.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <mutex>

#include <sys/stat.h>
#include <stdexcept>
#include <utility>
#include "experiments/engine/files/files.hpp"
#include "experiments/engine/records/blob.hpp"
#include "experiments/engine/store/database.hpp"
#include "experiments/engine/store/schema.hpp"

namespace tvnet {
namespace {

std::string key_bytes(const Key& key) { return BlobWriter().put(key).take(); }

bool holds_same_results(const Job& a, const Job& b) {
  return a.kind == b.kind && a.subject == b.subject && a.shard == b.shard;
}

void refuse_foreign_files(const std::filesystem::path& folder) {
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with('.') || name.starts_with(store_file_name) || name == "lost+found") continue;
    throw InputError(
        fmt::format("{} is not empty (it holds {}) and has no stored results to resume. Choose another "
                    "<<out>>, or pass <<overwrite>> to write there all the same",
                    folder.string(), name));
  }
}

/// Zeros if there is no such file. While a file is open, no other can have its identity.
std::pair<dev_t, ino_t> file_identity(const std::filesystem::path& file) {
  struct stat status {};
  return stat(file.c_str(), &status) == 0 ? std::pair(status.st_dev, status.st_ino)
                                          : std::pair<dev_t, ino_t>();
}

void insert_record(Database& database, std::string_view key, std::string_view value, bool failed) {
  database.execute(
      "INSERT INTO records VALUES (?, ?, ?, ?) ON CONFLICT (key) DO UPDATE "
      "SET failed = excluded.failed, checksum = excluded.checksum, value = excluded.value WHERE "
      "records.failed",
      Database::Bytes{key}, failed, record_checksum(key, value, failed), Database::Bytes{value});
}

void insert_run(Database& database, const RunRecord& run) {
  database.execute("INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", run.started, run.version,
                   run.instruction_set, run.shard, run.threads, run.seconds, run.results);
}

}  // namespace

std::string describe(const Job& job) {
  const std::string shard = job.shard.whole() ? "" : fmt::format("shard {} of ", job.shard.text());
  return fmt::format("{}the {} \"{}\"", shard, job.kind, job.subject);
}

std::string lost_folder_message(const std::filesystem::path& folder) {
  return fmt::format(
      "{} was removed or replaced while this run was using it, so the run has stopped and writes nothing "
      "there",
      folder.string());
}

struct Store::State {
  State(const std::filesystem::path& file, bool exclusive)
      : database(file, exclusive), identity(file_identity(file)) {
    if (is_blank(database)) return;
    verify_store(database);
    job = read_job(database);
  }

  /// The one State that this process has for a folder.
  static std::shared_ptr<State> of(const std::filesystem::path& folder, bool exclusive) {
    static std::mutex registry_mutex;
    static std::map<std::filesystem::path, std::weak_ptr<State>> registry;
    const std::lock_guard guard(registry_mutex);
    std::weak_ptr<State>& slot = registry[std::filesystem::canonical(folder)];
    std::shared_ptr<State> state = slot.lock();
    if (!state) {
      slot = state = std::make_shared<State>(folder / store_file_name, exclusive);
    } else if (state->identity != file_identity(folder / store_file_name)) {
      throw std::runtime_error(lost_folder_message(folder));
    } else if (exclusive) {
      const std::lock_guard use(state->mutex);
      state->database.make_exclusive();
    }
    return state;
  }

  std::mutex mutex;
  Database database;
  std::pair<dev_t, ino_t> identity;
  /// Empty while the file is blank.
  std::optional<Job> job;
};

Store::Store(std::filesystem::path folder, std::shared_ptr<State> state)
    : folder_(std::move(folder)), state_(std::move(state)) {}

Store Store::begin(const std::filesystem::path& folder, const Job& job, bool overwrite) {
  // A limit on file size then fails a write, as a full disk does, instead of ending the process.
  std::signal(SIGXFSZ, SIG_IGN);
  make_output_folder(folder);
  if (!overwrite && !std::filesystem::exists(folder / store_file_name)) refuse_foreign_files(folder);

  const std::shared_ptr<State> state = State::of(folder, true);
  const std::lock_guard guard(state->mutex);
  if (!state->job) {
    if (!overwrite) refuse_foreign_files(folder);
  } else if (!holds_same_results(*state->job, job)) {
    if (!overwrite) {
      throw InputError(
          fmt::format("{} holds {}, not {}. Choose another <<out>>, or pass <<overwrite>> to replace it",
                      folder.string(), describe(*state->job), describe(job)));
    }
    discard_results(state->database);
  } else if (state->job->fingerprint != job.fingerprint) {
    fmt::print(stderr,
               "The settings or data differ from the last run in {}. Its tables will be replaced, and its "
               "results stay in the store.{}\n",
               folder.string(),
               std::filesystem::exists(folder / "network") ? " Run tvnet network again afterwards." : "");
  }
  write_job(state->database, job);
  state->job = job;
  return {folder, state};
}

Store Store::open(const std::filesystem::path& folder, Access access) {
  std::error_code ignored;
  if (!std::filesystem::is_directory(folder, ignored)) {
    throw InputError(fmt::format("{} is not a folder", folder.string()));
  }
  if (!std::filesystem::exists(folder / store_file_name, ignored)) {
    throw InputError(fmt::format("{} holds no results: it has no {}, which run, fit and merge write",
                                 folder.string(), store_file_name));
  }
  std::shared_ptr<State> state = State::of(folder, access == Access::exclusive);
  if (!state->job) throw DamagedStore(folder / store_file_name, "it is empty");
  return {folder, std::move(state)};
}

bool Store::in_place() const { return state_->identity == file_identity(folder_ / store_file_name); }

const Job& Store::job() const { return *state_->job; }

const std::string& Store::document(const std::string& name) const {
  const auto found = job().documents.find(name);
  if (found == job().documents.end()) {
    throw InputError(
        fmt::format("{} holds {}, which has no \"{}\"", folder_.string(), describe(job()), name));
  }
  return found->second;
}

bool Store::has_result(const Key& key) const {
  const std::lock_guard guard(state_->mutex);
  return state_->database
      .query("SELECT 1 FROM records WHERE key = ? AND NOT failed", Database::Bytes{key_bytes(key)})
      .next();
}

std::optional<Record> Store::find(const Key& key) const {
  const std::lock_guard guard(state_->mutex);
  Database::Rows row = state_->database.query("SELECT value, failed FROM records WHERE key = ?",
                                              Database::Bytes{key_bytes(key)});
  if (!row.next()) return std::nullopt;
  return Record{key, row.text(0), row.integer(1) != 0};
}

void Store::put(std::span<const Record> records) {
  const std::lock_guard guard(state_->mutex);
  Database& database = state_->database;
  database.transaction([&] {
    for (const Record& record : records)
      insert_record(database, key_bytes(record.key), record.value, record.failed);
  });
}

void Store::supersede(std::span<const Key> outdated, std::span<const Record> records) {
  const std::lock_guard guard(state_->mutex);
  Database& database = state_->database;
  const auto value_of = [&](const Key& key) -> std::optional<std::string> {
    const std::string bytes = key_bytes(key);
    Database::Rows row = database.query("SELECT value FROM records WHERE key = ?", Database::Bytes{bytes});
    return row.next() ? std::optional(row.text(0)) : std::nullopt;
  };
  database.transaction([&] {
    for (const Key& key : outdated) {
      const std::optional<std::string> value = value_of(key);
      if (!value) continue;
      int place = 1;
      while (value_of(key.with("superseded", place))) ++place;
      insert_record(database, key_bytes(key.with("superseded", place)), *value, false);
      database.execute("DELETE FROM records WHERE key = ?", Database::Bytes{key_bytes(key)});
    }
    for (const Record& record : records)
      insert_record(database, key_bytes(record.key), record.value, record.failed);
  });
}

bool Store::finished() const {
  const std::lock_guard guard(state_->mutex);
  return state_->database.integer("SELECT finished FROM job") != 0;
}

void Store::set_finished(bool finished) {
  const std::lock_guard guard(state_->mutex);
  state_->database.execute("UPDATE job SET finished = ?", finished);
}

std::vector<RunRecord> Store::runs() const {
  const std::lock_guard guard(state_->mutex);
  std::vector<RunRecord> runs;
  Database::Rows rows = state_->database.query(
      "SELECT started, version, instruction_set, shard, threads, seconds, results FROM runs ORDER BY id");
  while (rows.next()) {
    runs.push_back({rows.text(0), rows.text(1), rows.text(2), rows.text(3), static_cast<int>(rows.integer(4)),
                    rows.real(5), rows.integer(6)});
  }
  return runs;
}

void Store::record_run(const RunRecord& run, bool again) {
  const std::lock_guard guard(state_->mutex);
  Database& database = state_->database;
  database.transaction([&] {
    if (again) database.execute("DELETE FROM runs WHERE id = (SELECT max(id) FROM runs)");
    insert_run(database, run);
  });
}

void Store::absorb(const Store& other) {
  if (other.state_ == state_) return;
  const std::vector<RunRecord> ours = runs();
  const std::vector<RunRecord> theirs = other.runs();
  const std::scoped_lock guard(state_->mutex, other.state_->mutex);
  Database& source = other.state_->database;
  Database& database = state_->database;
  database.transaction([&] {
    for (Database::Rows rows = source.query("SELECT key, value, failed FROM records"); rows.next();) {
      insert_record(database, rows.bytes(0), rows.bytes(1), rows.integer(2) != 0);
    }
    for (const RunRecord& run : theirs) {
      if (std::ranges::find(ours, run) == ours.end()) insert_run(database, run);
    }
  });
}

}  // namespace tvnet
