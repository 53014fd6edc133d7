#include <algorithm>
#include <random>
#include <set>

#include "apps/batch/contact_sheet.hpp"
#include "apps/batch/plan.hpp"
#include "apps/batch/repeat_finder.hpp"
#include "apps/cli/batch_console.hpp"
#include "helpers/catch.hpp"

namespace brickshot::batch {
namespace {

using test::containing;

std::vector<std::uint64_t> picturesOfShard(Shard shard, std::uint64_t total) {
  const ShardDeal deal(shard, total);
  std::vector<std::uint64_t> pictures;
  for (std::uint64_t at = deal.firstFrom(0); at < total; at = deal.firstFrom(at + 1)) pictures.push_back(at);
  CHECK(pictures.size() == deal.size());
  return pictures;
}

/// Whether any two of the request's files share a name, found by listing them all.
bool sharesAName(const BatchRequest& request) {
  const OutputNames names(request);
  SourceStream sources(Library({}), request.inputs, request.options);
  std::set<std::string> seen;
  while (const auto source = sources.next()) {
    for (std::uint64_t index = 0; index < request.sweep.picturesPerStep(); ++index) {
      const Variant variant = request.sweep.variant(request.options, {}, index);
      for (const std::string& name : names.withBuffers(names.pictureName(*source, variant))) {
        if (!seen.insert(name).second) return true;
      }
    }
  }
  return false;
}

}  // namespace

TEST_CASE("shards cover each picture once, and differ little in size", "[batch]") {
  for (const std::uint64_t total : {0U, 1U, 5U, 200U, 19'370U, 100'003U}) {
    for (const std::uint64_t count : {1U, 2U, 7U, 64U}) {
      std::vector<int> times(total);
      for (std::uint64_t index = 1; index <= count; ++index) {
        const std::vector<std::uint64_t> pictures = picturesOfShard({index, count}, total);
        for (const std::uint64_t picture : pictures) ++times[picture];
        const double fair = static_cast<double>(total) / static_cast<double>(count);
        CHECK(std::abs(static_cast<double>(pictures.size()) - fair) <= std::max(1.0, fair / 100));
      }
      CHECK(std::ranges::all_of(times, [](int time) { return time == 1; }));
    }
  }
}

TEST_CASE("no shard is left with one kind of picture", "[batch]") {
  const std::vector<std::uint64_t> pictures = picturesOfShard({1, 2}, 400);
  const auto odd = std::ranges::count_if(pictures, [](std::uint64_t picture) { return picture % 2 == 1; });
  CHECK(odd > 80);
  CHECK(odd < 120);
}

TEST_CASE("a shard is written I/N", "[batch]") {
  CHECK(parseShard("3/8").index == 3);
  CHECK(parseShard("8/8").count == 8);
  for (const char* text : {"0/8", "9/8", "1", "1/0", "1/2/3", "a/b", "", "-1/2"}) {
    CHECK_THROWS_WITH(parseShard(text), containing("from 1 to N"));
  }
}

TEST_CASE("a repeat is found wherever its two hashes fall, in memory or on disk", "[batch]") {
  const auto search = [](std::size_t capacity, std::uint64_t first, std::uint64_t second) {
    RepeatFinder finder(capacity);
    for (std::uint64_t at = 0; at < 100; ++at) finder.add((at == second ? first : at) * 1'000'003);
    return finder.finish();
  };
  for (const std::size_t capacity : {7U, 50U, 1000U}) {
    CHECK_FALSE(search(capacity, 0, 0));
    for (const auto& [first, second] : {std::pair{0U, 1U}, {3U, 99U}, {50U, 51U}, {98U, 99U}, {20U, 70U}}) {
      CHECK(search(capacity, first, second) == std::uint64_t{first} * 1'000'003);
    }
  }
}

TEST_CASE("a plan is refused just when two of its files share a name", "[batch]") {
  // Few letters and short words, so that names often run into each other.
  const std::vector<std::string> words{"a", "b", "ab", "ba", "a-b", "b-a", "aa", "a.ids", "a-a"};
  const std::vector<std::string> templates{
      "",        "{name}{color}",         "{color}{name}",       "{color}/{name}",      "{name}",
      "{color}", "{name}/{name}-{color}", "{name}{color}{name}", "{color}{index}{name}"};
  std::mt19937 random(1);
  const auto pick = [&random](const std::vector<std::string>& from) { return from[random() % from.size()]; };
  int refused = 0;
  int proved = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    BatchRequest request;
    request.inputs.named = {pick(words), pick(words)};
    request.sweep.colors = {pick(words), pick(words)};
    // Identical jobs would merge.
    if (request.inputs.named[0] == request.inputs.named[1]) request.inputs.named[1] += ".ldr";
    request.nameTemplate = pick(templates);
    request.buffers.ids = request.buffers.asPng = random() % 4 == 0;
    proved += OutputNames(request).keepsVariantsApart() ? 1 : 0;
    if (sharesAName(request)) {
      ++refused;
      REQUIRE_THROWS_WITH(Plan(Library({}), request), containing("would write the same file"));
    } else {
      REQUIRE(Plan(Library({}), request).size() == 4);
    }
  }
  CHECK(std::min({refused, 2000 - refused, proved, 2000 - proved}) > 200);
}

