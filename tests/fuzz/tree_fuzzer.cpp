// The value of --tree, as a file or as text, and the groups that it makes of a data set.
#include "experiments/io/group_tree.hpp"
#include "tests/fuzz/fuzz_support.hpp"

namespace tvnet {
namespace {

void check_tree(const GroupTree& tree) {
  require(tree.labels.size() == tree.parents.size() && tree.labels.size() > 1, "a tree has a step");
  require(std::set(tree.labels.begin(), tree.labels.end()).size() == tree.labels.size(), "labels differ");
  require(std::ranges::all_of(tree.labels, is_utf8), "labels are UTF-8");
  for (int group = 0; group < std::ssize(tree.parents); ++group)
    require(tree.parents[group] >= -1 && tree.parents[group] < group, "a parent precedes its children");
}

void fuzz_tree(FuzzInput& input) {
  InputOptions options{.data = input.next_file("data.csv"), .time = "type", .missing = "zero"};
  options.tree = input.next_file("tree.txt");
  if (input.choose(2) == 1) {
    // An argument may name any path, and the fuzzer must stay in its own folder.
    const std::string text = read_file(options.tree);
    if (text.find_first_of(std::string("/\0", 2)) != std::string::npos || !is_utf8(text)) return;
    options.tree = "a>" + text;
  }
  if (input.choose(4) == 3) options.encoding = "cp932";
  const GroupTree tree = read_group_tree(options.tree, options.encoding);
  check_tree(tree);
  const Dataset data = load_dataset(options);
  require(data.groups.count() == std::ssize(tree.labels), "each label of the tree is a group");
  check_dataset(data);
}

}  // namespace
}  // namespace tvnet

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return tvnet::fuzz_with(tvnet::fuzz_tree, data, size);
}
