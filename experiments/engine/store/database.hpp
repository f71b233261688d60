#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "model/base/error.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace tvnet {

class DamagedStore : public InputError {
 public:
  DamagedStore(const std::filesystem::path& file, std::string_view symptom);
};

/// An SQLite connection, for one thread at a time. It keeps its lock on the file until it is closed or the
/// process ends, however it ends. Throws InputError if another process stands in the way.
class Database {
 public:
  /// Binds as a BLOB; a plain string binds as TEXT.
  struct Bytes {
    std::string_view bytes;
  };

  /// One use of a prepared statement.
  class Rows {
   public:
    Rows(const Database& database, sqlite3_stmt* statement);

    [[nodiscard]] bool next();
    /// Valid until the next row.
    [[nodiscard]] std::string_view bytes(int column) const;
    [[nodiscard]] std::string text(int column) const { return std::string(bytes(column)); }
    [[nodiscard]] std::int64_t integer(int column) const;
    [[nodiscard]] double real(int column) const;

   private:
    friend class Database;
    void bind(std::int64_t value);
    void bind(int value) { bind(std::int64_t{value}); }
    void bind(double value);
    void bind(std::string_view value);
    void bind(Bytes value);

    const Database* database_;
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
    int bound_ = 0;
  };

  /// With an exclusive lock, makes an empty file if there is none.
  Database(std::filesystem::path file, bool exclusive);

  void make_exclusive();

  [[nodiscard]] const std::filesystem::path& file() const { return file_; }

  /// Fills the statement's question marks with the values. Each statement is prepared once.
  template <typename... Values>
  [[nodiscard]] Rows query(std::string_view sql, const Values&... values) {
    Rows rows(*this, prepared(sql));
    (rows.bind(values), ...);
    return rows;
  }

  template <typename... Values>
  void execute(std::string_view sql, const Values&... values) {
    for (Rows rows = query(sql, values...); rows.next();) {
    }
  }

  /// The first column of the only row.
  [[nodiscard]] std::int64_t integer(std::string_view sql);

  /// Commits all that the function does or, if it throws, none of it.
  void transaction(const std::function<void()>& changes);

 private:
  int connect(bool exclusive, const char* file_system);
  sqlite3_stmt* prepared(std::string_view sql);
  void check(int status) const;

  std::filesystem::path file_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
  std::map<std::string, std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>, std::less<>> statements_;
};

}  // namespace tvnet