TEST_CASE("a plan of a thousand million pictures gives one shard's jobs", "[batch]") {
  BatchRequest request;
  for (int part = 0; part < 10'000; ++part) request.inputs.named.push_back(std::to_string(part));
  request.sweep.turntableFrames = 100'000;
  request.shard = {7, 10'000'000};
  Plan plan(Library({}), request);
  std::set<std::string> names;
  for (std::vector<Job> jobs; !(jobs = plan.next(8)).empty();) {
    for (const Job& job : jobs) {
      CHECK(job.input == std::to_string((job.number - 1) / 100'000));
      names.insert(job.name);
    }
  }
  CHECK(plan.size() == 100);
  CHECK(names.size() == 100);
}

TEST_CASE("a thumbnail is the mean of the pixels that it covers", "[batch]") {
  Image picture(3, 1);
  picture.at(0, 0) = {0, 0, 0, 255};
  picture.at(1, 0) = {90, 90, 90, 255};
  picture.at(2, 0) = {240, 0, 0, 255};
  const Image thumbnail = makeThumbnail(picture, {2, 2});
  REQUIRE(thumbnail.width() == 2);
  CHECK(thumbnail.at(0, 0) == Rgba{30, 30, 30, 255});
  CHECK(thumbnail.at(1, 0) == Rgba{190, 30, 30, 255});
  CHECK(makeThumbnail(picture, {50, 50}) == picture);
}

TEST_CASE("a contact sheet keeps any label within its cell", "[batch]") {
  const auto sheetWith = [](const std::string& label) {
    return drawContactSheet(std::vector<SheetCell>{{"", label, label, JobStatus::Ok, {}}, {}}, {64, 64});
  };
  const Image plain = sheetWith("");
  const Image labelled = sheetWith("\xC3\xA9\xFF\n" + std::string(5000, '#'));
  CHECK_FALSE(plain == labelled);
  // The row grows with its caption, by a few lines, and beside the caption there is only paper.
  REQUIRE(labelled.width() == plain.width());
  CHECK(labelled.height() > plain.height());
  CHECK(labelled.height() < plain.height() + 150);
  Image expected(plain.width(), labelled.height());
  std::ranges::fill(expected.pixels(), plain.at(0, 0));
  std::ranges::copy(plain.pixels(), expected.pixels().begin());
  const auto rightHalf = [](Image image) {
    image.crop(image.width() / 2, 0, image.width() / 2, image.height());
    return image;
  };
  CHECK(rightHalf(expected) == rightHalf(labelled));
}

TEST_CASE("the progress line gives the rate of drawn pictures and the time left", "[batch]") {
  CHECK(cli::progressLine(500, 100, 2000, 10, 62) == "[#####               ]  25%  500/2000  10/s  2:30 left");
  CHECK(cli::progressLine(0, 0, 9, 0, 40) == "  0%  0/9");
  CHECK(cli::progressLine(1, 1, 9001, 2, 40) == "  0%  1/9001  0.5/s  5:00:00 left");
  CHECK(cli::progressLine(1, 1, 9001, 2, 4).size() == 4);
}

}  // namespace brickshot::batch
