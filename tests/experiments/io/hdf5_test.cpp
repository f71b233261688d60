// Files that anndata itself writes, in every layout, are tested in tests/e2e/test_input.py.
#include <hdf5.h>
#include <lzf.h>

#include "tests/experiments/io/input_files.hpp"

namespace tvnet {
namespace {

/// Writes arrays, with the groups above them. The file is whole once the writer is gone.
class Hdf5Writer {
 public:
  explicit Hdf5Writer(const std::string& path) {
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fclose_degree(access, H5F_CLOSE_STRONG);
    file_ = H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access);
    H5Pset_create_intermediate_group(links_, 1);
    H5Tset_size(text_, H5T_VARIABLE);
  }
  Hdf5Writer(const Hdf5Writer&) = delete;
  Hdf5Writer& operator=(const Hdf5Writer&) = delete;
  ~Hdf5Writer() { H5Fclose(file_); }

  Hdf5Writer& numbers(const char* name, const std::vector<double>& values, hid_t type = H5T_STD_I32LE) {
    H5Dwrite(create(name, type, {values.size()}), H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT,
             values.data());
    return *this;
  }

  Hdf5Writer& texts(const char* name, const std::vector<const char*>& values) {
    H5Dwrite(create(name, text_, {values.size()}), text_, H5S_ALL, H5S_ALL, H5P_DEFAULT,
             static_cast<const void*>(values.data()));
    return *this;
  }

  Hdf5Writer& encoding(const char* name, const char* value) {
    H5Awrite(H5Acreate_by_name(file_, name, "encoding-type", text_, H5Screate(H5S_SCALAR), H5P_DEFAULT,
                               H5P_DEFAULT, H5P_DEFAULT),
             text_, static_cast<const void*>(&value));
    return *this;
  }

  /// One chunk, packed by LZF and marked with the given filter.
  Hdf5Writer& packed(const char* name, const std::vector<float>& values, hsize_t rows, H5Z_filter_t filter) {
    const std::vector<hsize_t> shape{rows, values.size() / rows};
    // HDF5 makes no array for a filter that it knows it cannot write with.
    if (H5Zfilter_avail(filter) > 0) H5Zunregister(filter);
    const hid_t properties = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_chunk(properties, 2, shape.data());
    H5Pset_filter(properties, filter, H5Z_FLAG_OPTIONAL, 0, nullptr);
    std::vector<char> bytes(256);
    const unsigned size =
        lzf_compress(values.data(), static_cast<unsigned>(4 * values.size()), bytes.data(), 256);
    const std::vector<hsize_t> origin(2);
    H5Dwrite_chunk(create(name, H5T_IEEE_F32LE, shape, properties), H5P_DEFAULT, 0, origin.data(), size,
                   bytes.data());
    return *this;
  }

 private:
  hid_t create(const char* name, hid_t type, const std::vector<hsize_t>& shape,
               hid_t properties = H5P_DEFAULT) const {
    const hid_t space = H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr);
    return H5Dcreate2(file_, name, type, space, links_, properties, H5P_DEFAULT);
  }

  hid_t file_;
  hid_t links_ = H5Pcreate(H5P_LINK_CREATE);
  hid_t text_ = H5Tcopy(H5T_C_S1);
};

struct Hdf5Files : InputFiles {
  /// Three cells and two genes, and what `add` writes.
  template <typename Add>
  Dataset load_h5ad(const Add& add, InputOptions options = {.time = "time"}) {
    options.data = path("a.h5ad");
    add(Hdf5Writer(options.data)
            .texts("obs/_index", {"c1", "c2", "c3"})
            .texts("var/_index", {"A", "B"})
            .numbers("obs/time", {0.1, 0.1, 2}, H5T_IEEE_F32LE)
            .numbers("obs/stage/codes", {1, -1, 0})
            .texts("obs/stage/categories", {"E10", "E9.5"}));
    return load_dataset(options);
  }

  Dataset load_csr(const std::vector<double>& starts, const std::vector<double>& indices,
                   const InputOptions& options = {.time = "time"}) {
    return load_h5ad(
        [&](Hdf5Writer& file) {
          file.numbers("X/data", {0.1, 4, 0.1}, H5T_IEEE_F64LE)
              .numbers("X/indices", indices)
              .numbers("X/indptr", starts);
          file.encoding("X", "csr_matrix");
        },
        options);
  }

