#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace tvnet {

/// A whole text file as valid UTF-8, with no byte-order mark and with "\n" ending each line. The file may be
/// gzipped, and in UTF-8, UTF-16, UTF-32 or Windows-1252. Throws InputError, naming the file, if it cannot be
/// read, is not text, or decodes to more than `max_bytes`.
std::string read_text(const std::filesystem::path& path, std::size_t max_bytes = std::size_t{16} << 20);

}  // namespace tvnet
