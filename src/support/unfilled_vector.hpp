#pragma once

#include <cstddef>
#include <memory>
#include <type_traits>
#include <vector>

namespace brickshot {

template <class Element>
struct UnfillingAllocator : std::allocator<Element> {
  static_assert(std::is_trivially_copyable_v<Element> && std::is_aggregate_v<Element>,
                "only such an element needs no constructor to begin its life");

  UnfillingAllocator() = default;
  template <class Other>
  explicit UnfillingAllocator(const UnfillingAllocator<Other>& /*other*/) {}

  static void construct(Element* /*element*/) {}
};

/// `resize` and `emplace_back()` leave the new elements unset. Where a parallel loop assigns them, its threads then
/// also fault in the fresh pages, which takes longer than filling them.
template <class Element>
using UnfilledVector = std::vector<Element, UnfillingAllocator<Element>>;

}  // namespace brickshot
