#include "library/folder_index.hpp"

#include <fmt/format.h>

#include "helpers/catch.hpp"

namespace brickshot::library {
namespace {

std::string nameIn(const FolderIndex& index, std::string_view key) {
  const std::string* name = index.find(key);
  return name != nullptr ? *name : "none";
}

TEST_CASE("A folder's index finds each name by its key, at any size", "[library]") {
  const int count = GENERATE(0, 1, 2, 3, 4, 1024, 5000);
  std::vector<std::string> names;
  names.reserve(static_cast<std::size_t>(count));
  for (int number = 0; number < count; ++number) names.push_back(fmt::format("Part{}.DAT", number));
  const FolderIndex index(names);
  int right = 0;
  for (int number = 0; number < count; ++number)
    right += nameIn(index, fmt::format("part{}.dat", number)) == names[static_cast<std::size_t>(number)] ? 1 : 0;
  CHECK(right == count);
  CHECK_FALSE(index.contains(fmt::format("part{}.dat", count)));
  CHECK_FALSE(index.contains(""));
}

TEST_CASE("Of names that differ only in case the last in byte order stands, however they are listed", "[library]") {
  CHECK(nameIn(FolderIndex({"A.dat", "a.dat", "a.DAT"}), "a.dat") == "a.dat");
  CHECK(nameIn(FolderIndex({"a.DAT", "b", "A.dat"}), "a.dat") == "a.DAT");
  CHECK(nameIn(FolderIndex({"A.dat", "b", "a.DAT"}), "a.dat") == "a.DAT");
}

}  // namespace
}  // namespace brickshot::library
