#include "experiments/engine/runner/terminal.hpp"

#include <fmt/format.h>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <string_view>

#include "experiments/engine/runner/progress.hpp"
#include "model/base/message.hpp"

namespace tvnet {

Context::Options terminal_options(int threads) {
  const auto shown = std::make_shared<std::optional<Progress>>();
  const auto progress = [shown](std::string_view unit, std::int64_t done, std::int64_t total) {
    if (!*shown) shown->emplace(total, std::string(unit));
    if (done < total) return (*shown)->update(done);
    (*shown)->finish(done);
    shown->reset();
  };
  return {.threads = threads, .progress = progress, .note = tell_user};
}

void tell_user(const std::string& sentence) {
  fmt::print(stderr, "{}\n", spelled(sentence, Spelling::flags));
}

}  // namespace tvnet
