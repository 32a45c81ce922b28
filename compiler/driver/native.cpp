#include "driver/native.h"

#include "codegen/codegen.h"
#include "frontend/definitions.h"
#include "pipeline/pipeline.h"
#include "system/system.h"

namespace pcfc::driver {
namespace {

using frontend::Stage;

class LlvmModule : public pipeline::NativeModule {
public:
  LlvmModule(const codegen::Code& code, const codegen::Options& options, support::PassTimer& timer)
      : module_(code, options, timer) {}

  std::string write(Stage stage) override {
    if (stage == Stage::llvm)
      return module_.print();
    return stage == Stage::assembly ? module_.to_assembly() : module_.to_object();
  }

private:
  codegen::Module module_;
};

pipeline::CodeGenerator generator(frontend::Frontend& source, Stage stage, bool is_jitted) {
  return [&source, stage, is_jitted](const codegen::Code& code) {
    frontend::Compilation& compilation = source.compilation();
    const frontend::Options& asked = compilation.options;
    // The page finds the origin of each line in the line tables.
    const bool has_lines = asked.debug_info || stage == Stage::html;
    const frontend::Definitions definitions(source);
    const codegen::Options options{
        .level = asked.level,
        .debug_source = has_lines ? &compilation.source : nullptr,
        .keeps_names = stage == Stage::llvm || stage == Stage::html,
        .verify = asked.passes.verify_each,
        .count_work = asked.count_work,
        .result_type = source.result_type(),
        .is_jitted = is_jitted,
        .loop_message = [&](support::Span place) { return definitions.loop_message(place); }};
    return compilation.timer.run(
        "codegen", [&] { return std::make_unique<LlvmModule>(code, options, compilation.timer); });
  };
}

} // namespace

pipeline::CodeGenerator code_generator(frontend::Frontend& source, Stage stage) {
  return generator(source, stage, /*is_jitted=*/false);
}

void build(frontend::Frontend& source, const std::string& path) {
  const std::string object =
      pipeline::emit(source, Stage::object, code_generator(source, Stage::object));
  const codegen::Linkage linkage = source.options().link_statically
                                       ? codegen::Linkage::self_contained
                                       : codegen::Linkage::shared_libraries;
  source.compilation().timer.run("link", [&] {
    system::write_output(path, codegen::link(object, linkage), system::FileKind::executable);
  });
}

codegen::Executable load(frontend::Frontend& source) {
  const std::string object =
      pipeline::emit(source, Stage::object, generator(source, Stage::object, /*is_jitted=*/true));
  return {object, source.compilation().timer};
}

} // namespace pcfc::driver
