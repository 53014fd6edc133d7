#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "ldraw/document.hpp"

// What a search for a name gives, wherever it was found.
namespace brickshot::library {

struct Source;

/// Where the names in one file on disk are looked up first.
struct Place {
  const ldraw::Document* document = nullptr;
  /// Unset for a file that may not reach the disk.
  std::optional<std::string> folder;
  /// The document's main block, if that has been read.
  const Source* main = nullptr;
};

struct Source {
  std::shared_ptr<const ldraw::File> file;
  /// Null for a plain library file, which is the same for every model.
  const Place* place = nullptr;
};

struct ImageSource {
  /// The same for the same image, and starts with "library:" if it is the library's.
  std::string identity;
  /// Gives its bytes while the Finder lives. Throws Error.
  std::function<std::string()> read;
};

/// Owns what a Source points to, so it must stay in place.
struct OpenedFile {
  std::unique_ptr<ldraw::Document> document;
  Place place;
  Source source;

  /// Keeps the document, but does not parse it yet.
  void hold(std::unique_ptr<ldraw::Document> opened, std::optional<std::string> folder) {
    document = std::move(opened);
    place = {document.get(), std::move(folder), &source};
    source.place = &place;
  }
  void holdAndParse(std::unique_ptr<ldraw::Document> opened, std::optional<std::string> folder) {
    hold(std::move(opened), std::move(folder));
    source.file = std::make_shared<ldraw::File>(document->parse(document->main()));
  }
  /// Null if there was no such file.
  [[nodiscard]] const Source* found() const { return source.file ? &source : nullptr; }
};

/// How a model's own files are read. Unlike the library's, they are not trusted, and share one budget.
struct OwnFileRules {
  Limits limits;
  bool showHidden = false;
  /// Set once the model is opened.
  std::optional<ldraw::Budget> budget{};

  std::unique_ptr<ldraw::Document> open(std::string bytes, std::string label,
                                        ldraw::FileKind kind = ldraw::FileKind::Model) {
    return std::make_unique<ldraw::Document>(std::move(bytes), std::move(label), kind, &budget.value(), showHidden);
  }
};

}  // namespace brickshot::library
