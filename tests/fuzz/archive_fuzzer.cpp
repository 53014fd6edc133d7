// Studio archives, prints and !DATA textures. Checksums would stop nearly every changed byte at the door, so besides
// taking zip files as they are, this packs the other inputs itself.

#include <algorithm>
#include <cstddef>

#include "../helpers/zip_builder.hpp"
#include "exercise.hpp"

namespace {

using namespace brickshot;

std::string withRightChecksums(std::string png) {
  constexpr std::size_t kSignatureBytes = 8;
  constexpr std::size_t kFrameBytes = 12;
  for (std::size_t at = kSignatureBytes; at + kFrameBytes <= png.size();) {
    std::size_t length = 0;
    for (const char byte : png.substr(at, 4)) length = length << 8U | static_cast<unsigned char>(byte);
    if (length > png.size() - at - kFrameBytes) break;
    std::string checksum = test::littleEndian(libdeflate_crc32(0, &png[at + 4], length + 4), 4);
    std::reverse(checksum.begin(), checksum.end());
    png.replace(at + 8 + length, 4, checksum);
    at += kFrameBytes + length;
  }
  return png;
}

std::string modelWithTexture(std::string_view png) {
  const std::string print = test::base64(withRightChecksums(std::string(png)));
  return "0 FILE main.ldr\n0 PE_TEX_INFO " + print + "\n0 PE_TEX_INFO 0 0 0 9 0 0 0 0 -9 0 2 0 -9 9 9 -9 " + print +
         "\n3 4 0 0 0 0 -9 0 9 0 0 0 0 0 1 1 0\n"
         "0 !TEXMAP NEXT PLANAR 0 0 0 9 0 0 0 9 0 a.png\n3 4 0 0 0 9 0 0 0 9 0\n"
         "0 !TEXMAP NEXT SPHERICAL 0 0 4 0 0 0 9 0 4 360 180 a.png\n3 4 0 0 0 -9 0 9 0 9 0\n" +
         test::dataBlock("a.png", withRightChecksums(std::string(png)));
}

/// Each member is a line with its name and then its bytes, up to the next form feed.
std::string archiveOf(std::string_view listing) {
  std::vector<test::ZipMember> members;
  constexpr std::size_t kMostMembers = 8;
  while (!listing.empty() && members.size() < kMostMembers) {
    const std::string_view member = listing.substr(0, listing.find('\f'));
    listing.remove_prefix(std::min(member.size() + 1, listing.size()));
    const std::string_view name = member.substr(0, member.find('\n'));
    members.push_back({std::string(name), std::string(member.substr(name.size()))});
  }
  return test::buildZip(members);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const std::string_view input(data, size);
  if (input.starts_with("PK") || input.starts_with("0 FILE")) {
    fuzz::exercise(input);
  } else {
    fuzz::exercise(input.starts_with("\x89PNG") ? modelWithTexture(input) : archiveOf(input));
  }
  return 0;
}
