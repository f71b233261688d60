#include "experiments/engine/files/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "model/base/error.hpp"

namespace tvnet {
namespace {

constexpr std::size_t file_buffer_bytes = std::size_t{1} << 16;

[[noreturn]] void throw_write_error(const std::filesystem::path& path) {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), fmt::format("cannot write {}", path.string()));
}

[[noreturn]] void throw_read_error(const std::filesystem::path& path) {
  const int cause = errno;
  throw InputError(fmt::format("cannot read {}: {}", path.string(), std::generic_category().message(cause)));
}

}  // namespace

// The draft's name is fixed, so that one left by a killed process is used up by the next.
AtomicFile::AtomicFile(std::filesystem::path path)
    : path_(std::move(path)), draft_(path_.parent_path() / ("." + path_.filename().string() + ".draft")) {
  if (path_.has_parent_path()) make_output_folder(path_.parent_path());
  descriptor_ =
      Descriptor(::open(draft_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0666));
  if (!descriptor_.is_open()) throw_write_error(path_);
}

AtomicFile::~AtomicFile() {
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void AtomicFile::write(std::string_view bytes) {
  buffer_ += bytes;
  if (buffer_.size() >= file_buffer_bytes) flush();
}

void AtomicFile::flush() {
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t written = ::write(descriptor_.get(), rest.data(), rest.size());
    if (written < 0 && errno != EINTR) throw_write_error(path_);
    if (written > 0) rest.remove_prefix(written);
  }
  buffer_.clear();
}

void AtomicFile::commit(bool lasting) {
  flush();
  if (lasting && ::fsync(descriptor_.get()) != 0 && errno != EINVAL) throw_write_error(path_);
  if (!descriptor_.close() || ::rename(draft_.c_str(), path_.c_str()) != 0) throw_write_error(path_);
  draft_.clear();
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

void write_scratch_file(const std::filesystem::path& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit(false);
}

std::string read_file(const std::filesystem::path& path) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open()) throw_read_error(path);
  std::string bytes;
  std::array<char, file_buffer_bytes> block{};
  while (const ssize_t count = ::read(file.get(), block.data(), block.size())) {
    if (count < 0 && errno != EINTR) throw_read_error(path);
    if (count > 0) bytes.append(block.data(), count);
  }
  return bytes;
}

void make_output_folder(const std::filesystem::path& folder) {
  if (folder.empty()) throw InputError("the name of the output folder is empty");
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && ::access(folder.c_str(), W_OK | X_OK) != 0) error.assign(errno, std::generic_category());
  if (!error) return;
  const std::string what = fmt::format("cannot use {} as an output folder", folder.string());
  if (error.value() == ENOSPC || error.value() == EDQUOT) throw std::system_error(error, what);
  throw InputError(fmt::format("{}: {}", what, error.message()));
}

TemporaryFolder::TemporaryFolder() {
  std::string name =
      (std::filesystem::absolute(std::filesystem::temp_directory_path()) / "tvnet-XXXXXX").string();
  if (::mkdtemp(name.data()) == nullptr) throw_write_error(name);
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace tvnet
