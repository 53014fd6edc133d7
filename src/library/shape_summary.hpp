#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "ldraw/budget.hpp"
#include "ldraw/file.hpp"

namespace brickshot::library {

/// Enough of a part's surface to tell two versions of it from one that is turned, shifted, or coloured otherwise.
class ShapeSummary {
 public:
  /// Gives the file that a key names, or null.
  using Resolver = std::function<const ldraw::File*(const std::string&)>;

  /// Throws Error past the budget.
  ShapeSummary(const ldraw::File& file, const Resolver& resolve, ldraw::Budget& budget);

  /// False too if either lacks a file or bears a Studio print.
  [[nodiscard]] bool agreesWith(const ShapeSummary& other) const;

 private:
  /// Integrals of 1, p and p p' over the faces of one colour.
  struct Moments {
    double area = 0;
    dvec3 first{0};
    dmat3 second{0};
  };
  struct Walk {
    const Resolver& resolve;
    ldraw::Budget& budget;
    /// By file and by its names.
    std::map<const ldraw::File*, std::vector<const ldraw::File*>> children{};
    std::vector<const ldraw::File*> chain{};
  };

  void addFile(Walk& walk, const ldraw::File& file, const Affine& transform, ldraw::ColorCode color);
  void addTriangle(const dvec3& a, const dvec3& b, const dvec3& c, ldraw::ColorCode color);
  static bool agree(const Moments& a, const Moments& b, double size);

  WideBox bounds_;
  std::map<ldraw::ColorCode, Moments> byColor_;
  bool isComparable_ = true;
};

}  // namespace brickshot::library
