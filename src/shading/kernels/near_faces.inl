// Finds the faces of a trace::Tree that make an edge with a surface near a point.

HWY_BEFORE_NAMESPACE();
namespace brickshot::shading::HWY_NAMESPACE {
namespace {

/// The squared cosine of 28 degrees. Neighbouring facets of a 16-sided curve make no edge, and a 33 degree slope does.
constexpr float kMostSquaredCosine = 0.78F;

/// In LDU. A face that stays closer to the surface is a facet of lettering, or of an edge that is round already.
constexpr float kLeastRelief = 0.45F;

struct Ball {
  vec3 center;
  /// Of the surface, and of unit length.
  vec3 normal;
  float radius;
  float leastRelief;
};

struct Found {
  std::span<NearFace> faces;
  std::size_t count;
  int visits;
};

HWY_INLINE Mask overlaps(Floats low, Floats high, float center, float radius) {
  return hn::And(hn::Le(low, all(center + radius)), hn::Ge(high, all(center - radius)));
}

HWY_INLINE void collectLeaf(const Tree::Leaf& leaf, const Ball& ball, Found& found) {
  unsigned lanes = 0;
  for (int at = 0; at < kLanes; at += kStep) {
    const Vectors corner = load(leaf.corner, at);
    const Vectors toSecond = load(leaf.toSecond, at);
    const Vectors toThird = load(leaf.toThird, at);
    const Vectors normal = crossOf(toSecond, toThird);
    const Floats square = dot(normal, normal);
    const Floats height = dot(normal, minus(all(ball.center), corner));
    const Floats cosine = dot(normal, all(ball.normal));
    const auto reaches = [&](Floats from, Floats second, Floats third, float center) HWY_ATTR {
      return overlaps(from + hn::Min(hn::Min(second, third), all(0.0F)),
                      from + hn::Max(hn::Max(second, third), all(0.0F)), center, ball.radius);
    };
    const Mask inBox = hn::And(hn::And(reaches(corner.x, toSecond.x, toThird.x, ball.center.x),
                                       reaches(corner.y, toSecond.y, toThird.y, ball.center.y)),
                               reaches(corner.z, toSecond.z, toThird.z, ball.center.z));
    const Floats first = dot(minus(corner, all(ball.center)), all(ball.normal));
    const Floats relief = hn::Max(hn::Abs(first), hn::Max(hn::Abs(first + dot(toSecond, all(ball.normal))),
                                                          hn::Abs(first + dot(toThird, all(ball.normal)))));
    lanes |= bitsOf(hn::And(hn::And(inBox, relief > all(ball.leastRelief)),
                            hn::And(height * height < square * all(ball.radius * ball.radius),
                                    cosine * cosine < square * all(kMostSquaredCosine))))
             << at;
  }
  while (lanes != 0 && found.count < found.faces.size()) {
    const std::size_t lane = takeLane(lanes);
    const vec3 corner = leaf.corner.at(lane);
    NearFace& face = found.faces[found.count++];
    face.corners = {corner, corner + leaf.toSecond.at(lane), corner + leaf.toThird.at(lane)};
    for (std::size_t index = 0; index < 3; ++index)
      face.normals[index] = scene::unpackNormal(leaf.normals[index][lane]);
    face.normal = glm::cross(leaf.toSecond.at(lane), leaf.toThird.at(lane));
    face.twoSided = leaf.twoSided[lane];
  }
}

HWY_INLINE void takeOutOfLink(NearFace& face, const trace::Link& link) {
  const float sign = link.inverted ? -1 : 1;
  for (vec3& corner : face.corners) corner = link.outerFromInner * corner + link.offset;
  for (vec3& normal : face.normals) normal = normal * link.innerFromOuter * sign;
  face.normal = face.normal * link.innerFromOuter * sign;
}

void collectTree(const Tree& tree, const Ball& ball, Found& found) {
  std::array<std::uint32_t, kMostPending> pending;  // Written before it is read.
  pending[0] = 0;
  for (std::size_t count = 1; count > 0 && found.count < found.faces.size();) {
    const std::uint32_t child = pending[--count];
    if (child < Tree::kLinkBit) {
      const auto& [sides, children] = tree.nodes[child];
      unsigned lanes = 0;
      for (int at = 0; at < kLanes; at += kStep) {
        const Vectors low = load(sides[0], at);
        const Vectors high = load(sides[1], at);
        lanes |= bitsOf(hn::And(hn::And(overlaps(low.x, high.x, ball.center.x, ball.radius),
                                        overlaps(low.y, high.y, ball.center.y, ball.radius)),
                                overlaps(low.z, high.z, ball.center.z, ball.radius)))
                 << at;
      }
      while (lanes != 0) pending[count++] = children[takeLane(lanes)];
    } else if (++found.visits > kMostVisits) {
      return;
    } else if (child >= Tree::kLeafBit) {
      collectLeaf(tree.leaves[child - Tree::kLeafBit], ball, found);
    } else {
      const trace::Link& link = tree.links[child - Tree::kLinkBit];
      const std::size_t first = found.count;
      collectTree(*link.tree,
                  {link.innerFromOuter * (ball.center - link.offset), unitOrZero(ball.normal * link.outerFromInner),
                   ball.radius * link.stretch, ball.leastRelief * link.stretch},
                  found);
      for (std::size_t index = first; index < found.count; ++index) takeOutOfLink(found.faces[index], link);
    }
  }
}

std::size_t facesNear(const Tree& tree, const vec3& point, const vec3& normal, float radius,
                      std::span<NearFace> faces) {
  Found found{faces, 0, 0};
  collectTree(tree, {point, normal, radius, kLeastRelief}, found);
  return found.count;
}

}  // namespace
}  // namespace brickshot::shading::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
