#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "experiments/engine/files/descriptor.hpp"

namespace tvnet {

/// A file that is written under a hidden name and renamed at commit(), so that no reader, and no crash, sees
/// half of it. Missing folders are made. Failures, such as a full disk, throw std::system_error.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  /// Without a commit, leaves what was at the path before.
  ~AtomicFile();

  /// Buffered.
  void write(std::string_view bytes);
  /// Unless it is `lasting`, this does not wait for the disk, so a loss of power may undo it.
  void commit(bool lasting = true);

 private:
  void flush();

  std::filesystem::path path_;
  std::filesystem::path draft_;
  Descriptor descriptor_;
  std::string buffer_;
};

/// Through an AtomicFile.
void write_file(const std::filesystem::path& path, std::string_view bytes);
/// For a file that is read at once and then removed.
void write_scratch_file(const std::filesystem::path& path, std::string_view bytes);

/// The bytes as they are. Throws InputError if the file cannot be read.
std::string read_file(const std::filesystem::path& path);

/// Makes a folder that the user named, with its parents. Throws InputError if it cannot be made or written
/// to.
void make_output_folder(const std::filesystem::path& folder);

/// A new private folder under TMPDIR, removed with all that it holds on destruction.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace tvnet
