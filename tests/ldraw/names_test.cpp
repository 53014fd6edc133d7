#include "ldraw/names.hpp"

#include "helpers/catch.hpp"

namespace brickshot::test {

TEST_CASE("Names match in any case and alphabet, composed or apart", "[ldraw]") {
  using ldraw::nameKey;
  CHECK(nameKey("ΤΡΟΧΌΣ") == nameKey("τροχός"));
  CHECK(nameKey("ȘASIU") == nameKey("s\u0326asiu"));
  CHECK(nameKey("VIỆT") == nameKey("vie\u0323\u0302t"));
  CHECK(nameKey("\u30C9\u30A2") == nameKey("\u30C8\u3099\u30A2"));
  CHECK(nameKey("\uBB38") == nameKey("\u1106\u116E\u11AB"));
  CHECK(nameKey("maße") != nameKey("masse"));
  CHECK(nameKey("é") != nameKey("e"));
}

}  // namespace brickshot::test
