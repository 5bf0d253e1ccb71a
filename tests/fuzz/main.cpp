// With libFuzzer, runs the target that READBACK_FUZZ_TARGET names. Without it, gives each target
// the files in its folder of cases/.
#include <cstdint>
#include <filesystem>
#include <vector>

#include "targets.hpp"
#include "text/files.hpp"

#ifdef READBACK_FUZZ

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto target = readback::fuzz::targets().at(std::getenv("READBACK_FUZZ_TARGET"));
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}

#else

int main() {  // NOLINT(bugprone-exception-escape): that fails the test
  const std::filesystem::path cases = READBACK_ROOT "/tests/fuzz/cases";
  for (const auto& [name, target] : readback::fuzz::targets()) {
    int count = 0;
    for (const auto& file : std::filesystem::directory_iterator(cases / name)) {
      std::cout << name << '/' << file.path().filename().string() << std::endl;
      const std::string content = readback::text::read_file(file);
      const std::vector<char> exact(content.begin(), content.end());  // nothing to read after it
      target({exact.data(), exact.size()});
      ++count;
    }
    readback::fuzz::require(count > 0, "each target has cases");
  }
}

#endif
