#pragma once

#include "experiments/interfaces/memory/call.hpp"
#include "experiments/interfaces/memory/named_values.hpp"
#include "model/base/context.hpp"

/// What `call` chooses from. They throw InputError.
namespace tvnet::memory {

Answer infer(Request& request, NamedValues& options, Context::Options run);
Answer fit(Request& request, NamedValues& options, Context::Options run);
Answer generate(NamedValues& options);
Answer score(Request& request, NamedValues& options);

}  // namespace tvnet::memory
