#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

#include "model/base/parameter.hpp"

namespace tvnet {

/// "0.1.0"
std::string program_version();

/// The time now in UTC: "2026-01-31T09:30:00Z".
std::string timestamp();

/// The fields that open every manifest: manifest_version, kind (such as "network"), version, instruction_set
/// and written. Folders with a store use stored_manifest() in experiments/engine/store/manifest.hpp instead.
nlohmann::ordered_json common_manifest(std::string_view kind);

/// JSON has no infinity, so that is the string "inf". A whole number has no decimal point.
nlohmann::ordered_json value_to_json(const Value& value);

/// Writes manifest.json atomically. Bytes that are not UTF-8 are replaced.
void write_manifest(const std::filesystem::path& folder, const nlohmann::ordered_json& manifest);

}  // namespace tvnet
