#!/usr/bin/env bash
# Builds `succinct` as one executable that needs no .NET where it runs.
# Usage: scripts/build-self-contained.sh [FOLDER [RUNTIME]]    (artifacts/linux-x64, linux-x64)
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
runtime=${2:-linux-x64}
folder=${1:-$root/artifacts/$runtime}
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1

mkdir -p -- "$folder"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The JIT stays, so each node gets code for its own vector units. ReadyToRun would fix one instruction set, since
# nothing is recompiled with tiered compilation off. Compression would unpack the assemblies into resident memory.
(cd "$root" && dotnet publish src/Succinct.Cli --configuration Release --runtime "$runtime" --self-contained \
  --artifacts-path "$work/build" --output "$work/publish" --verbosity quiet -p:UseSharedCompilation=false \
  -p:PublishSingleFile=true -p:PublishReadyToRun=false -p:EnableCompressionInSingleFile=false)

suffix=
[[ $runtime == win-* ]] && suffix=.exe
mv -f -- "$work/publish/Succinct.Cli$suffix" "$folder/succinct$suffix"
echo "$folder/succinct$suffix"
