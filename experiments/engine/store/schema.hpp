#pragma once

#include <cstdint>
#include <string_view>

#include "experiments/engine/store/database.hpp"
#include "experiments/engine/store/store.hpp"

namespace tvnet {

/// True for a file without a single commit, as a process killed at its start leaves.
bool is_blank(const Database& database);

/// Throws InputError unless this is a sound store in a format that this program reads.
void verify_store(Database& database);

/// Makes the tables if need be, and replaces the job in one transaction.
void write_job(Database& database, const Job& job);
Job read_job(Database& database);

/// Leaves the job as it was before any task had run, and gives the disk space back.
void discard_results(Database& database);

/// SQLite checks its own structure, but not the values in it.
std::int64_t record_checksum(std::string_view key, std::string_view value, bool failed);

}  // namespace tvnet
