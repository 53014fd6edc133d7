#include <fmt/format.h>

#include "apps/check/report.hpp"
#include "helpers/catch.hpp"
#include "helpers/program.hpp"
#include "helpers/scratch.hpp"

namespace brickshot::test {
namespace {

/// Each note as "kind line;".
std::string notesIn(const std::string& text) {
  const Scratch scratch;
  const Library library({sourcePath("scenes/ldraw")});
  const InspectionResult verdict = Inspection::fromFile(library, scratch.write("part.dat", text)).run();
  CHECK(verdict.findings.empty());
  std::string notes;
  for (const Finding& note : verdict.notes) notes += fmt::format("{} {};", check::nameOf(note.kind), note.line);
  return notes;
}

}  // namespace

TEST_CASE("Triangles without area and lines without length are noted", "[check]") {
  CHECK(notesIn("3 16 0 0 0 1 0 0 1 0 0\n3 16 1 1 1 1 1 1 1 1 1\n") == "degenerate-triangle 1;degenerate-triangle 2;");
  CHECK(notesIn("3 16 0 0 0 0.1 0.2 0.3 0.3 0.6 0.9\n") == "degenerate-triangle 1;");
  CHECK(notesIn("3 16 0 0 0 0.001 0 0 0 0.001 0\n3 16 0 0 0 100 0 0 100 0.1 0\n").empty());
  CHECK(notesIn("2 24 1 2 3 1 2 3\n5 24 1 2 3 1 2 3 0 0 0 9 9 9\n") == "zero-length-line 1;zero-length-line 2;");
  CHECK(notesIn("2 24 1 2 3 1 2 3.001\n5 24 1 2 3 1 2 4 0 0 0 0 0 0\n").empty());
}

TEST_CASE("Singular matrices are noted, and thin or mirrored ones are not", "[check]") {
  const auto placedBy = [](const char* matrix) { return notesIn(fmt::format("1 16 0 0 0 {} box.dat\n", matrix)); };
  CHECK(placedBy("1 0 0 0 0 0 0 0 1") == "singular-matrix 1;");
  CHECK(placedBy("0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9") == "singular-matrix 1;");
  CHECK(placedBy("0.0001 0 0 0 0.0001 0 0 0 0.0001").empty());
  CHECK(placedBy("-500 0 0 0 0.001 0 0 0 500").empty());
}

TEST_CASE("An unknown colour is noted at its first use, unless a definition reaches it", "[check]") {
  const auto lineIn = [](const char* color) { return fmt::format("2 {} 0 0 0 1 1 1\n", color); };
  const std::string definition = "0 !COLOUR Own CODE 9876 VALUE #102030 EDGE #000000\n";
  const std::string reference = "1 16 0 0 0 1 0 0 0 1 0 0 0 1 b\n";
  CHECK(notesIn(lineIn("4") + lineIn("16") + lineIn("24") + lineIn("0x2FF8000")).empty());
  CHECK(notesIn(lineIn("9876") + lineIn("9876") + lineIn("9877")) == "unknown-color 1;unknown-color 3;");
  CHECK(notesIn(definition + lineIn("9876")).empty());
  CHECK(notesIn(lineIn("9876") + definition) == "unknown-color 1;");
  CHECK(notesIn("0 FILE a\n" + definition + reference + "0 FILE b\n" + lineIn("9876")).empty());
  CHECK(notesIn("0 FILE a\n" + reference + definition + "0 FILE b\n" + lineIn("9876")) == "unknown-color 5;");
}

TEST_CASE("Notes change the exit status only with --strict", "[check]") {
  const Scratch scratch;
  scratch.write("a.ldr", "2 24 0 0 0 1 1 1\n2 24 1 2 3 1 2 3\n");
  std::vector<std::string> words{"check", "a.ldr", "--library", sourcePath("scenes/ldraw"), "--json", "report.json"};
  const ProgramResult lenient = runProgram(words, {.folder = scratch.path()});
  CHECK(lenient.status == 0);
  CHECK(lenient.out ==
        "a.ldr:2: note: zero-length-line: line without length: its ends are the same point\n"
        "no findings in 1 file; 1 note\n");
  CHECK_THAT(scratch.read("report.json"), containing(R"("ok": true)") && containing(R"("findings": 0, "notes": 1})") &&
                                              containing(R"("findings": [], "notes": [{"kind": "zero-length-line")"));
  words.emplace_back("--strict");
  const ProgramResult strict = runProgram(words, {.folder = scratch.path()});
  CHECK(strict.status == 1);
  CHECK_THAT(strict.out, containing("a.ldr:2: zero-length-line: ") && containing("1 finding in 1 of 1 file\n"));
  CHECK_THAT(scratch.read("report.json"), containing(R"("ok": false)") && containing(R"("status": "faulty")"));
}

}  // namespace brickshot::test
