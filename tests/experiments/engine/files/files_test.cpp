#include "experiments/engine/files/files.hpp"

#include <doctest/doctest.h>

#include "model/base/error.hpp"

namespace tvnet {

TEST_CASE("a file keeps its old contents until the commit") {
  const TemporaryFolder folder;
  const std::filesystem::path path = folder.path() / "new" / "file";
  const std::string large(300000, 'x');
  write_file(path, "old");
  AtomicFile file(path);
  file.write(large);
  CHECK(read_file(path) == "old");
  file.commit();
  CHECK(read_file(path) == large);
}

TEST_CASE("an abandoned file leaves nothing behind") {
  const TemporaryFolder folder;
  AtomicFile(folder.path() / "file").write("half");
  CHECK(std::filesystem::is_empty(folder.path()));
}

TEST_CASE("a path that cannot be used is bad input") {
  const TemporaryFolder folder;
  write_file(folder.path() / "file", "");
  CHECK_THROWS_AS(read_file(folder.path() / "absent"), InputError);
  CHECK_THROWS_AS(read_file(folder.path()), InputError);
  CHECK_THROWS_AS(make_output_folder(folder.path() / "file"), InputError);
  CHECK_THROWS_AS(make_output_folder(""), InputError);
}

TEST_CASE("a temporary folder goes with what it holds") {
  std::filesystem::path path;
  {
    const TemporaryFolder folder;
    path = folder.path();
    write_file(path / "a" / "b", "c");
  }
  CHECK_FALSE(std::filesystem::exists(path));
}

}  // namespace tvnet
