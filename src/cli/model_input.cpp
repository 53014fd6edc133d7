#include "cli/model_input.hpp"

#include <cstdio>
#include <cstdlib>

#include "support/files.hpp"

namespace brickshot::cli {

Model openAndReport(const Library& library, const std::string& input, const PictureOptions& options) {
  const LoadOptions& load = options.load;
  Model model = input == "-" ? Model::fromMemory(library, readInput(input, load.limits.fileBytes), "<stdin>", load)
                             : Model::open(library, input, load);
  std::string messages;
  for (const Diagnostic& diagnostic : model.diagnostics()) messages += toString(diagnostic) + "\n";
  std::fputs(messages.c_str(), stderr);
  enforceStrict(model.diagnostics(), options);
  return model;
}

void exitWithStatusOf(const Model& model, const PictureOptions& options) {
  std::_Exit(model.complete() || options.allowMissing ? kSuccess : kIncomplete);
}

}  // namespace brickshot::cli
