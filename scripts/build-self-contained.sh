#!/usr/bin/env bash
# Builds `succinct` as one executable that needs no .NET where it runs, and puts the licences beside it.
# Usage: scripts/build-self-contained.sh [--native | --avx512] [FOLDER [RUNTIME]]    (artifacts/RUNTIME, this system)
#   --native   machine code, which starts at once. On x64 it needs AVX2. Building it takes clang or gcc.
#   --avx512   the same, for x64 processors that have AVX-512 with VBMI2
#   neither    the portable file, which holds the JIT and so suits any processor
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1

# ReadyToRun would fix one instruction set, since nothing is recompiled with tiered compilation off.
# Compression would unpack the assemblies into resident memory.
settings=(-p:PublishSingleFile=true -p:PublishReadyToRun=false -p:EnableCompressionInSingleFile=false)
case ${1:-} in
  --native) settings=(-p:PublishAot=true) && shift ;;
  --avx512) settings=(-p:PublishAot=true -p:Avx512=true) && shift ;;
  -*) echo "build-self-contained.sh: give --native, --avx512 or neither, and not $1." >&2 && exit 2 ;;
esac
runtime=${2:-$(cd "$root" && dotnet msbuild src/Succinct.Cli -getProperty:NETCoreSdkPortableRuntimeIdentifier | tr -d '\r')}
folder=${1:-$root/artifacts/$runtime}

mkdir -p -- "$folder"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

(cd "$root" && dotnet publish src/Succinct.Cli --configuration Release --runtime "$runtime" --self-contained "${settings[@]}" \
  --artifacts-path "$work/build" --output "$work/publish" --verbosity quiet -p:UseSharedCompilation=false -p:RunAnalyzers=false)

suffix=
[[ $runtime == win-* ]] && suffix=.exe
cp -R -- "$work/publish/licences" "$folder"
mv -f -- "$work/publish/Succinct.Cli$suffix" "$folder/succinct$suffix"
echo "$folder/succinct$suffix"
