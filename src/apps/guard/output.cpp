#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cassert>
#include <cerrno>
#include <system_error>

#include "apps/guard/guard.hpp"

namespace brickshot::guard {
namespace {

[[noreturn]] void throwWriteError(const std::string& message, int errorNumber) {
  for (const int lasting : {ENOSPC, EDQUOT, EROFS, EACCES}) {
    if (errorNumber == lasting) throw StorageFailure(message);
  }
  throw Error(ErrorKind::Io, message);
}

}  // namespace

void Output::write(std::string_view bytes) const {
  stream([bytes](const ByteSink& sink) { sink(bytes); });
}

void Output::stream(const std::function<void(const ByteSink&)>& produce) const {
  perform([&] { streamOutput(path_, produce); });
}

void Output::save(const Image& image, const PictureOptions& options) const {
  const ImageFormat format = kind_ == &kPng    ? ImageFormat::Png
                             : kind_ == &kJpeg ? ImageFormat::Jpeg
                                               : ImageFormat::Webp;
  assert(kind_ == &kindOf(format));
  perform([&] { saveImageAs(image, path_, encodeOptionsFor(options, format)); });
}

void Output::remove() const {
  perform([this] {
    std::error_code failure;
    std::filesystem::remove(path_, failure);
    if (failure)
      throw WriteFailure(fmt::format("{}: cannot remove: {}", path_.native(), failure.message()), failure.value());
  });
}

void Output::perform(const std::function<void()>& change) const {
  assert(guard_ != nullptr);
  if (replacesFile() && guard_->inputs().revision() != inputsRevision_) guard_->refuseInput(*this);
  try {
    change();
  } catch (const WriteFailure& failure) {
    throwWriteError(failure.what(), failure.errorNumber());
  }
  guard_->noteWritten(*this);
}

GrowingFile::GrowingFile(const Output& output) : path_(output.path()), isStandardStream_(output.isStandardStream()) {
  // Emptying the file in place would empty its other hard links, such as a backup's.
  if (output.replacesFile() && (output.existing_->hasOtherNames || output.existing_->isReadOnly)) output.write("");
  output.perform([this] {
    std::error_code ignored;
    std::filesystem::create_directories(path_.parent_path(), ignored);
    const int number = isStandardStream_ ? ::fcntl(path_ == "-" ? STDOUT_FILENO : STDERR_FILENO, F_DUPFD_CLOEXEC, 0)
                                         : ::open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (number < 0) fail(errno);
    descriptor_ = platform::Descriptor(number);
  });
}

void GrowingFile::append(std::string_view bytes) {
  for (std::string_view rest = bytes; !rest.empty();) {
    const ssize_t count = ::write(descriptor_.get(), rest.data(), rest.size());
    if (count > 0) rest.remove_prefix(static_cast<std::size_t>(count));
    if (count >= 0 || errno == EINTR) continue;
    const int code = errno;
    // A standard stream may be a file that held something before.
    [[maybe_unused]] const bool cut = !isStandardStream_ && ::ftruncate(descriptor_.get(), size_) == 0;
    fail(code);
  }
  size_ += static_cast<std::int64_t>(bytes.size());
}

void GrowingFile::fail(int code) const {
  throwWriteError(fmt::format("{}: cannot write the report: {}", path_.native(), std::generic_category().message(code)),
                  code);
}

}  // namespace brickshot::guard
