#include "helpers/catch.hpp"
#include "helpers/program.hpp"

namespace brickshot::test {

TEST_CASE("--version prints the version alone", "[main]") {
  const ProgramResult result = runProgram({"--version"});
  CHECK(result.status == 0);
  CHECK(result.out == "brickshot " BRICKSHOT_VERSION "\n");
  CHECK(result.err.empty());
}

TEST_CASE("an unknown command is wrong usage", "[main]") {
  const ProgramResult result = runProgram({"paint"});
  CHECK(result.status == 2);
  CHECK(result.out.empty());
  CHECK_THAT(result.err, containing("no command 'paint'"));
}

}  // namespace brickshot::test
