#include "experiments/io/formats/hdf5_node.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <utility>

#include "experiments/io/formats/lzf_filter.hpp"
#include "experiments/io/text/encoding.hpp"
#include "experiments/io/text/fields.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>);

constexpr std::size_t max_array_text_bytes = std::size_t{1} << 30;

/// Owns an identifier of any kind. Calls that get an invalid one fail in turn, so only the last is checked.
class Hdf5Id {
 public:
  explicit Hdf5Id(hid_t id) : id_(id) {}
  Hdf5Id(const Hdf5Id&) = delete;
  Hdf5Id& operator=(const Hdf5Id&) = delete;
  ~Hdf5Id() {
    if (id_ >= 0) H5Idec_ref(id_);
  }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

void start_hdf5() {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  register_lzf_filter();
}

/// Strings of fixed or variable length, which `read(type, buffer)` fetches. Nothing if it fails.
template <typename Read>
std::optional<std::vector<std::string>> read_strings(hid_t stored_type, std::size_t count, const Read& read) {
  const Hdf5Id type(H5Tget_native_type(stored_type, H5T_DIR_DEFAULT));
  std::vector<std::string> strings;
  if (H5Tis_variable_str(type) > 0) {
    std::vector<char*> pointers(count);
    if (read(type, static_cast<void*>(pointers.data())) < 0) return std::nullopt;
    for (char* pointer : pointers) {
      strings.emplace_back(pointer != nullptr ? pointer : "");
      H5free_memory(pointer);
    }
  } else {
    const std::size_t size = H5Tget_size(type);
    if (size == 0 || count > max_array_text_bytes / size) return std::nullopt;
    std::vector<char> bytes(count * size);
    if (read(type, bytes.data()) < 0) return std::nullopt;
    for (std::size_t at = 0; at < bytes.size(); at += size)
      strings.emplace_back(&bytes[at], strnlen(&bytes[at], size));
  }
  for (std::string& text : strings) text = trim_blanks(repair_utf8(text));
  return strings;
}

template <typename Number, typename Read>
std::optional<std::vector<std::string>> read_as_text(hid_t type, std::size_t count, const Read& read) {
  std::vector<Number> numbers(count);
  if (read(type, numbers.data()) < 0) return std::nullopt;
  std::vector<std::string> texts(count);
  std::ranges::transform(numbers, texts.begin(), [](Number number) { return fmt::format("{}", number); });
  return texts;
}

std::vector<std::string> stored_children(hid_t group) {
  std::vector<std::string> names;
  const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  if (H5Iget_type(group) == H5I_GROUP)
    H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names);
  return names;
}

std::vector<std::string> stored_fields(hid_t array) {
  const Hdf5Id type(H5Dget_type(array));
  std::vector<std::string> names;
  for (int field = 0; H5Tget_class(type) == H5T_COMPOUND && field < H5Tget_nmembers(type); ++field) {
    const std::unique_ptr<char, herr_t (*)(void*)> name(H5Tget_member_name(type, field), H5free_memory);
    if (name) names.emplace_back(name.get());
  }
  return names;
}

/// HDF5 keeps a name's bytes, whatever their encoding. Callers see and give names in UTF-8.
std::vector<std::string> shown_names(std::vector<std::string> stored) {
  for (std::string& name : stored) name = repair_utf8(name);
  return stored;
}

std::string name_as_stored(const std::string& shown, const std::vector<std::string>& stored) {
  const auto found = std::ranges::find(stored, shown, repair_utf8);
  return found == stored.end() ? shown : *found;
}

std::string child_as_stored(hid_t group, const std::string& shown) {
  return H5Lexists(group, shown.c_str(), H5P_DEFAULT) > 0 ? shown
                                                          : name_as_stored(shown, stored_children(group));
}

/// From the errors of the last call of the library.
std::string why_unopened() {
  bool newer = false;
  const auto note = [](unsigned /*depth*/, const H5E_error2_t* error, void* found) -> herr_t {
    if (error->desc != nullptr && std::string_view(error->desc).starts_with("bad version number for"))
      *static_cast<bool*>(found) = true;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note, &newer);
  if (!newer) return "cannot be opened: the file is damaged or cut short";
  return fmt::format(
      "is in a newer format than this tvnet's HDF5 {}.{} reads, as when HDF5 2 writes with "
      "libver=\"latest\". "
      "Save the file again without that, or use tvnet's conda package",
      H5_VERS_MAJOR, H5_VERS_MINOR);
}

