#!/usr/bin/env bash
# libraries.sh FOLDER: puts there what the compiler needs of its libraries to build for WebAssembly.
# The sources are Debian's. It needs emcc on the path.
set -euo pipefail

rm -rf "$1"
mkdir -p "$1"/{apt/lists/partial,gmp/doc,include}
cd "$1"

# The system's mirror of Debian, with package lists of our own, so that apt's settings stay as they
# are. A third party's repository may have no sources, or need a key of its own.
# shellcheck disable=SC1091,SC2016
apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' "Origin: Debian" \
  "Codename: $(. /etc/os-release && echo "$VERSION_CODENAME")" | sort -u >apt/sources.list
if [[ ! -s apt/sources.list ]]; then
  echo "libraries.sh: apt knows no mirror of Debian; run apt-get update" >&2
  exit 1
fi
apt=(apt-get -qq -o "Dir::Etc::SourceList=$PWD/apt/sources.list" -o Dir::Etc::SourceParts=-
  -o "Dir::State::Lists=$PWD/apt/lists" -o "Dir::Cache=$PWD/apt")
"${apt[@]}" update
(cd apt && "${apt[@]}" source --download-only gmp llvm-toolchain-19)

tar -xf apt/llvm-toolchain-19_*.orig.tar.xz --strip-components=1 \
  --wildcards '*/llvm/lib/Support' '*/llvm/LICENSE.TXT' &
unpacking=$!

tar -xf apt/gmp_*.orig.tar.xz --strip-components=1 -C gmp
(
  cd gmp
  # Debian leaves out the manual.
  echo 'all:' >doc/Makefile.in
  emconfigure ./configure --quiet --host=none --disable-assembly --disable-shared \
    CC_FOR_BUILD=clang-19 CFLAGS=-O0
  # emcc takes longer to start than most of these files take to compile, so call its Clang.
  make --silent -j "$(nproc)" LIBTOOLFLAGS=--silent CFLAGS='-O2 -w' \
    CC="$(em-config LLVM_ROOT)/clang $(emcc --cflags)"
)
wait "$unpacking"

# Emscripten must not see the rest of /usr/include.
ln -s ../gmp/gmp.h ../gmp/gmpxx.h /usr/include/{fmt,toml++,llvm-c-19/llvm-c} include
rm -r apt
touch complete
