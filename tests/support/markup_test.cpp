#include "support/markup.hpp"

#include "helpers/catch.hpp"

namespace brickshot::test {

TEST_CASE("escaped text cannot open a tag or close an attribute", "[markup]") {
  CHECK(escapeMarkup("<a b=\"c\" d='e'>&\n") == "&lt;a b=&quot;c&quot; d=&#39;e&#39;&gt;&amp;&#10;");
  CHECK(escapeMarkup(std::string_view("a\0\x1b\xEF\xBF\xBF\xFF", 7)) == "a\uFFFD\uFFFD\uFFFD\uFFFD");
}

TEST_CASE("only well-formed UTF-8 is kept", "[markup]") {
  CHECK(validUtf8("é€\U0001F9F1\x01") == "é€\U0001F9F1\x01");
  CHECK(validUtf8("caf\xE9.png") == "caf\uFFFD.png");
  CHECK(validUtf8("\xE2\x82") == "\uFFFD\uFFFD");
  const char* const overlongOrSurrogate = GENERATE("\xE0\x80\xBC", "\xED\xA0\x80");
  CHECK(validUtf8(overlongOrSurrogate) == "\uFFFD\uFFFD\uFFFD");
  CHECK(validUtf8("\xF4\x90\x80\x80") == "\uFFFD\uFFFD\uFFFD\uFFFD");
}

}  // namespace brickshot::test
