#include "support/markup.hpp"

#include "helpers/catch.hpp"

namespace brickshot::test {

TEST_CASE("escaped text cannot open a tag or close an attribute", "[markup]") {
  CHECK(escapeMarkup("<a b=\"c\" d='e'>&\n") == "&lt;a b=&quot;c&quot; d=&#39;e&#39;&gt;&amp;&#10;");
  CHECK(escapeMarkup(std::string_view("a\0\x1b\xEF\xBF\xBF\xFF", 7)) == "a\uFFFD\uFFFD\uFFFD\uFFFD");
}

TEST_CASE("only well-formed UTF-8 is kept", "[markup]") {
  CHECK(escapeMarkup("é€\U0001F9F1") == "é€\U0001F9F1");
  CHECK(escapeMarkup("caf\xE9.png") == "caf\uFFFD.png");
  CHECK(escapeMarkup("\xE2\x82") == "\uFFFD\uFFFD");
  const char* const overlongOrSurrogate = GENERATE("\xE0\x80\xBC", "\xED\xA0\x80");
  CHECK(escapeMarkup(overlongOrSurrogate) == "\uFFFD\uFFFD\uFFFD");
  CHECK(escapeMarkup("\xF4\x90\x80\x80") == "\uFFFD\uFFFD\uFFFD\uFFFD");
}

}  // namespace brickshot::test
