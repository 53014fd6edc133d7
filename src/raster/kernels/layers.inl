// Keeps each sample's clear faces in order of depth, and drops what lies behind enough of them to be invisible.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::wide::HWY_NAMESPACE {
namespace {

struct Fragments {
  Floats depth;
  Ints face, paint, normal, slope;
};

HWY_INLINE Fragments loadFragments(const Layer& from, int at) {
  return {load(from.depth, at), load(from.face, at), load(from.paint, at), load(from.normal, at), load(from.slope, at)};
}

HWY_INLINE void storeFragments(const Fragments& fragments, Layer& to, int at) {
  store(fragments.depth, to.depth, at);
  store(fragments.face, to.face, at);
  store(fragments.paint, to.paint, at);
  store(fragments.normal, to.normal, at);
  store(fragments.slope, to.slope, at);
}

HWY_INLINE Fragments select(Mask mask, const Fragments& yes, const Fragments& no) {
  return {select(mask, yes.depth, no.depth), select(mask, yes.face, no.face), select(mask, yes.paint, no.paint),
          select(mask, yes.normal, no.normal), select(mask, yes.slope, no.slope)};
}

HWY_INLINE Mask isFilled(const Layer& layer, int at) {
  return load(layer.depth, at) > all(kFarDepth);
}

HWY_INLINE Mask hidesAll(Ints hiding) {
  return less(all(kAllHidden - 1), hiding);
}

/// A stack with a spare layer lent to it. Layers are counted from that one, which is 0, towards the eye.
struct OpenStack {
  Layer* pool;
  const ClearLayers::Place* spare;

  HWY_INLINE Layer& operator[](std::ptrdiff_t fromBack) const { return pool[spare[-fromBack]]; }
};

/// An insertion sort in each lane. It starts from the back, since faces arrive roughly from front to back.
HWY_INLINE void insertFragments(const Frame& frame, Mask pending, const Fragments& fragments, Floats tie,
                                const OpenStack& stack, int at) {
  const Floats closeDepth = fragments.depth + all(2 * (kWidestTie + frame.depthNoise));
  const auto beats = [&](const Layer& layer) HWY_ATTR BRICKSHOT_INLINED {
    return isInFront(fragments.depth, fragments.face, tie, load(layer.depth, at), load(layer.face, at));
  };
  const auto isClose = [&](const Layer& layer)
                           HWY_ATTR BRICKSHOT_INLINED { return load(layer.depth, at) < closeDepth; };
  // What a layer is to hold, but for the lanes whose new face passes the layer before it.
  Fragments own = fragments;
  own.depth = select(pending, fragments.depth, all(kFarDepth));
  for (std::ptrdiff_t number = 0;; ++number) {
    const Layer& before = stack[number + 1];
    Mask passes = hn::And(pending, beats(before));
    // Ties are not transitive. A face that loses narrowly to this one goes on if it beats one further in front.
    Mask unsure = hn::And(hn::And(hn::AndNot(passes, pending), isClose(before)), isClose(stack[number + 2]));
    for (std::ptrdiff_t other = number + 2; HWY_UNLIKELY(!none(unsure)); ++other) {
      passes = hn::Or(passes, hn::And(unsure, beats(stack[other])));
      unsure = hn::And(hn::AndNot(passes, unsure), isClose(stack[other + 1]));
    }
    const Fragments passed = loadFragments(before, at);
    storeFragments(select(passes, passed, own), stack[number], at);
    if (none(passes)) return;
    own = select(passes, fragments, passed);
    pending = passes;
  }
}

/// Empties these lanes of a layer, and returns what their samples then hide.
HWY_INLINE Ints dropFaces(const Frame& frame, Ints hiding, Mask mask, Layer& layer, int at) {
  storeWhere(mask, all(kFarDepth), layer.depth, at);
  // There is seldom more than one paint, and a gather is slow.
  for (unsigned rest = bitsOf(mask); rest != 0;) {
    const std::int32_t paint =
        layer.paint[static_cast<std::size_t>(at) + static_cast<std::size_t>(std::countr_zero(rest))];
    const Mask same = hn::And(mask, equal(load(layer.paint, at), all(paint)));
    hiding = select(same, hiding - all(frame.hidingShares[static_cast<std::size_t>(paint)]), hiding);
    rest &= ~bitsOf(same);
  }
  return hiding;
}

/// Where the layers hide all that is behind them, the last takes the place of the opaque surface. From then on it
/// rejects faces and boxes just as that would. `at` is a lane of the groups, and `inLayer` the same of the stack.
HWY_INLINE Ints retireLastLayers(const Frame& frame, Ints hiding, const OpenStack& stack, int inLayer,
                                 Surfaces* surfaces, int at) {
  for (std::ptrdiff_t number = 0; !none(hidesAll(hiding)); ++number) {
    Layer& layer = stack[number];
    assert(&layer != stack.pool);
    const Mask last = hn::And(hidesAll(hiding), isFilled(layer, inLayer));
    const auto put = [&](auto values, auto field) HWY_ATTR BRICKSHOT_INLINED {
      auto& upper = surfaces[0].*field;
      auto& lower = surfaces[kToLastGroup].*field;
      storeBoth(select(last, values, loadBoth(upper, lower, at)), upper, lower, at);
    };
    const Fragments retired = loadFragments(layer, inLayer);
    put(hn::Max(retired.depth, loadBoth(surfaces[0].depth, surfaces[kToLastGroup].depth, at)), &Surfaces::depth);
    put(retired.face, &Surfaces::face);
    put(retired.paint, &Surfaces::paint);
    put(retired.normal, &Surfaces::normal);
    put(retired.slope, &Surfaces::slope);
    hiding = dropFaces(frame, hiding, last, layer, inLayer);
  }
  return hiding;
}

}  // namespace
}  // namespace brickshot::raster::wide::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
