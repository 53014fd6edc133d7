#include "helpers/program.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "helpers/scratch.hpp"

namespace brickshot::test {
namespace {

/// Starts the command in `folder`, with its three streams tied to the files "in", "out" and "err" of `streams`.
pid_t spawnCommand(std::vector<std::string> words, const std::filesystem::path& folder, const Scratch& streams) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, (streams / "in").c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (streams / "out").c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (streams / "err").c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  pid_t child = 0;
  const int failure = posix_spawnp(&child, pointers.front(), &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::system_error(failure, std::generic_category(), "cannot start the program");
  return child;
}

}  // namespace

std::filesystem::path buildPath(const std::filesystem::path& name) {
  return std::filesystem::path(BRICKSHOT_PROGRAM).replace_filename(name);
}

ProgramResult runProgram(const std::vector<std::string>& arguments, const ProgramSetup& setup) {
  std::vector<std::string> words = {"env", "-u", "LDRAWDIR", BRICKSHOT_PROGRAM};
  words.insert(words.end(), arguments.begin(), arguments.end());

  const Scratch streams;
  const Scratch emptyFolder;
  streams.write("in", setup.input);
  const pid_t child = spawnCommand(words, setup.folder.empty() ? emptyFolder.path() : setup.folder, streams);
  int state = 0;
  while (waitpid(child, &state, 0) < 0) {
    if (errno != EINTR) throw std::system_error(errno, std::generic_category(), "cannot wait for the program");
  }
  return {WIFEXITED(state) ? WEXITSTATUS(state) : 128 + WTERMSIG(state), streams.read("out"), streams.read("err")};
}

}  // namespace brickshot::test
