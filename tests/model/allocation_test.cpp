#include <doctest/doctest.h>

#include <cstdlib>

#include "model/sampler/chain.hpp"
#include "tests/support/problems.hpp"

// clang does not define g++'s macro.
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define TVNET_SANITIZED
#endif
#endif

// Counts the calls that operator new, Eigen and the aligned allocator end in. The sanitizers replace these
// functions themselves.
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(TVNET_SANITIZED)
namespace {
int heap_allocations = 0;
}

extern "C" {
void* __libc_malloc(std::size_t size);                           // NOLINT(readability-identifier-naming)
void* __libc_memalign(std::size_t alignment, std::size_t size);  // NOLINT(readability-identifier-naming)

void* malloc(std::size_t size) noexcept {
  ++heap_allocations;
  return __libc_malloc(size);
}

int posix_memalign(void** memory, std::size_t alignment, std::size_t size) noexcept {
  ++heap_allocations;
  *memory = __libc_memalign(alignment, size);
  return *memory == nullptr ? 1 : 0;
}
}

TEST_CASE("a sweep allocates nothing") {
  const tvnet::Regression regression = tvnet::random_problem({10, 10, 10}, 20).regression();
  for (const tvnet::PriorKind& kind : tvnet::prior_kinds()) {
    const int at_start = heap_allocations;
    tvnet::Chain chain(regression, {.prior = kind.name}, tvnet::Key());
    const int before_sweeps = heap_allocations;
    for (int i = 0; i < 20; ++i) chain.sweep();
    const int after_sweeps = heap_allocations;
    CHECK(before_sweeps > at_start);
    CHECK(after_sweeps == before_sweeps);
  }
}
#endif
