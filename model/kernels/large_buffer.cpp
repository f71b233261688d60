#include "model/kernels/large_buffer.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

#include <new>

#include "model/kernels/aligned.hpp"

namespace tvnet {

void LargeBuffer::reserve(std::size_t count) {
  if (count <= capacity_) return;
  constexpr std::size_t huge_page = 2 << 20;
  const bool large = count * sizeof(float) >= huge_page / 4;
  const std::size_t alignment = large ? huge_page : max_lanes * sizeof(float);
  const std::size_t bytes = (count * sizeof(float) + alignment - 1) / alignment * alignment;
  values_.reset();
  capacity_ = 0;
  values_.reset(static_cast<float*>(std::aligned_alloc(alignment, bytes)));
  if (!values_) throw std::bad_alloc();
  capacity_ = count;
#ifdef MADV_HUGEPAGE
  if (large) madvise(values_.get(), bytes, MADV_HUGEPAGE);
#endif
}

}  // namespace tvnet
