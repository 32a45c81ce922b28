// LLVM IR and assembly, with the origin of each line. They are compiled with line tables, which
// are read and then left out.
#pragma once

#include "codegen/codegen.h"
#include "support/listing.h"

namespace pcfc::page {

/// `machine` is the listing of `code`.
support::Listing list_native(const codegen::Code& code, const support::Listing& machine,
                             codegen::Format format, codegen::Options options,
                             const support::SourceFile& source, support::PassTimer& timer);

} // namespace pcfc::page