/// As registered with The HDF Group, and with a comma to follow. Empty for others.
std::string compression_name(H5Z_filter_t filter) {
  constexpr std::pair<H5Z_filter_t, const char*> names[] = {{307, "bzip2"},   {32001, "Blosc"},
                                                            {32004, "LZ4"},   {32008, "Bitshuffle"},
                                                            {32013, "ZFP"},   {32015, "Zstandard (zstd)"},
                                                            {32026, "Blosc2"}};
  for (const auto& [number, name] : names) {
    if (number == filter) return fmt::format("{}, ", name);
  }
  return {};
}

std::string why_unreadable(hid_t array) {
  const Hdf5Id properties(H5Dget_create_plist(array));
  for (int position = 0; position < H5Pget_nfilters(properties); ++position) {
    const H5Z_filter_t filter =
        H5Pget_filter2(properties, position, nullptr, nullptr, nullptr, 0, nullptr, nullptr);
    if (H5Zfilter_avail(filter) <= 0) {
      return fmt::format(
          "is compressed with {}HDF5 filter {}, which is not installed; save it with gzip or lzf, as in "
          "Python: "
          "import hdf5plugin, anndata; anndata.read_h5ad(FILE).write_h5ad('data.h5ad', compression='gzip')",
          compression_name(filter), filter);
    }
  }
  return "cannot be read: it is damaged, or holds another type of value than it should";
}

}  // namespace

bool is_hdf5(const std::string& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return false;
  start_hdf5();
  return H5Fis_hdf5(path.c_str()) > 0;
}

Hdf5Node::Hdf5Node(std::int64_t id, std::string source, std::string path)
    : source_(std::move(source)), path_(std::move(path)) {
  const auto owner = std::make_shared<std::pair<Hdf5Id, hid_t>>(id, id);
  id_ = {owner, &owner->second};
  if (id < 0) refuse(why_unopened());
}

Hdf5Node Hdf5Node::open(const std::string& path) {
  start_hdf5();
  const Hdf5Id access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 10, 7)
  // Shards read one file at once, often on a file system that has no locks.
  H5Pset_file_locking(access, false, true);
#endif
  const Hdf5Id file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
  return {H5Oopen(file, "/", H5P_DEFAULT), path, ""};
}

std::string Hdf5Node::place() const { return path_.empty() ? source_ : source_ + ": " + path_; }

void Hdf5Node::refuse(std::string_view problem) const {
  throw InputError(fmt::format("{} {}", place(), problem));
}

bool Hdf5Node::is_group() const { return H5Iget_type(*id_) == H5I_GROUP; }

bool Hdf5Node::has(const std::string& child) const {
  return is_group() && H5Lexists(*id_, child_as_stored(*id_, child).c_str(), H5P_DEFAULT) > 0;
}

Hdf5Node Hdf5Node::operator[](const std::string& child) const {
  if (!has(child)) refuse(fmt::format("has no {}", cite(child)));
  return {H5Oopen(*id_, child_as_stored(*id_, child).c_str(), H5P_DEFAULT), source_, path_ + "/" + child};
}

std::vector<std::string> Hdf5Node::children() const { return shown_names(stored_children(*id_)); }

std::vector<std::string> Hdf5Node::attribute_texts(const std::string& name) const {
  const Hdf5Id attribute(H5Aopen(*id_, name.c_str(), H5P_DEFAULT));
  const Hdf5Id type(H5Aget_type(attribute));
  const hssize_t count = H5Sget_simple_extent_npoints(Hdf5Id(H5Aget_space(attribute)));
  if (H5Tget_class(type) != H5T_STRING || count < 1 || static_cast<std::size_t>(count) > max_dimension)
    return {};
  const auto read = [&](hid_t as, void* out) { return H5Aread(attribute, as, out); };
  return read_strings(type, count, read).value_or(std::vector<std::string>());
}

std::optional<std::string> Hdf5Node::attribute(const std::string& name) const {
  const std::vector<std::string> texts = attribute_texts(name);
  return texts.size() == 1 ? std::optional(texts[0]) : std::nullopt;
}

