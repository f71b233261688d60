#include "experiments/io/formats/lzf_filter.hpp"

#include <hdf5.h>
#include <lzf.h>

#include <algorithm>
#include <cerrno>

namespace tvnet {
namespace {

/// As registered with The HDF Group.
constexpr H5Z_filter_t lzf_filter_id = 32000;

/// Replaces a chunk by what it unpacks to, and returns that length; 0 on failure. h5py gives the length as
/// the third parameter, but too small a one for strings of variable length.
std::size_t unpack_lzf(unsigned flags, std::size_t parameter_count, const unsigned* parameters,
                       std::size_t length, std::size_t* capacity, void** chunk) {
  constexpr std::size_t largest_chunk = std::size_t{1} << 31;
  if ((flags & H5Z_FLAG_REVERSE) == 0 || length == 0) return 0;
  for (std::size_t room = std::max<std::size_t>(parameter_count > 2 ? parameters[2] : 0, length);
       room <= largest_chunk; room *= 2) {
    void* unpacked = H5allocate_memory(room, true);
    if (unpacked == nullptr) return 0;
    errno = 0;
    const std::size_t size =
        lzf_decompress(*chunk, static_cast<unsigned>(length), unpacked, static_cast<unsigned>(room));
    if (size > 0) {
      H5free_memory(*chunk);
      *chunk = unpacked;
      *capacity = room;
      return size;
    }
    const bool needs_room = errno == E2BIG;
    H5free_memory(unpacked);
    if (!needs_room) break;
  }
  return 0;
}

}  // namespace

void register_lzf_filter() {
  const H5Z_class2_t filter{.version = H5Z_CLASS_T_VERS,
                            .id = lzf_filter_id,
                            .encoder_present = 0,
                            .decoder_present = 1,
                            .name = "lzf",
                            .can_apply = nullptr,
                            .set_local = nullptr,
                            .filter = unpack_lzf};
  H5Zregister(&filter);
}

}  // namespace tvnet
