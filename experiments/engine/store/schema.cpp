#include "experiments/engine/store/schema.hpp"

#include <fmt/format.h>

#include <array>

#include "experiments/engine/files/manifest.hpp"
#include "experiments/engine/records/blob.hpp"

namespace tvnet {
namespace {

/// "tvnt"
constexpr std::int64_t store_application_id = 0x74766e74;

constexpr std::array store_tables{
    "CREATE TABLE job (kind TEXT NOT NULL, subject TEXT NOT NULL, fingerprint BLOB NOT NULL, "
    "shard_index INTEGER NOT NULL, shard_count INTEGER NOT NULL, finished INTEGER NOT NULL, "
    "checksum INTEGER NOT NULL)",
    "CREATE TABLE documents (name TEXT PRIMARY KEY, value BLOB NOT NULL)",
    "CREATE TABLE records (key BLOB PRIMARY KEY, failed INTEGER NOT NULL, checksum INTEGER NOT NULL, "
    "value BLOB NOT NULL)",
    "CREATE TABLE runs (id INTEGER PRIMARY KEY, started TEXT NOT NULL, version TEXT NOT NULL, "
    "instruction_set TEXT NOT NULL, shard TEXT NOT NULL, threads INTEGER NOT NULL, seconds REAL NOT NULL, "
    "results INTEGER NOT NULL)"};

std::int64_t first_word(const Key& key) { return static_cast<std::int64_t>(key.words()[0]); }

std::int64_t job_checksum(const Job& job) {
  Key key = job.fingerprint.with(job.kind, job.subject).with("shard", job.shard.text());
  for (const auto& [name, value] : job.documents) key = key.with(name, value);
  return first_word(key);
}

}  // namespace

bool is_blank(const Database& database) { return std::filesystem::file_size(database.file()) == 0; }

void verify_store(Database& database) {
  if (database.integer("PRAGMA application_id") != store_application_id) {
    throw DamagedStore(database.file(), "it is not a tvnet store");
  }
  const std::int64_t format = database.integer("PRAGMA user_version");
  if (format > store_format) {
    throw InputError(
        fmt::format("the store {} has format {}, from a newer tvnet; version {} reads formats up to "
                    "{}. Upgrade tvnet, or use another folder",
                    database.file().string(), format, program_version(), store_format));
  }
  Database::Rows verdict = database.query("PRAGMA integrity_check(1)");
  if (format < 1 || !verdict.next() || verdict.bytes(0) != "ok") {
    throw DamagedStore(database.file(), "it fails SQLite's integrity check");
  }
  for (Database::Rows rows = database.query("SELECT key, failed, checksum, value FROM records");
       rows.next();) {
    if (record_checksum(rows.bytes(0), rows.bytes(3), rows.integer(1) != 0) != rows.integer(2)) {
      throw DamagedStore(database.file(), "a result fails its checksum");
    }
  }
}

void write_job(Database& database, const Job& job) {
  const bool blank = is_blank(database);
  database.transaction([&] {
    if (blank) {
      database.execute(fmt::format("PRAGMA application_id = {}", store_application_id));
      for (const char* const table : store_tables) database.execute(table);
    }
    database.execute(fmt::format("PRAGMA user_version = {}", store_format));
    database.execute("DELETE FROM job");
    database.execute("INSERT INTO job VALUES (?, ?, ?, ?, ?, 0, ?)", job.kind, job.subject,
                     Database::Bytes{BlobWriter().put(job.fingerprint).take()}, job.shard.index,
                     job.shard.count, job_checksum(job));
    database.execute("DELETE FROM documents");
    for (const auto& [name, value] : job.documents) {
      database.execute("INSERT INTO documents VALUES (?, ?)", name, Database::Bytes{value});
    }
  });
}

Job read_job(Database& database) {
  Database::Rows row =
      database.query("SELECT kind, subject, fingerprint, shard_index, shard_count, checksum FROM job");
  if (!row.next()) throw DamagedStore(database.file(), "it describes no job");
  Job job{.kind = row.text(0),
          .subject = row.text(1),
          .fingerprint = BlobReader(row.bytes(2)).get<Key>(),
          .shard = {static_cast<int>(row.integer(3)), static_cast<int>(row.integer(4))}};
  for (Database::Rows rows = database.query("SELECT name, value FROM documents"); rows.next();) {
    job.documents.emplace(rows.text(0), rows.text(1));
  }
  if (job_checksum(job) != row.integer(5))
    throw DamagedStore(database.file(), "its settings fail their checksum");
  job.shard = parse_shard(job.shard.text());
  return job;
}

void discard_results(Database& database) {
  database.transaction([&] {
    database.execute("DELETE FROM records");
    database.execute("DELETE FROM runs");
    database.execute("UPDATE job SET finished = 0");
  });
  database.execute("VACUUM");
}

std::int64_t record_checksum(std::string_view key, std::string_view value, bool failed) {
  return first_word(Key().with(key, value).with("failed", failed));
}

}  // namespace tvnet
