#include "experiments/engine/store/store.hpp"

#include <doctest/doctest.h>

#include "experiments/engine/files/files.hpp"
#include "experiments/engine/records/blob.hpp"
#include "experiments/engine/store/database.hpp"
#include "tests/experiments/engine/store/refusal.hpp"

namespace tvnet {
namespace {

struct StoreFixture {
  void put(const std::string& value, bool failed = false) const {
    Store::begin(folder, job).put(std::vector<Record>{{key, value, failed}});
  }
  [[nodiscard]] Record stored() const { return Store::open(folder).find(key).value(); }
  [[nodiscard]] bool refused(std::string_view words) const {
    return refuses_with(words, [&] { Store::open(folder); }) &&
           refuses_with(words, [&] { Store::begin(folder, job); });
  }

  TemporaryFolder scratch;
  std::filesystem::path folder = scratch.path() / "out";
  std::filesystem::path file = folder / store_file_name;
  Job job{.kind = "study", .subject = "it's; --", .documents = {{"settings", "lambda = 20"}, {"empty", ""}}};
  Key key = Key().with("task", 1);
};

}  // namespace

TEST_CASE_FIXTURE(StoreFixture, "a store gives back its job and any bytes after it was closed") {
  const std::string bytes("a\0\xff", 3);
  put(bytes);
  const Store store = Store::open(folder);
  CHECK(store.job().subject == job.subject);
  CHECK(store.job().documents == job.documents);
  CHECK(store.find(key).value().value == bytes);
  CHECK_FALSE(store.find(Key()).has_value());
}

TEST_CASE_FIXTURE(StoreFixture, "a result replaces a failure, and nothing replaces a result") {
  put("it broke", true);
  CHECK(stored().failed);
  CHECK_FALSE(Store::open(folder).has_result(key));
  put("first");
  put("second");
  put("it broke", true);
  CHECK(stored().value == "first");
  CHECK(Store::open(folder).has_result(key));
}

TEST_CASE_FIXTURE(StoreFixture, "changed settings keep the results and replace the documents") {
  put("kept");
  job.fingerprint = Key().with("changed");
  job.documents = {{"settings", "lambda = 50"}};
  Store::begin(folder, job, true);
  CHECK(Store::open(folder).job().documents == job.documents);
  CHECK(stored().value == "kept");
}

TEST_CASE_FIXTURE(StoreFixture, "other results are replaced only on request") {
  put("kept");
  SUBCASE("another kind") { job.kind = "fit"; }
  SUBCASE("another subject") { job.subject = "other"; }
  SUBCASE("another shard") { job.shard = {2, 3}; }
  CHECK(refuses_with("--overwrite", [&] { Store::begin(folder, job); }));
  CHECK(stored().value == "kept");
  CHECK_FALSE(Store::begin(folder, job, true).has_result(key));
  CHECK(describe(Store::open(folder).job()) == describe(job));
}

TEST_CASE_FIXTURE(StoreFixture, "a folder of foreign files is left as it is") {
  write_file(folder / "summary.csv", "precious");
  CHECK(refuses_with("summary.csv", [&] { Store::begin(folder, job); }));
  CHECK_FALSE(std::filesystem::exists(file));
  CHECK_NOTHROW(Store::begin(folder, job, true));
}

TEST_CASE_FIXTURE(StoreFixture, "the empty file of a process killed at its start is taken over") {
  write_file(file, "");
  put("value");
  CHECK(stored().value == "value");
}

TEST_CASE_FIXTURE(StoreFixture, "a newer format is refused") {
  put("value");
  Database(file, true).execute("PRAGMA user_version = " + std::to_string(store_format + 1));
  CHECK(refused("newer"));
}

TEST_CASE_FIXTURE(StoreFixture, "a damaged store is refused and left untouched") {
  put(std::string(20000, 'v'));
  std::string bytes = read_file(file);
  SUBCASE("cut short") { bytes.resize(bytes.size() / 2); }
  SUBCASE("cut within its last page") { bytes.resize(bytes.size() - 100); }
  SUBCASE("one byte") { bytes.resize(1); }
  SUBCASE("not a database") { bytes.assign(5000, 'x'); }
  SUBCASE("a page of zeros") { bytes.replace(4096 * 3, 4096, 4096, '\0'); }
  SUBCASE("a changed setting") { bytes[bytes.find("lambda = 20")] = 'L'; }
  SUBCASE("a changed result") { bytes[bytes.find("vvvvvvvv")] = 'w'; }
  write_file(file, bytes);
  CHECK(refused("damaged"));
  CHECK(read_file(file) == bytes);
}

TEST_CASE_FIXTURE(StoreFixture, "another program's database is refused") {
  write_file(file, "");
  Database(file, true).execute("CREATE TABLE theirs (x)");
  CHECK(refused("not a tvnet store"));
}

TEST_CASE_FIXTURE(StoreFixture, "readers share a folder, and a writer shares it with nobody") {
  put("value");
  SUBCASE("a writer holds it") {
    const Database writer(file, true);
    CHECK(refuses_with("in use", [&] { Store::open(folder); }));
  }
  SUBCASE("a reader holds it") {
    const Database reader(file, false);
    CHECK(stored().value == "value");
    CHECK(refuses_with("in use", [&] { Store::begin(folder, job); }));
  }
}

TEST_CASE("a blob unpacks as it was packed, and no further") {
  const std::vector<std::vector<float>> table{{1.5F, -2}, {}};
  const std::string bytes = BlobWriter().put(7).put("name").put(table).take();
  BlobReader reader(bytes);
  CHECK(reader.get<int>() == 7);
  CHECK(reader.get<std::string>() == "name");
  CHECK(reader.get<std::vector<std::vector<float>>>() == table);
  CHECK(reader.at_end());
  CHECK_THROWS_AS(static_cast<void>(reader.get<char>()), InputError);
  CHECK_THROWS_AS(static_cast<void>(BlobReader("\xff\xff\xff\xff").get<std::vector<double>>()), InputError);
}

TEST_CASE("only I/N with 1 <= I <= N is a shard") {
  CHECK(parse_shard("2/3") == Shard{2, 3});
  CHECK(parse_shard("").whole());
  for (const char* const text :
       {"0/3", "4/3", "1/0", "2", "1/2/3", "-1/3", "a/b", "1.5/3", "/", "1/99999999999"}) {
    CHECK_THROWS_AS(parse_shard(text), InputError);
  }
}

}  // namespace tvnet