bool Hdf5Node::flag(const std::string& name) const {
  const Hdf5Id attribute(H5Aopen(*id_, name.c_str(), H5P_DEFAULT));
  int value = 0;
  return H5Sget_simple_extent_npoints(Hdf5Id(H5Aget_space(attribute))) == 1 &&
         H5Aread(attribute, H5T_NATIVE_INT, &value) >= 0 && value > 0;
}

std::vector<std::size_t> Hdf5Node::shape() const {
  const Hdf5Id space(H5Dget_space(*id_));
  const int rank = H5Sget_simple_extent_ndims(space);
  if (rank < 1) refuse("is not an array");
  std::vector<hsize_t> extents(rank);
  H5Sget_simple_extent_dims(space, extents.data(), nullptr);
  return {extents.begin(), extents.end()};
}

std::size_t Hdf5Node::length() const {
  if (shape().size() != 1) refuse("is not an array of one dimension");
  return shape()[0];
}

std::size_t Hdf5Node::block_rows() const {
  constexpr std::size_t usual_values = std::size_t{1} << 20;
  constexpr std::size_t most_values = std::size_t{1} << 25;
  const std::vector<std::size_t> extents = shape();
  const std::size_t width = std::max<std::size_t>(extents.size() > 1 ? extents[1] : 1, 1);
  hsize_t chunk = 1;
  H5Pget_chunk(Hdf5Id(H5Dget_create_plist(*id_)), 1, &chunk);
  chunk = std::clamp<std::size_t>(chunk, 1, most_values / width + 1);
  return (usual_values / width / chunk + 1) * chunk;
}

std::vector<double> Hdf5Node::numbers(std::size_t first, std::size_t rows) const {
  const std::vector<std::size_t> extents = shape();
  std::vector<hsize_t> start(extents.size());
  std::vector<hsize_t> count(extents.begin(), extents.end());
  start[0] = first;
  count[0] = rows;
  hsize_t size = 1;
  for (const hsize_t extent : count) size *= extent;
  std::vector<double> values(size);
  if (size == 0) return values;
  const Hdf5Id stored(H5Dget_space(*id_));
  // A space of the same shape lets HDF5 copy whole runs.
  const Hdf5Id held(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
  if (H5Sselect_hyperslab(stored, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr) < 0 ||
      H5Dread(*id_, H5T_NATIVE_DOUBLE, held, stored, H5P_DEFAULT, values.data()) < 0) {
    refuse(why_unreadable(*id_));
  }
  return values;
}

std::vector<std::string> Hdf5Node::fields() const { return shown_names(stored_fields(*id_)); }

std::vector<std::string> Hdf5Node::texts(const std::string& field) const {
  const std::string member = name_as_stored(field, stored_fields(*id_));
  const std::size_t count = length();
  if (count > max_dimension) refuse(fmt::format("has {} entries; the limit is {}", count, max_dimension));
  if (count == 0) return {};
  const Hdf5Id whole(H5Dget_type(*id_));
  const Hdf5Id type(field.empty() ? H5Tcopy(whole)
                                  : H5Tget_member_type(whole, H5Tget_member_index(whole, member.c_str())));
  const auto read = [&](hid_t as, void* out) {
    if (field.empty()) return H5Dread(*id_, as, H5S_ALL, H5S_ALL, H5P_DEFAULT, out);
    const Hdf5Id record(H5Tcreate(H5T_COMPOUND, H5Tget_size(as)));
    H5Tinsert(record, member.c_str(), 0, as);
    return H5Dread(*id_, record, H5S_ALL, H5S_ALL, H5P_DEFAULT, out);
  };
  const H5T_class_t kind = H5Tget_class(type);
  if (H5Tget_size(type) > max_array_text_bytes / count)
    refuse(fmt::format("has {} entries of {} bytes; the limit is 1 GB in all", count, H5Tget_size(type)));
  MemoryBudget(place()).add_texts(count, count * H5Tget_size(type));
  auto texts = kind == H5T_STRING  ? read_strings(type, count, read)
               : kind != H5T_FLOAT ? read_as_text<std::int64_t>(H5T_NATIVE_INT64, count, read)
               : H5Tget_size(type) <= sizeof(float) ? read_as_text<float>(H5T_NATIVE_FLOAT, count, read)
                                                    : read_as_text<double>(H5T_NATIVE_DOUBLE, count, read);
  if (!texts) refuse(why_unreadable(*id_));
  return *std::move(texts);
}

}  // namespace tvnet
