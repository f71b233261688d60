#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace tvnet {

/// The connected components of a graph that only gains edges (union-find).
class Components {
 public:
  explicit Components(std::size_t nodes) : parent_(nodes), size_(nodes, 1) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  void join(int a, int b) {
    a = root(a);
    b = root(b);
    if (a == b) return;
    if (size_[a] < size_[b]) std::swap(a, b);
    connected_ += (size_[a] == 1 ? 1 : 0) + (size_[b] == 1 ? 1 : 0);
    parent_[b] = a;
    size_[a] += size_[b];
    largest_ = std::max(largest_, size_[a]);
  }

  int root(int node) {
    while (parent_[node] != node) node = parent_[node] = parent_[parent_[node]];
    return node;
  }

  int size_of(int node) { return size_[root(node)]; }
  /// Nodes that have an edge.
  [[nodiscard]] int connected() const { return connected_; }
  /// 0 without an edge.
  [[nodiscard]] int largest() const { return largest_; }

 private:
  std::vector<int> parent_;
  std::vector<int> size_;
  int connected_ = 0;
  int largest_ = 0;
};

}  // namespace tvnet
