// A sample, made ready to run in one way.
#pragma once

#include "fuzz/way.h"
#include "harness/files.h"
#include "harness/process.h"

#include <cstdint>
#include <memory>
#include <stdexcept>

namespace pcfc::tools {

/// An engine is held to the fuel, and native code to the rest.
struct Budget {
  std::uint64_t fuel;
  double seconds;
  const char* stack;
};

/// The sample is sound, so the compiler is at fault. The parts are those of a Finding.
struct CompilerFault : std::runtime_error {
  CompilerFault(const std::string& kind, std::string message, std::string details = "")
      : std::runtime_error(kind), message(std::move(message)), details(std::move(details)) {}

  std::string message;
  std::string details;
};

class Runner {
public:
  Runner() = default;
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  virtual ~Runner() = default;

  /// Native code runs in a child, and an engine in this process.
  virtual Outcome run(const Arguments& arguments, const Budget& budget) = 0;
};

/// The text of one of L_rec's stages. Adds the optimiser's rules to `rules`. Throws CompilerFault.
std::string emit(const Sample& sample, frontend::Stage stage, bool as_json, Tally& rules);

/// Whether the sample lies in System L.
bool must_terminate(const Sample& sample);

/// Compiles in this process, with any files in `scratch`. Adds the optimiser's rules to `rules`.
/// Throws CompilerFault.
std::unique_ptr<Runner> prepare(const Sample& sample, const Way& way, const ScratchFolder& scratch,
                                Tally& rules);

} // namespace pcfc::tools
