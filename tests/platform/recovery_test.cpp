#include <cerrno>
#include <chrono>
#include <filesystem>

#include "brickshot/brickshot.hpp"
#include "helpers/catch.hpp"
#include "helpers/io_fault.hpp"
#include "helpers/scratch.hpp"

namespace brickshot::test {
namespace {

/// A library whose folders are old enough for their listings to be kept.
std::filesystem::path settledLibrary(const Scratch& scratch) {
  const std::string quad = "4 16 0 0 0 0 10 0 10 10 0 10 0 0\n";
  scratch.write("parts/plain.dat", "0 Plain\n" + quad);
  scratch.write("parts/UPPER.DAT", "0 Upper\n" + quad);
  scratch.write("parts/outer.dat", "0 Outer\n2 24 0 0 0 0 0 30\n1 16 0 0 0 1 0 0 0 1 0 0 0 1 upper.dat\n");
  scratch.write("parts/printed.dat", "0 Printed\n0 !TEXMAP NEXT PLANAR 0 0 0 10 0 0 0 10 0 print.png\n" + quad);
  scratch.write("parts/textures/print.png", fileBytes(sourcePath("scenes/ldraw/parts/textures/checks.png")));
  const auto yesterday = std::filesystem::file_time_type::clock::now() - std::chrono::hours(24);
  for (const char* folder : {"", "parts", "parts/textures"})
    std::filesystem::last_write_time(scratch / folder, yesterday);
  return scratch.path();
}

Image smallPictureOf(const Model& model) {
  RenderOptions options;
  options.width = options.height = 32;
  return render(model, options).image;
}

}  // namespace

TEST_CASE("A listing that fails is an error, and the next one is whole", "[platform]") {
  const Scratch scratch;
  const Library library({settledLibrary(scratch)});
  {
    const IoFault fault(GENERATE(IoFault::Call::OpenFolder, IoFault::Call::ReadFolder), "parts", GENERATE(EIO, EMFILE));
    CHECK_THROWS_WITH(library.partNames(), containing("cannot list the folder"));
    CHECK_THROWS_WITH(Model::fromPart(library, "upper"), containing("cannot list the folder"));
  }
  CHECK(library.partNames().size() == 4);
  CHECK(Model::fromPart(library, "upper").complete());
}

TEST_CASE("A folder that was not ours to list is listed once it is", "[platform]") {
  const Scratch scratch;
  const Library library({settledLibrary(scratch)});
  {
    const IoFault fault(IoFault::Call::OpenFolder, "parts", EACCES);
    CHECK(library.partNames().empty());
    CHECK(Model::fromPart(library, "plain").complete());
  }
  CHECK(library.partNames().size() == 4);
}

TEST_CASE("A library that cannot be listed does not open as an empty one", "[platform]") {
  const Scratch scratch;
  const std::filesystem::path root = settledLibrary(scratch);
  const IoFault fault(IoFault::Call::OpenFolder, root, EIO);
  CHECK_THROWS_WITH(Library({root}), containing("cannot list the folder: Input/output error"));
}

TEST_CASE("A part is drawn whole once its subfile or texture can be read again", "[platform]") {
  const auto [part, file] =
      GENERATE(table<std::string, std::string>({{"printed", "print.png"}, {"outer", "UPPER.DAT"}}));
  const Scratch scratch;
  const Library library({settledLibrary(scratch)});
  const Image whole = smallPictureOf(Model::fromPart(Library({scratch.path()}), part));
  {
    const IoFault fault(IoFault::Call::Open, file, EIO);
    const Model harmed = Model::fromPart(library, part);
    REQUIRE(harmed.diagnostics().size() == 1);
    CHECK_THAT(harmed.diagnostics().front().text, containing("Input/output error"));
    CHECK_FALSE((smallPictureOf(harmed) == whole));
  }
  const Model mended = Model::fromPart(library, part);
  CHECK(mended.diagnostics().empty());
  CHECK((smallPictureOf(mended) == whole));
}

TEST_CASE("A library whose cache keeps overflowing draws the same pictures", "[platform]") {
  const Library roomy({sourcePath("scenes/ldraw")});
  LibraryOptions options;
  options.cacheBytes = GENERATE(0U, 20'000U);
  const Library cramped({sourcePath("scenes/ldraw")}, options);
  const Model first = Model::fromPart(cramped, "3001");
  for (const char* part : {"3023", "3001", "3003", "3023"})
    CHECK((smallPictureOf(Model::fromPart(cramped, part)) == smallPictureOf(Model::fromPart(roomy, part))));
  CHECK((smallPictureOf(first) == smallPictureOf(Model::fromPart(roomy, "3001"))));
}

}  // namespace brickshot::test
