#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/data/screening.hpp"

namespace tvnet {

/// The best candidates so far, as a heap with the worst on top. Offers come in ascending order of gene.
class Shortlist {
 public:
  explicit Shortlist(int keep) : keep_(keep), bar_(keep > 0 ? -1.0F : HUGE_VALF) {}

  void offer(int gene, float square) {
    if (square > bar_) admit(gene, square);
  }

  Screened finish() {
    std::ranges::sort(heap_, {}, &Entry::gene);
    Screened screened;
    for (const Entry& entry : heap_) {
      screened.predictors.push_back(entry.gene);
      screened.scores.push_back(std::min(std::sqrt(entry.square), 1.0F));
    }
    return screened;
  }

 private:
  struct Entry {
    int gene;
    float square;

    bool operator<(const Entry& other) const {
      return square != other.square ? square > other.square : gene < other.gene;
    }
  };

  void admit(int gene, float square) {
    if (heap_.size() == keep_) {
      std::pop_heap(heap_.begin(), heap_.end());
      heap_.pop_back();
    }
    heap_.push_back({gene, square});
    std::push_heap(heap_.begin(), heap_.end());
    if (heap_.size() == keep_) bar_ = heap_.front().square;
  }

  std::size_t keep_;
  float bar_;
  std::vector<Entry> heap_;
};

}  // namespace tvnet
