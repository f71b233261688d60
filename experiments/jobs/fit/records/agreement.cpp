#include "experiments/jobs/fit/records/agreement.hpp"

#include <cmath>
#include <cstddef>

namespace tvnet {

void Agreement::add(std::span<const float> full, std::span<const float> half, double threshold) {
  for (std::size_t i = 0; i < half.size(); ++i) {
    const double x = full[i];
    const double y = half[i];
    n_ += 1;
    x_ += x;
    y_ += y;
    xx_ += x * x;
    yy_ += y * y;
    xy_ += x * y;
    if (std::abs(x) <= threshold) continue;
    ++edges_;
    same_sign_ += x * y > 0 ? 1 : 0;
    recovered_ += x * y > 0 && std::abs(y) > threshold ? 1 : 0;
  }
}

double Agreement::correlation() const {
  return (n_ * xy_ - x_ * y_) / std::sqrt((n_ * xx_ - x_ * x_) * (n_ * yy_ - y_ * y_));
}

}  // namespace tvnet
