#include "library/zip_archive.hpp"

#include <fmt/format.h>
#include <libdeflate.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <limits>
#include <new>
#include <utility>

#include "brickshot/diagnostics.hpp"
#include "library/zip_cipher.hpp"
#include "platform/failure.hpp"
#include "support/limit.hpp"
#include "support/strings.hpp"

namespace brickshot::library {
namespace {

constexpr std::uint16_t kStoredMethod = 0;
constexpr std::uint16_t kDeflateMethod = 8;

std::string nameOfMethod(std::uint16_t method) {
  constexpr std::array<std::pair<std::uint16_t, std::string_view>, 9> kNames{{{1, "Shrink"},
                                                                              {6, "Implode"},
                                                                              {9, "Deflate64"},
                                                                              {12, "bzip2"},
                                                                              {14, "LZMA"},
                                                                              {93, "Zstandard"},
                                                                              {95, "XZ"},
                                                                              {98, "PPMd"},
                                                                              {99, "AES encryption"}}};
  for (const auto& [number, name] : kNames) {
    if (number == method) return fmt::format("{} (method {})", name, method);
  }
  return fmt::format("method {}", method);
}

std::unique_ptr<platform::MappedFile> mapLibrary(const std::filesystem::path& path) {
  try {
    return std::make_unique<platform::MappedFile>(path);
  } catch (const platform::Failure& failure) {
    throw Error(ErrorKind::Io, fmt::format("{}: cannot read the library: {}", path.native(), failure.reason()));
  }
}

/// What follows the entry's local header, unless that is damaged.
std::optional<std::string_view> packedBytesOf(std::string_view file, const ZipEntry& entry) {
  constexpr std::size_t kHeaderBytes = 30;
  if (entry.offset > file.size()) return std::nullopt;
  const std::string_view rest = file.substr(entry.offset);
  if (rest.size() < kHeaderBytes || !rest.starts_with("PK\3\4")) return std::nullopt;
  // The lengths of the name and the extra field end the header.
  const std::size_t start =
      kHeaderBytes + zipField<std::uint16_t>(rest, kHeaderBytes - 4) + zipField<std::uint16_t>(rest, kHeaderBytes - 2);
  if (start > rest.size() || entry.packedSize > rest.size() - start) return std::nullopt;
  return rest.substr(start, entry.packedSize);
}

/// Nothing unless they unpack to the entry's size and checksum.
std::optional<std::string> unpacked(std::string_view packed, const ZipEntry& entry) {
  // The longest match, of 258 bytes, takes two bits at least (RFC 1951).
  constexpr std::uint64_t kBestDeflateRatio = 1032;
  if (entry.size / kBestDeflateRatio > packed.size()) return std::nullopt;
  std::string bytes;
  if (entry.method == kStoredMethod) {
    bytes = packed;
  } else if (entry.size > 0) {
    bytes.resize(entry.size);
    const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!inflater) throw std::bad_alloc();
    const libdeflate_result result = libdeflate_deflate_decompress(inflater.get(), packed.data(), packed.size(),
                                                                   bytes.data(), bytes.size(), nullptr);
    if (result != LIBDEFLATE_SUCCESS) return std::nullopt;
  }
  if (bytes.size() != entry.size || libdeflate_crc32(0, bytes.data(), bytes.size()) != entry.checksum)
    return std::nullopt;
  return bytes;
}

/// libdeflate cannot stop early, so this is zlib's job.
std::optional<std::string> inflatedStart(std::string_view packed, std::size_t count) {
  constexpr std::size_t kMostAtOnce = std::numeric_limits<uInt>::max();
  std::string bytes(std::min(count, kMostAtOnce), '\0');
  z_stream stream{};
  if (inflateInit2(&stream, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-const-cast): zlib does not write to its input.
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
  stream.avail_in = static_cast<uInt>(std::min(packed.size(), kMostAtOnce));
  stream.next_out = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_out = static_cast<uInt>(bytes.size());
  inflate(&stream, Z_SYNC_FLUSH);
  inflateEnd(&stream);
  return stream.avail_out == 0 ? std::optional(std::move(bytes)) : std::nullopt;
}

std::optional<std::string> decrypted(std::string_view packed, const ZipEntry& entry, std::string_view password) {
  if (packed.size() < ZipCipher::kHeaderBytes) return std::nullopt;
  std::string plain(packed);
  ZipCipher cipher(password);
  for (char& byte : plain) byte = cipher.decrypt(byte);
  if (static_cast<std::uint8_t>(plain[ZipCipher::kHeaderBytes - 1]) != entry.passwordCheck) return std::nullopt;
  return unpacked(std::string_view(plain).substr(ZipCipher::kHeaderBytes), entry);
}

}  // namespace

bool ZipArchive::hasSignature(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6");
}

ZipArchive::ZipArchive(std::string bytes, std::string label, std::string password, ldraw::Budget& budget)
    : label_(std::move(label)),
      password_(std::move(password)),
      owned_(std::move(bytes)),
      bytes_(owned_),
      directory_(bytes_, label_, &budget) {}

ZipArchive::ZipArchive(const std::filesystem::path& path)
    : label_(path.filename().native()),
      mapped_(mapLibrary(path)),
      bytes_(mapped_->bytes()),
      directory_(bytes_, label_, nullptr) {}

std::string ZipArchive::read(const ZipEntry& entry, std::uint64_t maxBytes) const {
  const auto subject = [&] { return fmt::format("{}: {}", label_, excerpt(entry.name)); };
  const auto refusal = [&](const std::string& reason) { return Error(ErrorKind::BadInput, subject() + reason); };
  if (entry.size > maxBytes) throwLimit(subject(), maxBytes, "unpacked bytes", "max-unpacked-size");
  if (entry.method != kStoredMethod && entry.method != kDeflateMethod)
    throw refusal(fmt::format(" is packed with {}, and only deflate can be read", nameOfMethod(entry.method)));
  if (entry.encrypted && password_.empty()) throw refusal(" is encrypted");
  const std::optional<std::string_view> packed = packedBytesOf(bytes_, entry);
  if (!packed) throw refusal(" is damaged");
  std::optional<std::string> bytes = entry.encrypted ? decrypted(*packed, entry, password_) : unpacked(*packed, entry);
  if (!bytes) throw refusal(entry.encrypted ? " is encrypted with another password, or damaged" : " is damaged");
  return std::move(*bytes);
}

std::string ZipArchive::readStart(const ZipEntry& entry, std::size_t count, std::uint64_t maxBytes) const {
  const std::optional<std::string_view> packed = packedBytesOf(bytes_, entry);
  if (packed && entry.size > count && !entry.encrypted) {
    if (entry.method == kStoredMethod && packed->size() >= count) return std::string(packed->substr(0, count));
    if (auto start = entry.method == kDeflateMethod ? inflatedStart(*packed, count) : std::nullopt) return *start;
  }
  // A fault, if there is one, is named there.
  return read(entry, maxBytes).substr(0, count);
}

}  // namespace brickshot::library
