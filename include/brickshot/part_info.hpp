#pragma once

#include <string>
#include <vector>

namespace brickshot {

/// What a file is, by its header or else by its folder. A shortcut is a Part.
enum class PartKind { Model, Part, Subpart, Primitive };

/// What the header of a library file says.
struct PartInfo {
  /// In lower case and with its extension: "3001.dat", "s/3001s01.dat".
  std::string name;
  /// As written, with its padding and any leading mark of '~', '=', '_' and '|'.
  std::string title;
  std::string author;
  /// From !CATEGORY, else the title's first word. Empty for a moved part.
  std::string category;
  /// From all !KEYWORDS lines, in order. Other catalogues' numbers are among them, as in "BrickLink 3068bpb0001".
  std::vector<std::string> keywords;
  PartKind kind = PartKind::Model;
  /// Its header names an update of the LDraw.org library.
  bool official = false;
  /// It is an assembly of other parts.
  bool shortcut = false;
  /// It is kept only for old models. A moved part is obsolete too.
  bool obsolete = false;
  /// The file that has taken over from it, or of which it is another number; else empty. Written like `name`.
  std::string movedTo;
  std::string aliasOf;
};

}  // namespace brickshot
