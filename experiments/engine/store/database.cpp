#include "experiments/engine/store/database.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sqlite3.h>

#include <cerrno>
#include <cstdio>
#include <stdexcept>
#include <system_error>

#include "experiments/engine/files/descriptor.hpp"

namespace tvnet {
namespace {

/// Long enough for a process that has just been killed to let go.
constexpr int store_lock_wait_ms = 500;

// The lock is taken before it is made lasting: two processes that each kept a shared lock while they waited
// for an exclusive one would both be refused.
constexpr const char* keep_exclusive_lock = "BEGIN EXCLUSIVE; PRAGMA locking_mode = EXCLUSIVE; ROLLBACK";
constexpr const char* keep_shared_lock =
    "BEGIN; PRAGMA schema_version; PRAGMA locking_mode = EXCLUSIVE; ROLLBACK";

/// SQLite binds a null pointer as NULL, not as an empty value.
const char* never_null(std::string_view text) { return text.empty() ? "" : text.data(); }

/// Why the file cannot be locked at all, or 0. SQLite reports ENOLCK as a lock that another process holds, so
/// this tries a byte that SQLite never locks.
int lack_of_locks(const std::filesystem::path& file) {
  const Descriptor probe(::open(file.c_str(), O_RDONLY | O_CLOEXEC));
  struct flock first_byte {};
  first_byte.l_type = F_RDLCK;
  first_byte.l_len = 1;
  if (!probe.is_open() || ::fcntl(probe.get(), F_SETLK, &first_byte) == 0) return 0;
  return errno == ENOLCK || errno == ENOSYS || errno == EOPNOTSUPP ? errno : 0;
}

}  // namespace

DamagedStore::DamagedStore(const std::filesystem::path& file, std::string_view symptom)
    : InputError(
          fmt::format("the store {} is damaged ({}). Restore it from a copy, or move the folder away and "
                      "run again",
                      file.string(), symptom)) {}

Database::Rows::Rows(const Database& database, sqlite3_stmt* statement)
    : database_(&database), statement_(statement, sqlite3_reset) {}

bool Database::Rows::next() {
  const int status = sqlite3_step(statement_.get());
  database_->check(status);
  return status == SQLITE_ROW;
}

std::string_view Database::Rows::bytes(int column) const {
  const auto* const data = static_cast<const char*>(sqlite3_column_blob(statement_.get(), column));
  return {data, static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
}

std::int64_t Database::Rows::integer(int column) const {
  return sqlite3_column_int64(statement_.get(), column);
}

double Database::Rows::real(int column) const { return sqlite3_column_double(statement_.get(), column); }

void Database::Rows::bind(std::int64_t value) {
  database_->check(sqlite3_bind_int64(statement_.get(), ++bound_, value));
}

void Database::Rows::bind(double value) {
  database_->check(sqlite3_bind_double(statement_.get(), ++bound_, value));
}

void Database::Rows::bind(std::string_view value) {
  database_->check(sqlite3_bind_text64(statement_.get(), ++bound_, never_null(value), value.size(),
                                       SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Database::Rows::bind(Bytes value) {
  database_->check(sqlite3_bind_blob64(statement_.get(), ++bound_, never_null(value.bytes),
                                       value.bytes.size(), SQLITE_TRANSIENT));
}

Database::Database(std::filesystem::path file, bool exclusive)
    : file_(std::move(file)), connection_(nullptr, sqlite3_close) {
  int status = connect(exclusive, nullptr);
  // Some cluster file systems have no locks at all.
  if (const int cause = status == SQLITE_OK ? 0 : lack_of_locks(file_); cause != 0) {
    fmt::print(stderr,
               "warning: the file system of {} cannot lock files ({}), so see to it that only one process "
               "uses that folder.\n",
               file_.parent_path().string(), std::generic_category().message(cause));
    status = connect(exclusive, "unix-none");
  }
  check(status);
  // Stores travel between people: run no code that one brings along.
  for (const int feature : {SQLITE_DBCONFIG_ENABLE_TRIGGER, SQLITE_DBCONFIG_ENABLE_VIEW}) {
    check(sqlite3_db_config(connection_.get(), feature, 0, nullptr));
  }
  execute("PRAGMA journal_size_limit = 0");
}

int Database::connect(bool exclusive, const char* file_system) {
  sqlite3* connection = nullptr;
  const int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | (exclusive ? SQLITE_OPEN_CREATE : 0);
  // An absolute path is never taken for a "file:" URI.
  const int status =
      sqlite3_open_v2(std::filesystem::absolute(file_).c_str(), &connection, flags, file_system);
  connection_.reset(connection);
  if (status != SQLITE_OK) return status;
  sqlite3_busy_timeout(connection, store_lock_wait_ms);
  return sqlite3_exec(connection, exclusive ? keep_exclusive_lock : keep_shared_lock, nullptr, nullptr,
                      nullptr);
}

void Database::make_exclusive() {
  check(sqlite3_exec(connection_.get(), keep_exclusive_lock, nullptr, nullptr, nullptr));
}

std::int64_t Database::integer(std::string_view sql) {
  Rows rows = query(sql);
  if (!rows.next()) throw DamagedStore(file_, "a row is missing");
  return rows.integer(0);
}

void Database::transaction(const std::function<void()>& changes) {
  execute("BEGIN IMMEDIATE");
  try {
    changes();
    execute("COMMIT");
  } catch (...) {
    sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

sqlite3_stmt* Database::prepared(std::string_view sql) {
  if (const auto found = statements_.find(sql); found != statements_.end()) return found->second.get();
  sqlite3_stmt* statement = nullptr;
  check(sqlite3_prepare_v2(connection_.get(), sql.data(), static_cast<int>(sql.size()), &statement, nullptr));
  statements_.try_emplace(std::string(sql), statement, sqlite3_finalize);
  return statement;
}

void Database::check(int status) const {
  if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) return;
  if (status == SQLITE_BUSY) {
    throw InputError(fmt::format("{} is in use by another process. Wait for it to end, or use another folder",
                                 file_.parent_path().string()));
  }
  std::string cause = sqlite3_errmsg(connection_.get());
  // Our statements are fixed, so a plain error means that the tables are not ours.
  if (status == SQLITE_CORRUPT || status == SQLITE_NOTADB || status == SQLITE_ERROR)
    throw DamagedStore(file_, cause);
  if (const int number = sqlite3_system_errno(connection_.get()); number != 0 && status != SQLITE_FULL) {
    cause += ": " + std::generic_category().message(number);
  }
  throw std::runtime_error(fmt::format(
      "cannot use the store {}: {}. What was committed is safe: make room on the disk or mend the "
      "fault, and run the same command again to resume",
      file_.string(), cause));
}

}  // namespace tvnet
