#!/usr/bin/env bash
set -euo pipefail

# MSBuild takes these from the environment. A source archive has no tags, and conda's tools have a prefix.
export MinVerVersionOverride=$PKG_VERSION CppCompilerAndLinker=$CC ObjCopyName=$OBJCOPY
scripts/build-self-contained.sh --native built
install -D -m 755 built/succinct "$PREFIX/bin/succinct"
