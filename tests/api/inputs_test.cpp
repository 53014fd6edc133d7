#include <map>
#include <mutex>

#include "apps/common/flag_wording.hpp"
#include "helpers/board.hpp"
#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"

namespace brickshot::test {
namespace {

std::string optionAtFault(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return std::string(error.option());
  }
  return "no error";
}

}  // namespace

TEST_CASE("a part's header is read from a folder or a zip file, and the rest of it is not", "[api]") {
  std::string history;
  for (int line = 0; line < 300; ++line)
    history += "0 !HISTORY 2002-05-07 [someone] Edit " + std::to_string(line) + "\n";
  const std::string reference = "1 16 0 0 0 1 0 0 0 1 0 0 0 1 ";
  const std::vector<ZipMember> files{
      {"parts/1.dat",
       "0 ~Brick  2 x  4\n0 Author: A B [ab]\n0 !LDRAW_ORG Part UPDATE 2004-03\n0 !KEYWORDS block, BrickLink "
       "3001old\n" +
           history + "0 !KEYWORDS Set 1,\n" + front(0, "16") + "0 !KEYWORDS late\n"},
      {"parts/2.dat", "0 ~Moved to 1\n0 !LDRAW_ORG Part UPDATE 2004-03\n" + reference + "1.DAT\n"},
      {"parts/3.dat",
       "0 =Brick\n0 !LDRAW_ORG Unofficial_Shortcut Alias\n0 !CATEGORY Minifig Head\n" + reference + "1.dat"},
      {"parts/s/4.dat", "0 ~Side (Obsolete)\n"},
      {"parts/5.dat", "0 Large\n" + front(0, "16") + std::string(100'000, '\n')},
      {"p/6.dat", "0 Disc\n"}};
  const Scratch scratch;
  for (const ZipMember& file : files) scratch.write("folder/" + file.name, file.bytes);
  scratch.write("all.zip", buildZip(files));
  const Library library({scratch / GENERATE(as<std::string>(), "folder", "all.zip")});
  const auto infoOf = [&library](const char* name) { return library.partInfo(name).value_or(PartInfo{}); };

  const PartInfo brick = infoOf("1");
  CHECK(brick.name == "1.dat");
  CHECK(brick.title == "~Brick  2 x  4");
  CHECK(brick.author == "A B [ab]");
  CHECK(brick.category == "Brick");
  CHECK(brick.keywords == std::vector<std::string>{"block", "BrickLink 3001old", "Set 1"});
  CHECK((brick.kind == PartKind::Part && brick.official && !brick.obsolete && !brick.shortcut));
  CHECK((brick.movedTo + brick.aliasOf).empty());
  const PartInfo moved = infoOf("2.DAT");
  CHECK((moved.movedTo == "1.dat" && moved.obsolete && moved.category.empty() && moved.aliasOf.empty()));
  const PartInfo alias = infoOf("3");
  CHECK((alias.aliasOf == "1.dat" && alias.shortcut && !alias.official && alias.category == "Minifig Head"));
  CHECK((infoOf("s\\4").kind == PartKind::Subpart && infoOf("s\\4").obsolete));
  CHECK(infoOf("5").title == "Large");
  CHECK(infoOf("6").kind == PartKind::Primitive);
  CHECK(!library.partInfo("7"));
  CHECK(!library.partInfo("../folder/parts/1.dat"));

  // A file past the limit on size could not be read whole.
  std::filesystem::resize_file(scratch / "folder/parts/5.dat", Limits{}.fileBytes + 1);
  CHECK(infoOf("5").title == "Large");
}

TEST_CASE("a library resolves a colour as the option does", "[api]") {
  CHECK(boardLibrary().color("4").edge == Rgba{0, 255, 255, 255});
  CHECK(boardLibrary().color("reddish orange").code == 402);
  CHECK(boardLibrary().color("#01020380").material.color == Rgba{1, 2, 3, 128});
  CHECK(optionAtFault([] { (void)boardLibrary().color("no such"); }) == "color");
}

TEST_CASE("a callback supplies files and textures", "[api]") {
  const std::map<std::string, std::string> supplied{{"sub/wing.ldr", put(1, "2") + put(2, "1", "leaf.dat")},
                                                    {"leaf.dat", front(0, "16")},
                                                    {"face.dat", front(3, "16")},
                                                    {"logo.png", plainPng({255, 255, 0, 255})}};
  std::mutex mutex;
  std::map<std::string, int> asked;
  LoadOptions options;
  options.readFile = [&](const std::string& name) -> std::optional<std::string> {
    const std::lock_guard lock(mutex);
    ++asked[name];
    if (name == "broken.ldr") throw Error(ErrorKind::Io, "the store is down");
    if (name == "late.ldr") throw Error(ErrorKind::Cancelled, "too late");
    return supplied.contains(name) ? std::optional(supplied.at(name)) : std::nullopt;
  };
  const std::string textured = "0 !TEXMAP NEXT PLANAR 0 0 0 10 0 0 0 10 0 Logo.png\n" + front(0, "4");
  const Model model = load(textured + put(0, "16", "Sub\\Wing.ldr") + put(2, "1", "leaf.dat"), options);
  CHECK(cells(model) == "YGB.");
  CHECK(messages(model).empty());
  for (const auto& [name, count] : asked) CHECK(count == 1);

  CHECK(cells(load(put(0, "4", "face.dat"), options)) == "...R");
  CHECK(cells(load(put(0, "4"), options)) == "R...");
  CHECK_THAT(messages(load(put(0, "4") + put(1, "4", "broken.ldr"), options)), containing("the store is down"));
  CHECK_THAT(failureOf([&] { load(put(0, "4") + put(1, "4", "late.ldr"), options); }), containing("too late"));
  asked.clear();
  load(put(0, "4") + put(1, "4", "../up.ldr") + put(1, "4", "/etc/up.ldr"), options);
  CHECK((!asked.contains("../up.ldr") && !asked.contains("/etc/up.ldr")));
  CHECK(cells(Model::fromPart(Library({}), "leaf", options)) == "?...");

  options.limits.fileBytes = 60;
  CHECK(optionAtFault([&] { load(put(0, "4", "sub/wing.ldr"), options); }) == "max-file-size");
}

TEST_CASE("a model lists the files that it read", "[api]") {
  const Scratch scratch;
  const std::string main = scratch.write("main.ldr", put(0, "4") + put(1, "2", "sub/a.ldr") + put(2, "2", "sub/b.ldr"));
  const std::string first = scratch.write("sub/a.ldr", put(0, "16", "b.ldr"));
  const std::string second =
      scratch.write("sub/b.ldr", "0 !TEXMAP NEXT PLANAR 0 0 0 10 0 0 0 10 0 c.png\n" + front(0, "4"));
  const std::string texture = scratch.write("sub/c.png", plainPng({1, 2, 3, 255}));
  CHECK(Model::fromFile(boardLibrary(), main).files() == std::vector{main, first, second, texture});
  CHECK(Model::fromPart(boardLibrary(), "tile").files().empty());
}

TEST_CASE("a model with nothing but missing parts can still be described", "[api]") {
  try {
    load(put(0, "4", "absent.dat"));
    FAIL("it loaded");
  } catch (const AllPartsMissing& error) {
    CHECK(error.model().info().missing == std::vector<std::string>{"absent.dat"});
    CHECK(placedParts(error.model()).at(0).missing);
    CHECK(PreparedScene(error.model()).empty());
  }
}

TEST_CASE("errors name options, and the programs turn those into flags", "[api]") {
  PictureOptions options;
  CHECK(optionAtFault([&] { setOption(options, "line_width", "wide"); }) == "line-width");
  CHECK_THAT(withFlags(failureOf([&] { setOption(options, "max-pixels", "9"); })),
             containing("only on the command line"));
  CHECK_THAT(failureOf([&] { setLimit(options, "size", "9"); }), containing("there is no limit 'size'"));
  setLimit(options, "max_pixels", "1K");
  const Model model = load(put(0, "4"), options.load);
  CHECK(optionAtFault([&] { render(model); }) == "max-pixels");
  const std::string message = failureOf([&] { render(model); });
  CHECK_THAT(message, containing("limit of 1000 pixels; raise it with the option 'max-pixels'"));
  CHECK_THAT(withFlags(message), containing("limit of 1000 pixels; raise it with --max-pixels"));
  options.render.fov = 0;
  CHECK(optionAtFault([&] { render(load(put(0, "4")), options.render); }) == "fov");

  const std::string absent = failureOf([] { Model::fromPart(Library({}), "3001"); });
  CHECK_THAT(absent, !containing("--"));
  CHECK_THAT(withFlags(absent), containing("name it with --library or LDRAWDIR"));
  CHECK(withFlags("the option 'A b' and the option '") == "the option 'A b' and the option '");
}

}  // namespace brickshot::test
