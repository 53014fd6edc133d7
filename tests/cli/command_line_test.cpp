#include "apps/cli/command_line.hpp"

#include "helpers/catch.hpp"

namespace brickshot::test {

TEST_CASE("any number of positionals is taken whole, around the flags", "[main]") {
  using Words = std::vector<std::string>;
  const auto positionalsOf = [](const std::vector<const char*>& arguments) {
    Words words;
    std::string size;
    cli::CommandLine line("test", "", "");
    line.positionals("inputs", "", words);
    line.option("--size", "N", "", size);
    return line.parse(arguments) ? words : Words{"help"};
  };
  CHECK(positionalsOf({}).empty());
  CHECK(positionalsOf({"[a,b]", "--size", "1", "[c,d]", "-", "e"}) == Words{"[a,b]", "[c,d]", "-", "e"});
  CHECK(positionalsOf({"--", "-a", "--size"}) == Words{"-a", "--size"});
  CHECK_THROWS_WITH(positionalsOf({"a", "--sise", "1"}), containing("--sise"));
}

}  // namespace brickshot::test
