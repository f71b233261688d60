#pragma once

#include <string>
#include <vector>

namespace tvnet {

/// The instruction sets that this build has kernels for and this machine can run, best first, from "avx512",
/// "avx2", "sse4", "neon" and "portable".
std::vector<std::string> available_instruction_sets();

/// The one in use: the best, unless the environment variable TVNET_ISA or use_instruction_set names another.
std::string active_instruction_set();

/// Not thread-safe: call it while nothing samples. Throws InputError for a name that is not available.
void use_instruction_set(const std::string& name);

/// Reads TVNET_ISA, the first time only. Call it before a Highway dispatch.
void apply_instruction_set_override();

}  // namespace tvnet