  Dataset load_packed(H5Z_filter_t filter) {
    return load_h5ad([&](Hdf5Writer& file) { file.packed("X", {0.1F, 0, 0, 0, 0.1F, 4}, 3, filter); });
  }

  Key text_key = load("time,A,B\n0.1,0.1,0\n0.1,0,0\n2,0.1,4\n").key;
};

TEST_CASE_FIXTURE(Hdf5Files, "float32, float64, unsorted sparse rows and LZF give the bits of decimal text") {
  CHECK(load_csr({0, 1, 1, 3}, {0, 1, 0}).key == text_key);
  CHECK(load_packed(32000).key == text_key);
}

TEST_CASE_FIXTURE(Hdf5Files, "a categorical column is decoded, and code -1 is a missing time") {
  const Dataset data = load_csr({0, 1, 1, 3}, {0, 0, 1}, {.time = "stage"});
  CHECK(data.time_labels == Names{"E9.5", "E10"});
  CHECK(data.cells == Names{"c1", "c3"});
  CHECK_REFUSED(load_csr({0, 1, 1, 3}, {0, 1, 0}, {.time = "stages"}), "did you mean \"stage\"");
}

TEST_CASE_FIXTURE(Hdf5Files, "a sparse matrix that contradicts itself or its names is refused") {
  CHECK_REFUSED(load_csr({0, 1, 1, 3}, {0, 2, 0}), "/X/indices holds 2");
  CHECK_REFUSED(load_csr({0, 1, 1, 3}, {0, -1, 0}), "/X/indices holds -1");
  CHECK_REFUSED(load_csr({0, 2, 1, 3}, {0, 1, 0}), "/X/indptr must rise");
  CHECK_REFUSED(load_csr({0, 1, 1, 4}, {0, 1, 0}), "/X/indptr must rise");
  CHECK_REFUSED(load_csr({0, 1, 3}, {0, 1, 0}), "/X/indptr has 3 entries");
}

TEST_CASE_FIXTURE(Hdf5Files, "an absent matrix, an unknown filter and a cut file are refused by name") {
  const auto only_layer = [](Hdf5Writer& file) {
    file.packed("layers/counts", {1, 0, 0, 0, 2, 4}, 2, 32000);
  };
  CHECK_REFUSED(load_h5ad(only_layer), "has no X, the matrix of expression; --layer may be \"counts\"");
  CHECK_REFUSED(load_h5ad(only_layer, {.layer = "Counts"}), "did you mean \"counts\"");
  CHECK_REFUSED(load_h5ad(only_layer, {.layer = "counts"}), "/layers/counts is not 3 x 2");
  CHECK_REFUSED(load_packed(400), "compressed with HDF5 filter 400");
  CHECK_REFUSED(load_dataset({.data = write("cut.h5ad", read_file(path("a.h5ad")).substr(0, 900))}),
                "cut short");
}

TEST_CASE_FIXTURE(Hdf5Files,
                  "columns and layers that are named in Windows-1252 are shown and found in UTF-8") {
  const auto add = [](Hdf5Writer& file) {
    file.packed("layers/normalis\xE9", {0.1F, 0, 0, 0, 0.1F, 4}, 3, 32000)
        .numbers("obs/\xE2ge", {0.1, 0.1, 2}, H5T_IEEE_F32LE);
  };
  CHECK_REFUSED(load_h5ad(add), "--layer may be \"normalisé\"");
  CHECK(load_h5ad(add, {.time = "âge", .layer = "normalisé"}).key == text_key);
}

TEST_CASE_FIXTURE(Hdf5Files, "a 10x file with several genomes needs one named") {
  Hdf5Writer(path("a.h5"))
      .texts("mm10/barcodes", {"c1"})
      .texts("hg19/barcodes", {"c1", "c2"})
      .texts("hg19/gene_names", {"A", "B"})
      .numbers("hg19/data", {3, 5})
      .numbers("hg19/indices", {1, 0})
      .numbers("hg19/indptr", {0, 1, 2});
  CHECK_REFUSED(load_dataset({.data = path("a.h5")}), "\"hg19\", \"mm10\"");
  CHECK(values_of(load_dataset({.data = path("a.h5"), .layer = "hg19"})) == GeneValues{{0, 5}, {3, 0}});
}

}  // namespace
}  // namespace tvnet
