#include "model/kernels/instruction_set.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "model/base/error.hpp"

namespace tvnet {
namespace {

struct InstructionSet {
  const char* name;
  std::int64_t targets;
};

#ifdef HWY_NEON_WITHOUT_AES
constexpr std::int64_t neon_targets = HWY_NEON | HWY_NEON_WITHOUT_AES;
#else
constexpr std::int64_t neon_targets = HWY_NEON;
#endif

constexpr std::array<InstructionSet, 5> instruction_sets{{{"avx512", HWY_AVX3},
                                                          {"avx2", HWY_AVX2},
                                                          {"sse4", HWY_SSE4},
                                                          {"neon", neon_targets},
                                                          {"portable", HWY_SCALAR | HWY_EMU128}}};

static_assert(
    std::ranges::any_of(instruction_sets,
                        [](const InstructionSet& set) { return (set.targets & HWY_STATIC_TARGET) != 0; }),
    "Highway's baseline must be one of these sets: see HWY_DISABLED_TARGETS in model/CMakeLists.txt");

std::vector<std::string> names_of(std::int64_t targets) {
  std::vector<std::string> names;
  for (const InstructionSet& set : instruction_sets) {
    if ((set.targets & targets & HWY_TARGETS) != 0) names.emplace_back(set.name);
  }
  return names;
}

/// Asked before anything is disabled. Never without a name, since the program itself needs the baseline.
std::int64_t machine_targets() {
  static const std::int64_t targets = hwy::SupportedTargets() | HWY_STATIC_TARGET | HWY_SCALAR | HWY_EMU128;
  return targets;
}

std::int64_t& enabled_targets() {
  static std::int64_t targets = machine_targets();
  return targets;
}

void restrict_to(const std::string& name, const char* source) {
  for (const InstructionSet& set : instruction_sets) {
    if (name != set.name || (set.targets & machine_targets() & HWY_TARGETS) == 0) continue;
    enabled_targets() = set.targets;
    hwy::DisableTargets(~set.targets);
    hwy::GetChosenTarget().Update(set.targets & machine_targets());
    return;
  }
  throw InputError(fmt::format("{} is \"{}\", but this machine runs only {}", source, name,
                               fmt::join(available_instruction_sets(), ", ")));
}

}  // namespace

std::vector<std::string> available_instruction_sets() { return names_of(machine_targets()); }

void apply_instruction_set_override() {
  [[maybe_unused]] static const bool applied = [] {
    const char* name = std::getenv("TVNET_ISA");
    if (name != nullptr && *name != 0) {
      restrict_to(name, "TVNET_ISA");
    } else {
      restrict_to(available_instruction_sets().front(), "the instruction set");
    }
    return true;
  }();
}

std::string active_instruction_set() {
  apply_instruction_set_override();
  return names_of(enabled_targets()).front();
}

void use_instruction_set(const std::string& name) {
  apply_instruction_set_override();
  restrict_to(name, "the instruction set");
}

}  // namespace tvnet
