#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "helpers/board.hpp"
#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"
#include "support/math.hpp"

namespace brickshot::test {
namespace {

dvec3 widened(const std::array<float, 3>& v) {
  return {v[0], v[1], v[2]};
}

dvec3 areaVectorOf(const MeshSection& section, std::size_t first) {
  const auto corner = [&](std::size_t number) {
    return widened(section.positions.at(section.indices.at(first + number)));
  };
  return glm::cross(corner(1) - corner(0), corner(2) - corner(0));
}

/// The geometry written out as one certified LDraw part in the model's space.
std::string asLDraw(const SceneGeometry& geometry) {
  std::string text = "0 !LDRAW_ORG Part\n0 BFC CERTIFY CCW\n";
  for (const MeshInstance& instance : geometry.instances) {
    const auto& [rows, offset] = instance.transform;
    const Affine transform{glm::transpose(dmat3(toVector(rows[0]), toVector(rows[1]), toVector(rows[2]))),
                           toVector(offset)};
    text += orientation(transform.linear) < 0 ? "0 BFC CW\n" : "0 BFC CCW\n";
    auto material = instance.materials.begin();
    for (const MeshSection& section : geometry.meshes.at(instance.mesh).sections) {
      const Rgba color = geometry.materials.at(*material++).color;
      if (section.kind == MeshSection::Kind::Lines) continue;
      text += section.twoSided ? "0 BFC NOCLIP" : "0 BFC CLIP";
      for (std::size_t at = 0; at < section.indices.size(); ++at) {
        if (at % 3 == 0) text += fmt::format("\n3 0x2{:02X}{:02X}{:02X}", color.r, color.g, color.b);
        const dvec3 point = transform(widened(section.positions.at(section.indices[at])));
        text += fmt::format(" {} {} {}", point.x, point.y, point.z);
      }
      text += '\n';
    }
  }
  return text;
}

}  // namespace

TEST_CASE("each distinct mesh is given once, with shared vertices", "[api]") {
  RenderOptions options;
  options.color = "1";
  const SceneGeometry geometry = PreparedScene(load(put(0, "4") + put(2, "16") + put(3, "4")), options).geometry();
  REQUIRE((geometry.meshes.size() == 1 && geometry.instances.size() == 3 && geometry.materials.size() == 2));
  CHECK(geometry.meshes[0].name == "tile.dat");
  const MeshSection& section = geometry.meshes[0].sections.at(0);
  CHECK(
      (section.positions.size() == 4 && section.indices.size() == 6 && !section.twoSided && section.textures.empty()));
  CHECK(section.normals == std::vector<std::array<float, 3>>(4, {0, 0, -1}));
  CHECK(areaVectorOf(section, 0) == dvec3(0, 0, -100));
  CHECK(geometry.instances[1].transform.offset == Vector3{20, 0, 0});
  CHECK(geometry.materials.at(geometry.instances[1].materials.at(0)).color == Rgba{0, 0, 255, 255});

  const SceneGeometry lines = PreparedScene(load("2 4 0 0 0 1 2 3\n5 4 0 0 0 9 0 0 0 1 0 0 0 1\n")).geometry();
  REQUIRE(lines.meshes.at(0).sections.size() == 1);
  CHECK(lines.meshes[0].sections[0].kind == MeshSection::Kind::Lines);
  CHECK(lines.meshes[0].sections[0].positions == std::vector<std::array<float, 3>>{{0, 0, 0}, {1, 2, 3}});
}

TEST_CASE("meshes face as they are drawn, through mirrors, inversions and studs", "[api]") {
  const std::string invert = "0 BFC INVERTNEXT\n";
  const std::string outer = GENERATE_COPY(put(0, "16", "p.dat"), invert + put(0, "16", "p.dat"),
                                          std::string("1 16 40 0 0 -1 0 0 0 1 0 0 0 1 p.dat\n"));
  const std::string header = GENERATE(as<std::string>(), "0 BFC CERTIFY\n", "");
  const Model model =
      load("0 FILE m\n0 BFC CERTIFY\n" + outer + "0 FILE p.dat\n0 !LDRAW_ORG Part\n" + header +
           put(0, "4", "stud9.dat") + putMirrored(1, "2", "stud9.dat") + invert + put(2, "1", "stud9.dat") +
           back(3, "14") + "0 FILE stud9.dat\n0 !LDRAW_ORG Primitive\n0 BFC CERTIFY\n" + front(0, "16"));
  const SceneGeometry geometry = PreparedScene(model).geometry();
  CHECK(cells(load(asLDraw(geometry))) == cells(model));
  for (const MeshSection& section : geometry.meshes.at(0).sections)
    CHECK(glm::dot(areaVectorOf(section, 0), widened(section.normals.at(0))) == Approx(100));
}

TEST_CASE("a whole model's meshes hold all its triangles, with normals on their fronts", "[api]") {
  const Library library({sourcePath("scenes/ldraw")});
  const Model model = Model::fromPart(library, "3001");
  const SceneGeometry geometry = PreparedScene(model).geometry();
  std::uint64_t triangles = 0;
  std::uint64_t facingAway = 0;
  for (const MeshSection& section : geometry.meshes.at(0).sections) {
    if (section.kind == MeshSection::Kind::Lines) continue;
    for (std::size_t at = 0; at < section.indices.size(); at += 3, ++triangles)
      facingAway +=
          glm::dot(unitOrZero(areaVectorOf(section, at)), widened(section.normals.at(section.indices[at]))) < 0.9 ? 1
                                                                                                                  : 0;
  }
  CHECK(triangles == model.info().triangles);
  CHECK(facingAway == 0);
}

TEST_CASE("a textured section has its image and coordinates", "[api]") {
  const auto sectionUnder = [](const std::string& map, const std::string& face) {
    return PreparedScene(load("0 !TEXMAP NEXT " + map + " stripes.png\n" + face))
        .geometry()
        .meshes.at(0)
        .sections.at(0);
  };
  const MeshSection planar = sectionUnder("PLANAR 0 0 0 20 0 0 0 10 0", front(0, "4"));
  REQUIRE((planar.textures.size() == 1 && planar.textures[0].coordinates.size() == 4));
  CHECK((planar.textures[0].image->width() > 0 && !planar.textures[0].wraps));
  for (std::size_t index = 0; index < 4; ++index) {
    CHECK(planar.textures[0].coordinates[index][0] == Approx(planar.positions[index][0] / 20));
    CHECK(planar.textures[0].coordinates[index][1] == Approx(planar.positions[index][1] / 10));
  }
  // It lies across the rear seam, and spans a quarter of the way round.
  const MeshSection round = sectionUnder("CYLINDRICAL 0 10 0 0 0 0 0 10 -5 360", "3 4 -5 0 5 5 0 5 5 10 5\n");
  CHECK(round.textures.at(0).wraps);
  const auto [least, most] = std::ranges::minmax(round.textures.at(0).coordinates);
  CHECK(most[0] - least[0] == Approx(0.25));
}

TEST_CASE("studs count against the limit when meshes are copied out", "[api]") {
  std::string studs;
  std::string faces;
  for (int count = 0; count < 40; ++count) {
    studs += put(count, "16", "stud9.dat");
    faces += front(count, "16");
  }
  LoadOptions options;
  options.limits.meshElements = 1000;
  const PreparedScene scene(load("0 FILE m\n" + studs + "0 FILE stud9.dat\n0 !LDRAW_ORG Primitive\n" + faces, options));
  CHECK_THAT(failureOf([&] { (void)scene.geometry(); }), containing("the option 'max-mesh-elements'"));
}

TEST_CASE("A prepared scene tells which options it serves", "[api]") {
  const PreparedScene scene(load(put(0, "16")));
  RenderOptions options;
  options.width = 100;
  options.view = View{10, 20};
  CHECK(scene.serves(options));
  options.color = "4";
  CHECK_FALSE(scene.serves(options));
}

}  // namespace brickshot::test
