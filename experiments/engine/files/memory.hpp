#pragma once

#include <cstddef>
#include <exception>
#include <string>

namespace tvnet {

/// The bytes that this process may use: the least of the machine's memory, its own limits (ulimit) and those
/// of its container or batch job.
std::size_t memory_limit();

/// "512 MB", "23.4 GB".
std::string size_in_words(double bytes);

/// The error's own message; for a failed allocation, a sentence that says so and what to do.
std::string message_of(const std::exception& error);

}  // namespace tvnet
