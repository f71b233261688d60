#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

namespace tvnet {

/// "0.1.0"
std::string program_version();

/// The time now in UTC: "2026-01-31T09:30:00Z".
std::string timestamp();

/// The fields that open every manifest: manifest_version, kind (such as "network"), version, instruction_set
/// and written. Folders with a store use stored_manifest() in experiments/engine/store/manifest.hpp instead.
nlohmann::ordered_json common_manifest(std::string_view kind);

/// Writes manifest.json atomically. Bytes that are not UTF-8 are replaced.
void write_manifest(const std::filesystem::path& folder, const nlohmann::ordered_json& manifest);

}  // namespace tvnet
