#include "experiments/jobs/study/config/labels.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tvnet {

std::string read_label(const Section& block) {
  constexpr std::size_t most_bytes = 200;
  std::string label = block.text("label");
  const bool is_blank = label.find_first_not_of(' ') == std::string::npos;
  const auto is_control = [](unsigned char byte) { return byte < ' '; };
  if (block.find("label") != nullptr &&
      (is_blank || label.size() > most_bytes || std::ranges::any_of(label, is_control)))
    block.refuse("label", fmt::format("label must be one line of text, of {} bytes at most", most_bytes));
  return label;
}

void read_method_labels(const Section& top, Design& design) {
  for (const Section& block : top.blocks("method")) {
    const std::string label = read_label(block);
    if (label.empty()) continue;
    const std::string name = block.text("name");
    for (Design::Method& method : design.methods) {
      if (method.name != name && (method.name == label || method.label == label))
        block.refuse("label", fmt::format("label is \"{}\", which already stands for another method", label));
      if (method.name != name) continue;
      if (!method.label.empty() && method.label != label)
        block.refuse("label",
                     fmt::format("the blocks named \"{}\" have two labels, but may have only one", name));
      method.label = label;
    }
  }
}

}  // namespace tvnet
