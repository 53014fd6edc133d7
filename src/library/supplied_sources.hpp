#pragma once

#include <functional>
#include <utility>

#include "library/source.hpp"
#include "support/once_map.hpp"

namespace brickshot::library {

/// The files that the caller supplies through LoadOptions::readFile, which is asked once for each name. Thread-safe.
class SuppliedSources {
 public:
  using Supplier = std::function<std::optional<std::string>(const std::string&)>;

  /// The rules must outlive it.
  explicit SuppliedSources(OwnFileRules& rules) : rules_(rules) {}

  void supplyFrom(Supplier supplier) { supplier_ = std::move(supplier); }

  /// Null if there is no such file. Throws Error past a limit, and whatever the supplier throws.
  const Source* find(const std::string& key);
  [[nodiscard]] std::optional<ImageSource> findImage(const std::string& key);

 private:
  /// Null if there is no such file.
  const std::string* bytesOf(const std::string& key);

  OwnFileRules& rules_;
  Supplier supplier_;
  OnceMap<std::string, std::optional<std::string>> bytes_;
  OnceMap<std::string, OpenedFile> files_;
};

}  // namespace brickshot::library
