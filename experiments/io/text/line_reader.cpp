#include "experiments/io/text/line_reader.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <cerrno>
#include <limits>
#include <system_error>

#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {

void refuse_line(std::string_view source, int line, std::string_view problem) {
  throw InputError(fmt::format("{}, line {}: {}", source, line, problem));
}

LineReader::LineReader(const std::filesystem::path& path, const std::string& code_page,
                       std::size_t longest_line)
    : source_(path.string()), file_(gzopen(path.c_str(), "rbe"), gzclose), longest_line_(longest_line) {
  if (!file_)
    throw InputError(fmt::format("cannot read {}: {}", source_, std::generic_category().message(errno)));
  if (!code_page.empty()) code_page_.emplace(code_page);
  read_bytes();
  if (const std::string_view kind = binary_kind(bytes_, path.extension().string()); !kind.empty()) {
    throw InputError(fmt::format("{} is {}", source_, kind));
  }
  if (const std::string encoding = wide_encoding(bytes_); !encoding.empty()) wide_.emplace(encoding);
}

bool LineReader::read_bytes() {
  constexpr unsigned block = 1U << 16;
  const std::size_t held = bytes_.size();
  bytes_.resize(held + block);
  const int count = gzread(file_.get(), &bytes_[held], block);
  const int system_error = errno;
  int status = Z_OK;
  gzerror(file_.get(), &status);
  if (status != Z_OK) {
    throw InputError(fmt::format("cannot read {}: {}", source_,
                                 status == Z_ERRNO ? std::generic_category().message(system_error)
                                                   : "the gzip data is damaged or cut short"));
  }
  bytes_.resize(held + count);
  return count > 0;
}

bool LineReader::fill() {
  const bool more = read_bytes();
  if (bytes_.empty()) return false;
  const std::size_t from = text_.size();
  if (wide_) {
    const std::size_t used = wide_->append(bytes_, text_);
    bytes_.erase(0, used);
    constexpr std::size_t longest_character = 4;
    if (used == 0 && (!more || bytes_.size() >= longest_character)) {
      refuse_line(source_, line_ + 1, "the UTF-16 or UTF-32 text is damaged or cut short");
    }
  } else {
    text_ += bytes_;
    bytes_.clear();
  }
  unify_line_ends(from);
  return true;
}

void LineReader::unify_line_ends(std::size_t from) {
  if (!after_return_ && text_.find('\r', from) == std::string::npos) return;
  char* out = text_.data() + from;
  for (const char c : std::string_view(text_).substr(from)) {
    if (c != '\n' || !after_return_) *out++ = c == '\r' ? '\n' : c;
    after_return_ = c == '\r';
  }
  text_.resize(out - text_.data());
}

std::optional<std::string_view> LineReader::next() {
  std::size_t end = text_.find('\n', position_);
  while (end == std::string::npos) {
    text_.erase(0, position_);
    position_ = 0;
    const std::size_t searched = text_.size();
    if (searched > longest_line_) {
      refuse_line(source_, line_ + 1, fmt::format("a line may have at most {} MB", longest_line_ >> 20));
    }
    if (!fill()) break;
    end = text_.find('\n', searched);
  }
  if (position_ == text_.size()) return std::nullopt;
  if (line_ == std::numeric_limits<int>::max() - 1)
    refuse_line(source_, line_, "the file has too many lines");
  ++line_;
  ended_ = end != std::string::npos;
  const std::string_view line = std::string_view(text_).substr(position_, ended_ ? end - position_ : end);
  position_ = ended_ ? end + 1 : text_.size();
  return decoded(line);
}

std::string_view LineReader::decoded(std::string_view line) {
  // Files that were joined have a byte-order mark in the middle too.
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  while (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  if (line.find('\0') != std::string_view::npos)
    refuse_line(source_, line_, "a zero byte; this is not a text file");
  const std::size_t valid = valid_utf8_length(line);
  if (valid == line.size()) return line;

  if (code_page_) {
    recoded_.clear();
    if (code_page_->append(line, recoded_) < line.size()) {
      refuse_line(source_, line_, "the text is neither UTF-8 nor in the code page that <<encoding>> names");
    }
    return recoded_;
  }
  recoded_ = repair_utf8(line);
  if (warnings_.empty()) {
    const std::size_t word = line.find_last_of(",;\t\"", valid) + 1;
    warnings_.push_back(fmt::format(
        "{} is not UTF-8 and was read as Windows-1252, so that line {} has {}; if that is wrong, save it as "
        "UTF-8 or, in fit and tune, name its code page with <<encoding>>.",
        source_, line_, cite(recoded_.substr(word, recoded_.find_first_of(",;\t\"", valid) - word))));
  }
  return recoded_;
}

}  // namespace tvnet
