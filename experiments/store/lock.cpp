#include "experiments/store/lock.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

#include <cerrno>
#include <system_error>

#include "model/error.hpp"

namespace tvnet {

StoreLock::StoreLock(std::filesystem::path file, bool exclusive) : file_(std::move(file)) {
  descriptor_ = Descriptor(::open(file_.c_str(), O_RDWR | O_CLOEXEC | (exclusive ? O_CREAT : 0), 0666));
  if (!descriptor_.is_open() && (errno == EACCES || errno == EROFS)) {
    descriptor_ = Descriptor(::open(file_.c_str(), O_RDONLY | O_CLOEXEC));
  }
  if (!descriptor_.is_open()) {
    const std::string cause = std::generic_category().message(errno);
    throw InputError(fmt::format("cannot open the store {}: {}", file_.string(), cause));
  }
  take(exclusive);
}

void StoreLock::take(bool exclusive) {
  // Any other failure means a file system without locks, as some clusters have. Work goes on there.
  if (::flock(descriptor_.get(), (exclusive ? LOCK_EX : LOCK_SH) | LOCK_NB) == 0 || errno != EWOULDBLOCK)
    return;
  throw InputError(
      fmt::format("{} is in use by another tvnet process. Wait for it to end, or use another folder",
                  file_.parent_path().string()));
}

}  // namespace tvnet
