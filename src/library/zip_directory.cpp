// PKWARE's .ZIP File Format Specification (APPNOTE.TXT), section 4.3.

#include "library/zip_directory.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "brickshot/diagnostics.hpp"
#include "ldraw/names.hpp"
#include "support/unicode.hpp"

namespace brickshot::library {
namespace {

/// The places of the fields in a directory's record.
namespace record {
constexpr std::size_t kFlags = 8;
constexpr std::size_t kMethod = 10;
constexpr std::size_t kTimeHighByte = 13;
constexpr std::size_t kChecksum = 16;
constexpr std::size_t kPackedSize = 20;
constexpr std::size_t kSize = 24;
constexpr std::size_t kNameLength = 28;
constexpr std::size_t kExtraLength = 30;
constexpr std::size_t kCommentLength = 32;
constexpr std::size_t kOffset = 42;
constexpr std::size_t kName = 46;
}  // namespace record

/// The places of the directory's size and offset in the end record and in its Zip64 form, and of that in its locator.
constexpr std::size_t kEndSize = 12;
constexpr std::size_t kEndOffset = 16;
constexpr std::size_t kZip64EndSize = 40;
constexpr std::size_t kZip64EndOffset = 48;
constexpr std::size_t kLocatorOffset = 8;

constexpr unsigned kEncryptedFlag = 1U;
/// The checksum was not yet known when the entry was begun.
constexpr unsigned kStreamedFlag = 1U << 3U;
constexpr unsigned kUtf8Flag = 1U << 11U;
/// Stands for a number that the Zip64 field holds.
constexpr std::uint32_t kSeeZip64 = 0xFFFFFFFF;

constexpr std::u32string_view kUpperCp437 =
    U"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    U"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0";
static_assert(kUpperCp437.size() == 128);

struct DirectoryPlace {
  std::string_view bytes;
  std::uint64_t preamble = 0;
};

/// The directory that the end record at `end` describes, if it does describe one.
std::optional<DirectoryPlace> directoryBefore(std::string_view file, std::size_t end) {
  constexpr std::size_t kLocatorBytes = 20;
  constexpr std::size_t kZip64EndBytes = 56;
  std::uint64_t size = zipField<std::uint32_t>(file, end + kEndSize);
  std::uint64_t offset = zipField<std::uint32_t>(file, end + kEndOffset);
  if (end >= kLocatorBytes + kZip64EndBytes && file.substr(end - kLocatorBytes).starts_with("PK\6\7")) {
    const auto stated = zipField<std::uint64_t>(file, end - kLocatorBytes + kLocatorOffset);
    end -= kLocatorBytes + kZip64EndBytes;
    if (stated < end && file.substr(stated).starts_with("PK\6\6")) end = stated;
    if (!file.substr(end).starts_with("PK\6\6")) return std::nullopt;
    size = zipField<std::uint64_t>(file, end + kZip64EndSize);
    offset = zipField<std::uint64_t>(file, end + kZip64EndOffset);
  }
  if (size > end || offset > end - size || size > std::numeric_limits<std::uint32_t>::max()) return std::nullopt;
  return DirectoryPlace{file.substr(end - size, size), end - size - offset};
}

DirectoryPlace locateDirectory(std::string_view file, const std::string& label) {
  constexpr std::size_t kEndBytes = 22;
  constexpr std::size_t kLongestComment = 0xFFFF;
  for (std::size_t back = kEndBytes; back <= std::min(file.size(), kEndBytes + kLongestComment); ++back) {
    if (!file.substr(file.size() - back).starts_with("PK\5\6")) continue;
    if (const std::optional<DirectoryPlace> place = directoryBefore(file, file.size() - back)) return *place;
  }
  throw Error(ErrorKind::BadInput, label + ": not a readable zip file; it may be cut short");
}

/// Of the record at the start of `rest`; 0 if there is none.
std::size_t recordLength(std::string_view rest) {
  if (rest.size() < record::kName || !rest.starts_with("PK\1\2")) return 0;
  const std::size_t length = record::kName + zipField<std::uint16_t>(rest, record::kNameLength) +
                             zipField<std::uint16_t>(rest, record::kExtraLength) +
                             zipField<std::uint16_t>(rest, record::kCommentLength);
  return length <= rest.size() ? length : 0;
}

struct LastSegment {
  std::size_t length = 0;
  /// The same for either case of an ASCII letter.
  std::uint32_t hash = 0;
  bool isAscii = true;
};

LastSegment hashLastSegment(std::string_view name) {
  constexpr unsigned kCaseBit = 0x20;
  LastSegment segment;
  unsigned allBits = 0;
  for (; segment.length < name.size(); ++segment.length) {
    const unsigned byte = static_cast<unsigned char>(name[name.size() - 1 - segment.length]);
    if (byte == '/' || byte == '\\') break;
    segment.hash = segment.hash * 33 + (byte | kCaseBit);
    allBits |= byte;
  }
  segment.isAscii = allBits < 0x80;
  return segment;
}

bool isWellFormedUtf8(std::string_view text) {
  while (!text.empty()) {
    if (!takeUtf8(text)) return false;
  }
  return true;
}

void readZip64Fields(std::string_view extra, ZipEntry& entry) {
  constexpr std::uint16_t kZip64Tag = 1;
  constexpr std::size_t kHeadBytes = 4;
  while (extra.size() >= kHeadBytes) {
    std::string_view data = extra.substr(kHeadBytes, zipField<std::uint16_t>(extra, 2));
    const bool isZip64 = zipField<std::uint16_t>(extra, 0) == kZip64Tag;
    extra.remove_prefix(kHeadBytes + data.size());
    for (std::uint64_t* number : {&entry.size, &entry.packedSize, &entry.offset}) {
      if (!isZip64 || *number != kSeeZip64 || data.size() < sizeof *number) continue;
      *number = zipField<std::uint64_t>(data, 0);
      data.remove_prefix(sizeof *number);
    }
  }
}

}  // namespace

ZipDirectory::ZipDirectory(std::string_view file, const std::string& label, ldraw::Budget* budget) {
  const DirectoryPlace place = locateDirectory(file, label);
  directory_ = place.bytes;
  preamble_ = place.preamble;
  // The stated count is not used: some writers let it wrap at 65,536.
  const std::size_t mostRecords = directory_.size() / record::kName;
  records_.reserve(mostRecords);
  buckets_.resize(std::bit_ceil(mostRecords / 4 + 1));
  for (std::size_t offset = 0; offset < directory_.size();) {
    const std::size_t length = recordLength(directory_.substr(offset));
    if (length == 0) throw Error(ErrorKind::BadInput, label + ": the zip file's directory is damaged");
    if (budget != nullptr) budget->spend(ldraw::Budget::kName);
    add(offset);
    offset += length;
  }
}

void ZipDirectory::add(std::size_t offset) {
  records_.push_back({static_cast<std::uint32_t>(offset)});
  const std::size_t index = records_.size() - 1;
  const std::string_view name = storedName(index);
  LastSegment segment = hashLastSegment(name);
  if (segment.length == 0 || name.substr(name.size() - segment.length).starts_with("._")) {
    records_.pop_back();
    return;
  }
  if (!segment.isAscii) segment = hashLastSegment(ldraw::nameKey(nameOf(index)));
  std::uint32_t& last = buckets_[segment.hash & (buckets_.size() - 1)];
  records_.back().previous = last;
  last = static_cast<std::uint32_t>(records_.size());
}

std::string_view ZipDirectory::storedName(std::size_t index) const {
  const std::size_t offset = records_[index].offset;
  return directory_.substr(offset + record::kName, zipField<std::uint16_t>(directory_, offset + record::kNameLength));
}

std::string ZipDirectory::nameOf(std::size_t index) const {
  const std::string_view stored = storedName(index);
  const auto flags = zipField<std::uint16_t>(directory_, records_[index].offset + record::kFlags);
  // Many programs write UTF-8 without saying so.
  if ((flags & kUtf8Flag) != 0 || isWellFormedUtf8(stored)) return std::string(stored);
  std::string name;
  for (const char byte : stored) {
    const auto code = static_cast<unsigned char>(byte);
    appendUtf8(name, code < 0x80 ? char32_t{code} : kUpperCp437[code - 0x80U]);
  }
  return name;
}

ZipEntry ZipDirectory::entry(std::size_t index) const {
  const std::string_view fields = directory_.substr(records_[index].offset);
  const auto flags = zipField<std::uint16_t>(fields, record::kFlags);
  ZipEntry entry{
      nameOf(index),
      zipField<std::uint32_t>(fields, record::kSize),
      zipField<std::uint32_t>(fields, record::kPackedSize),
      zipField<std::uint32_t>(fields, record::kOffset),
      zipField<std::uint32_t>(fields, record::kChecksum),
      zipField<std::uint16_t>(fields, record::kMethod),
      (flags & kEncryptedFlag) != 0,
      zipField<std::uint8_t>(fields, (flags & kStreamedFlag) != 0 ? record::kTimeHighByte : record::kChecksum + 3)};
  const std::size_t extraLength = zipField<std::uint16_t>(fields, record::kExtraLength);
  readZip64Fields(fields.substr(record::kName + storedName(index).size(), extraLength), entry);
  entry.offset += preamble_;
  return entry;
}

std::optional<ZipEntry> ZipDirectory::find(std::string_view key) const {
  std::optional<std::size_t> first;
  std::uint32_t number = buckets_[hashLastSegment(key).hash & (buckets_.size() - 1)];
  for (; number != 0; number = records_[number - 1].previous) {
    if (ldraw::nameKey(nameOf(number - 1)) == key) first = number - 1;
  }
  return first ? std::optional(entry(*first)) : std::nullopt;
}

}  // namespace brickshot::library
