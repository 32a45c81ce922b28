// Random REC: equations that count their first argument down, and compute with the others.
#pragma once

#include "generate/chooser.h"

namespace pcfc::tools {

Generated generate_rec(Chooser& chooser);

} // namespace pcfc::tools
