#include "library/zip_archive.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <minizip/unzip.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include "brickshot/diagnostics.hpp"
#include "ldraw/names.hpp"
#include "support/limit.hpp"
#include "support/strings.hpp"

namespace brickshot::ldraw {
namespace {

/// One reader's minizip handle on bytes in memory.
class Unzipper {
 public:
  Unzipper(std::string_view bytes, const std::string& label) : bytes_(bytes) {
    zlib_filefunc64_def functions{};
    functions.opaque = this;
    functions.zopen64_file = [](void* self, const void*, int) { return self; };
    functions.zread_file = [](void* self, void*, void* target, uLong size) { return of(self).read(target, size); };
    functions.ztell64_file = [](void* self, void*) -> ZPOS64_T { return of(self).position_; };
    functions.zseek64_file = [](void* self, void*, ZPOS64_T offset, int origin) {
      return of(self).seek(offset, origin);
    };
    functions.zclose_file = [](void*, void*) { return 0; };
    functions.zerror_file = [](void*, void*) { return 0; };
    handle_ = unzOpen2_64("", &functions);
    if (handle_ == nullptr) throw Error(ErrorKind::BadInput, label + ": not a readable zip file; it may be cut short");
  }
  Unzipper(const Unzipper&) = delete;
  Unzipper& operator=(const Unzipper&) = delete;
  ~Unzipper() { unzClose(handle_); }

  [[nodiscard]] unzFile handle() const { return handle_; }

 private:
  static Unzipper& of(void* self) { return *static_cast<Unzipper*>(self); }

  uLong read(void* target, uLong size) {
    const std::size_t count = bytes_.copy(static_cast<char*>(target), size, position_);
    position_ += count;
    return count;
  }

  long seek(ZPOS64_T offset, int origin) {
    if (origin == ZLIB_FILEFUNC_SEEK_CUR) offset += position_;
    if (origin == ZLIB_FILEFUNC_SEEK_END) offset += bytes_.size();
    if (offset > bytes_.size()) return -1;
    position_ = offset;
    return 0;
  }

  std::string_view bytes_;
  std::size_t position_ = 0;
  unzFile handle_ = nullptr;
};

}  // namespace

bool ZipArchive::hasSignature(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6");
}

ZipArchive::ZipArchive(std::string bytes, std::string label, Budget& budget) : label_(std::move(label)) {
  const auto owned = std::make_shared<const std::string>(std::move(bytes));
  bytes_ = *owned;
  storage_ = owned;
  readDirectory(&budget);
}

ZipArchive::ZipArchive(const std::filesystem::path& path) : label_(path.filename().native()) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0)
    throw Error(ErrorKind::Io, path.native() + ": cannot read the library: " + std::generic_category().message(errno));
  struct stat status {};
  const auto size = ::fstat(descriptor, &status) == 0 ? static_cast<std::size_t>(status.st_size) : 0;
  void* mapped = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  ::close(descriptor);
  if (mapped == MAP_FAILED) throw Error(ErrorKind::Io, path.native() + ": cannot be read as a zip file");
  storage_ = std::shared_ptr<void>(mapped, [size](void* start) { ::munmap(start, size); });
  bytes_ = {static_cast<const char*>(mapped), size};
  readDirectory(nullptr);
}

void ZipArchive::readDirectory(Budget* budget) {
  const Unzipper zip(bytes_, label_);
  unz_global_info64 whole{};
  unzGetGlobalInfo64(zip.handle(), &whole);
  if (whole.number_entry == 0) return;
  std::array<char, 1024> name{};
  int status = unzGoToFirstFile(zip.handle());
  for (; status == UNZ_OK; status = unzGoToNextFile(zip.handle())) {
    if (budget != nullptr) budget->spend(Budget::kName);
    unz_file_info64 info{};
    unz64_file_pos position{};
    status = unzGetCurrentFileInfo64(zip.handle(), &info, name.data(), name.size(), nullptr, 0, nullptr, 0);
    if (status != UNZ_OK || unzGetFilePos64(zip.handle(), &position) != UNZ_OK) break;
    const std::string_view written(name.data(), std::min<std::size_t>(info.size_filename, name.size()));
    if (written.ends_with('/')) continue;
    entries_.try_emplace(nameKey(written), Entry{std::string(written), info.uncompressed_size, (info.flag & 1U) != 0,
                                                 position.pos_in_zip_directory, position.num_of_file});
  }
  if (status != UNZ_END_OF_LIST_OF_FILE)
    throw Error(ErrorKind::BadInput, label_ + ": the zip file's directory is damaged");
}

const ZipArchive::Entry* ZipArchive::find(const std::string& key) const {
  const auto found = entries_.find(key);
  return found == entries_.end() ? nullptr : &found->second;
}

std::string ZipArchive::read(const Entry& entry, std::uint64_t maxBytes) const {
  const std::string subject = fmt::format("{}: {}", label_, excerpt(entry.name));
  if (entry.size > maxBytes) throwLimit(subject, maxBytes, "unpacked bytes", "--max-unpacked-size");
  if (entry.encrypted) throw Error(ErrorKind::BadInput, subject + " is encrypted");
  const Unzipper zip(bytes_, label_);
  const unz64_file_pos position{entry.directoryOffset, entry.number};
  std::string bytes(entry.size, '\0');
  bool whole = unzGoToFilePos64(zip.handle(), &position) == UNZ_OK && unzOpenCurrentFile(zip.handle()) == UNZ_OK;
  for (std::size_t filled = 0; whole && filled < bytes.size();) {
    const auto wanted = static_cast<unsigned>(std::min<std::size_t>(bytes.size() - filled, 1U << 30U));
    const int count = unzReadCurrentFile(zip.handle(), bytes.data() + filled, wanted);
    whole = count > 0;
    filled += static_cast<std::size_t>(std::max(count, 0));
  }
  // Closing compares the checksum.
  if (!whole || unzCloseCurrentFile(zip.handle()) != UNZ_OK) {
    throw Error(ErrorKind::BadInput, subject + " is damaged, or packed by a method other than deflate");
  }
  return bytes;
}

}  // namespace brickshot::ldraw
