#include "support/cache.hpp"

#include "helpers/catch.hpp"

namespace brickshot::test {

TEST_CASE("The cache forgets what was used longest ago, and what is in use lives on", "[support]") {
  constexpr std::uint64_t kItem = 10'000;
  Cache cache(3 * kItem + kItem / 2);
  const auto add = [&cache](const char* key, int value, std::uint64_t bytes) {
    return cache.insert<int>(key, std::make_shared<int>(value), bytes);
  };
  const auto held = [&cache] {
    std::string keys;
    for (const char* key : {"a", "b", "c", "d", "e", "f"}) keys += cache.find<int>(key) ? key : "";
    return keys;
  };
  add("a", 1, kItem);
  const std::weak_ptr<const int> unused = add("b", 2, kItem);
  const std::shared_ptr<const int> inUse = add("c", 3, kItem);
  CHECK(*add("a", 9, kItem) == 1);
  CHECK(*cache.find<int>("a") == 1);

  add("d", 4, kItem);
  CHECK(held() == "acd");
  CHECK(unused.expired());

  add("e", 5, 2 * kItem);
  CHECK(held() == "de");
  CHECK(*inUse == 3);

  // What could never fit is handed back, and displaces nothing.
  CHECK(*add("f", 6, 4 * kItem) == 6);
  CHECK(held() == "de");
}

TEST_CASE("The cache remembers a mark as it does a value", "[support]") {
  Cache cache(1000);
  CHECK_FALSE(cache.mark("a"));
  CHECK(cache.mark("a"));
  for (const char* key : {"b", "c", "d", "e"}) CHECK_FALSE(cache.mark(key));
  CHECK_FALSE(cache.mark("a"));
}

}  // namespace brickshot::test
