#include <cerrno>
#include <string>

#include "helpers/board.hpp"
#include "helpers/catch.hpp"
#include "helpers/io_fault.hpp"
#include "helpers/scratch.hpp"

namespace brickshot::test {
namespace {

constexpr int kShelvedParts = 30;

/// Each of its parts is made of one primitive.
Library libraryOfManyParts(const Scratch& scratch) {
  scratch.write("ldraw/p/face.dat", "3 16 0 0 0 1 0 0 0 1 0\n");
  for (int part = 0; part < kShelvedParts; ++part)
    scratch.write("ldraw/parts/part" + std::to_string(part) + ".dat", put(0, "16", "face.dat"));
  return Library({scratch / "ldraw"});
}

bool loadsParts(const Library& library, int first, int count) {
  std::string text = "2 24 0 0 0 1 0 0\n";
  for (int part = first; part < first + count; ++part) text += put(0, "4", "part" + std::to_string(part) + ".dat");
  return Model::fromMemory(library, text, "model.ldr").complete();
}

}  // namespace

TEST_CASE("Parts are not tried among the primitives once many are needed", "[platform]") {
  const Scratch scratch;
  const Library library = libraryOfManyParts(scratch);
  SECTION("one part is") {
    const IoFault fault(IoFault::Call::Open, "/p/part", EIO);
    CHECK_FALSE(loadsParts(library, 0, 1));
  }
  SECTION("a large model's are not") {
    const IoFault fault(IoFault::Call::Open, "/p/part", EIO);
    CHECK(loadsParts(library, 0, kShelvedParts));
  }
  SECTION("nor the later parts of a batch") {
    for (int part = 0; part < kShelvedParts - 1; ++part) REQUIRE(loadsParts(library, part, 1));
    const IoFault fault(IoFault::Call::Open, "/p/part", EIO);
    CHECK(loadsParts(library, kShelvedParts - 1, 1));
  }
}

TEST_CASE("A large model loads from folders that cannot be listed", "[platform]") {
  const Scratch scratch;
  const Library library = libraryOfManyParts(scratch);
  const IoFault fault(IoFault::Call::OpenFolder, "ldraw/p", GENERATE(EACCES, EIO));
  CHECK(loadsParts(library, 0, kShelvedParts));
}

TEST_CASE("A primitive that is added later is found, though its folder was listed", "[platform]") {
  const Scratch scratch;
  const Library library = libraryOfManyParts(scratch);
  REQUIRE(loadsParts(library, 0, kShelvedParts));
  scratch.write("ldraw/p/later.dat", "3 16 0 0 0 1 0 0 0 1 0\n");
  CHECK(Model::fromMemory(library, put(0, "4", "later.dat"), "model.ldr").complete());
}

}  // namespace brickshot::test
