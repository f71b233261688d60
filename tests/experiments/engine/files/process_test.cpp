#include "experiments/engine/files/process.hpp"

#include <doctest/doctest.h>

#include "experiments/engine/files/files.hpp"

namespace tvnet {

TEST_CASE("arguments reach a child as they are") {
  const ProcessResult result = run_process({.arguments = {"printf", "%s|", "`id`", "a b", "$HOME"}});
  CHECK(result.succeeded());
  CHECK(result.output == "`id`|a b|$HOME|");
}

TEST_CASE("input and output larger than a pipe do not block") {
  const std::string text(1 << 20, 'x');
  CHECK(run_process({.arguments = {"cat"}, .input = text}).output == text);
  CHECK(run_process({.arguments = {"true"}, .input = text}).succeeded());
  CHECK(run_process({.arguments = {"cat"}, .input = text + "end", .output_limit = 5}).output == "xxend");
}

TEST_CASE("a child gets its own folder and environment") {
  const TemporaryFolder folder;
  const ProcessResult result =
      run_process({.arguments = {"sh", "-c", "echo $HOME > here; echo oops >&2; exit 3"},
                   .folder = folder.path(),
                   .environment = {"HOME=elsewhere"}});
  CHECK(read_file(folder.path() / "here") == "elsewhere\n");
  CHECK(result.errors == "oops\n");
  CHECK(result.describe() == "exited with status 3");
}

TEST_CASE("each way of ending is told apart") {
  using Ending = ProcessResult::Ending;
  CHECK(run_process({.arguments = {"/no/such/program"}}).ending == Ending::not_started);
  CHECK(run_process({.arguments = {"sh", "-c", "kill -9 $$"}}).ending == Ending::signalled);
  CHECK(run_process({.arguments = {"sleep", "600"}, .timeout_seconds = 0.05}).ending == Ending::timed_out);
  CHECK(run_process({.arguments = {"yes"}, .timeout_seconds = 0.05, .output_limit = 10}).ending ==
        Ending::timed_out);
}

TEST_CASE("what a child started ends with it") {
  const TemporaryFolder folder;
  const std::string hold_lock_in_background = "exec 9> lock; flock 9; sleep 600 &";
  CHECK(
      run_process({.arguments = {"sh", "-c", hold_lock_in_background}, .folder = folder.path()}).succeeded());
  CHECK(run_process({.arguments = {"flock", "-w", "500", "lock", "true"}, .folder = folder.path()})
            .succeeded());
}

TEST_CASE("programs are found on the path") {
  CHECK(find_program("sh").has_value());
  CHECK_FALSE(find_program("no-such-program-anywhere").has_value());
}

TEST_CASE("a shell reads a quoted argument back unchanged") {
  for (const std::string word : {"plain.toml", "it's $a `b` \"c\"", ""}) {
    CHECK(run_process({.arguments = {"sh", "-c", "printf '[%s]' " + shell_quote(word)}}).output ==
          "[" + word + "]");
  }
}

}  // namespace tvnet
