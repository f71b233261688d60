#include "experiments/engine/files/manifest.hpp"

#include <array>
#include <cmath>
#include <ctime>
#include <nlohmann/json.hpp>

#include "experiments/engine/files/files.hpp"
#include "model/kernels/instruction_set.hpp"

namespace tvnet {

std::string program_version() { return TVNET_VERSION; }

std::string timestamp() {
  const std::time_t now = std::time(nullptr);
  std::tm utc{};
  gmtime_r(&now, &utc);
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%SZ", &utc)};
}

nlohmann::ordered_json common_manifest(std::string_view kind) {
  return {{"manifest_version", 1},
          {"kind", kind},
          {"version", program_version()},
          {"instruction_set", active_instruction_set()},
          {"written", timestamp()}};
}

nlohmann::ordered_json value_to_json(const Value& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return *flag;
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* list = std::get_if<std::vector<double>>(&value)) return *list;
  const auto* number = std::get_if<double>(&value);
  if (number == nullptr) return nullptr;
  if (std::isinf(*number)) return to_text(value);
  const bool whole = *number == std::trunc(*number) && std::abs(*number) < 0x1p53;
  if (whole) return static_cast<std::int64_t>(*number);
  return *number;
}

void write_manifest(const std::filesystem::path& folder, const nlohmann::ordered_json& manifest) {
  write_file(folder / "manifest.json",
             manifest.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n");
}

}  // namespace tvnet
