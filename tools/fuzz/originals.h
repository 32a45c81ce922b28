// `--from`: the test files that variants are made of.
#pragma once

#include "fuzz/campaign.h"
#include "fuzz/variants.h"
#include "test/test_case.h"

namespace pcfc::tools {

/// Whether any test at `paths` is in PCF.
bool has_pcf(const std::vector<std::string>& paths);

class Originals {
public:
  /// Reads the files at `request.from` that are in one of `kinds`, and says how many have no
  /// variant, and why. Throws Failure if none has one.
  Originals(const Request& request, const std::vector<SampleKind>& kinds);
  /// The same for a dialect. Its own files count too, and each is read as a program of `kind`.
  Originals(const Request& request, SampleKind kind, const std::string& extension,
            DialectTest can_say);

  /// The files take turns. The same seed and index give the same variant.
  [[nodiscard]] Sample variant(std::uint64_t index) const;
  [[nodiscard]] const std::string& path(std::uint64_t index) const {
    return files_[index % files_.size()].path;
  }
  [[nodiscard]] std::size_t size() const { return files_.size(); }

private:
  struct File {
    std::string path;
    Sample original;
    /// It stands in if a later search finds none.
    Variant first_variant = Obstacle::rejected;
  };

  /// `read` gives the original, or why the file is skipped.
  void survey(const std::vector<std::string>& paths,
              llvm::function_ref<Variant(const TestCase&)> read);

  const Request& request_;
  DialectTest dialect_can_say_;
  std::vector<File> files_;
};

} // namespace pcfc::tools
