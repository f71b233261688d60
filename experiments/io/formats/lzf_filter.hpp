#pragma once

namespace tvnet {

/// Lets the HDF5 library read arrays that h5py compressed with LZF, with no plugin.
void register_lzf_filter();

}  // namespace tvnet
