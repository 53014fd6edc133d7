#include "support/strings.hpp"

#include "helpers/catch.hpp"

namespace brickshot::test {

TEST_CASE("a number must be whole and finite", "[support]") {
  CHECK(parseNumber("+1.5") == 1.5);
  CHECK(parseNumber("-.5e1") == -5.0);
  for (const char* text : {"", "1,5", "nan", "inf", "1e999", "+-1", "1 "}) CHECK_FALSE(parseNumber(text));
}

TEST_CASE("control characters never reach a message", "[support]") {
  CHECK(printable("a\x1b[2J\nb") == "a?[2J?b");
}

}  // namespace brickshot::test
