// The readers of 10x's .h5 and of .h5ad. Mutated bytes would only test HDF5's own parser, so an input
// describes a sound HDF5 file with any contents, an array on each line:
//
//     PATH[@ATTRIBUTE] TYPE SHAPE VALUE...
//
// A shape is like "3" or "3x2", and "-" is a scalar. In text, "_" stands for a space if the array is "fixed".
#include <hdf5.h>

#include <iterator>
#include <sstream>

#include "tests/fuzz/fuzz_support.hpp"

namespace tvnet {
namespace {

constexpr std::size_t fixed_text_bytes = 16;
constexpr hsize_t most_array_values = 4096;

/// Closes an identifier of any kind.
struct Handle {
  explicit Handle(hid_t opened) : id(opened) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() {
    if (id >= 0) H5Idec_ref(id);
  }

  hid_t id;
};

hid_t stored_type(const std::string& name) {
  if (name == "text" || name == "fixed") {
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, name == "text" ? H5T_VARIABLE : fixed_text_bytes);
    return type;
  }
  if (name == "byte") return H5Tcopy(H5T_STD_I8LE);
  if (name == "int") return H5Tcopy(H5T_STD_I32LE);
  if (name == "long") return H5Tcopy(H5T_STD_U64BE);
  return H5Tcopy(name == "float" ? H5T_IEEE_F32LE : H5T_IEEE_F64LE);
}

hid_t space_of(const std::string& shape) {
  std::vector<hsize_t> sizes;
  std::istringstream parts(shape == "-" ? "" : shape);
  for (std::string part; sizes.size() < 3 && std::getline(parts, part, 'x');)
    sizes.push_back(std::min<hsize_t>(std::strtoull(part.c_str(), nullptr, 10), 1 << 20));
  return H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr);
}

/// Calls `write(type, values)` with `count` values in a form that HDF5 converts to `type`.
template <typename Write>
void write_values(std::vector<std::string> words, std::size_t count, hid_t type, const Write& write) {
  words.resize(count);
  std::vector<double> numbers;
  std::vector<const char*> texts;
  std::string fixed;
  for (const std::string& word : words) {
    numbers.push_back(std::strtod(word.c_str(), nullptr));
    texts.push_back(word.c_str());
    fixed += word;
    fixed.resize(texts.size() * fixed_text_bytes);
  }
  std::ranges::replace(fixed, '_', ' ');
  if (H5Tget_class(type) != H5T_STRING) {
    write(H5T_NATIVE_DOUBLE, numbers.data());
  } else {
    write(type, H5Tis_variable_str(type) > 0 ? static_cast<const void*>(texts.data()) : fixed.data());
  }
}

/// What HDF5 refuses is left out. A large array is declared, but not written.
void write_array(hid_t file, const std::string& line) {
  std::istringstream fields(line);
  std::string path;
  std::string type_name;
  std::string shape;
  if (!(fields >> path >> type_name >> shape)) return;
  const std::vector<std::string> words{std::istream_iterator<std::string>(fields), {}};
  const Handle type(stored_type(type_name));
  const Handle space(space_of(shape));
  const auto count = static_cast<hsize_t>(H5Sget_simple_extent_npoints(space.id));
  const bool written = count > 0 && count <= most_array_values;

  if (const std::size_t at = path.find('@'); at != std::string::npos) {
    if (count > most_array_values) return;
    const Handle attribute(H5Acreate_by_name(file, path.substr(0, at).c_str(), path.substr(at + 1).c_str(),
                                             type.id, space.id, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    if (!written) return;
    write_values(words, count, type.id, [&](hid_t as, const void* all) { H5Awrite(attribute.id, as, all); });
    return;
  }
  const Handle links(H5Pcreate(H5P_LINK_CREATE));
  H5Pset_create_intermediate_group(links.id, 1);
  const Handle array(H5Dcreate2(file, path.c_str(), type.id, space.id, links.id, H5P_DEFAULT, H5P_DEFAULT));
  if (!written) return;
  write_values(words, count, type.id, [&](hid_t as, const void* all) {
    H5Dwrite(array.id, as, H5S_ALL, H5S_ALL, H5P_DEFAULT, all);
  });
}

void fuzz_hdf5(FuzzInput& input) {
  InputOptions options{.data = input.next_file("data.h5"), .missing = "zero"};
  std::istringstream lines(read_file(options.data));
  {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    const Handle file(H5Fcreate(options.data.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT));
    require(file.id >= 0, "the reader has closed the last file");
    for (std::string line; std::getline(lines, line);) write_array(file.id, line);
  }
  options.layer = std::array{"", "mm", "raw", "X"}[input.choose(4)];
  if (input.choose(2) == 1) options.time = "time";
  options.gene_names = std::array{"", "id", "name", "g"}[input.choose(4)];
  if (input.choose(4) == 3) options.covariates = {"n"};
  options.normalize = options.log1p = input.choose(4) == 3;
  if (input.choose(2) == 1) options.genes_column = "g";
  check_dataset(load_dataset(options));
}

}  // namespace
}  // namespace tvnet

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return tvnet::fuzz_with(tvnet::fuzz_hdf5, data, size);
}
