#!/usr/bin/env bash
# Packs the library and the tool, and uses both outside the checkout as a new user would.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
  echo "check-packages: $1" >&2
  exit 1
}

cd "$root"
tr -d '\r' <docs/library.md | awk '/^```csharp/ && !seen { seen = inside = 1; next } /^```/ { inside = 0 } inside' >"$work/Program.cs"
[[ -s $work/Program.cs ]] || fail "docs/library.md has no csharp block to run."

# .ci/run has the analyzers check both configurations: Debug in the build, and Release in the formatter.
dotnet pack src/Succinct.Cli --artifacts-path "$work/build" --output "$work/feed" --verbosity quiet -p:UseSharedCompilation=false -p:RunAnalyzers=false
dotnet pack src/Succinct --artifacts-path "$work/build" --output "$work/feed" --verbosity quiet --no-build
version=$(basename "$work"/feed/Succinct.Cli.*.nupkg .nupkg)
version=${version#Succinct.Cli.}
for package in Succinct Succinct.Cli; do
  [[ -s $work/feed/$package.$version.snupkg ]] || fail "$package has no symbol package."
done

# Our packages come only from the fresh feed, and go into a cache of their own. The user's cache, which packing has
# just filled with the dependencies, serves the rest and is only read.
cache=$(dotnet nuget locals global-packages --list --force-english-output | sed 's/^global-packages: //')
export NUGET_PACKAGES=$work/cache
cd "$work"
ln -s "$cache" dependencies
cp "$root/global.json" .
cat >nuget.config <<'XML'
<configuration>
  <packageSources>
    <clear />
    <add key="feed" value="feed" />
    <add key="dependencies" value="dependencies" />
  </packageSources>
  <packageSourceMapping>
    <clear />
    <packageSource key="feed"><package pattern="Succinct*" /></packageSource>
    <packageSource key="dependencies"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
XML

dotnet tool install Succinct.Cli --version "$version" --tool-path tool --configfile nuget.config >/dev/null
settings=$(find tool -name Succinct.Cli.runtimeconfig.json)
for setting in '"System.Runtime.TieredCompilation": false' '"System.GC.Concurrent": false' '"System.GC.Gen0Size"'; do
  grep -qF "$setting" "$settings" || fail "the installed tool lacks the runtime setting $setting."
done

[[ $(tool/succinct --version) == "$version" ]] || fail "the installed tool does not report its package's version, $version."
length=$(tool/succinct emerging "$root/genomes/mrsa" "$root/genomes/mssa" --top 10 --quiet | awk 'NR == 6 { print $2 }')
[[ $length == 2838 ]] || fail "the installed tool's fifth pattern is '$length' long, not 2838."
tool/succinct tune "$root/genomes/mrsa/COL.fa.gz" --sample-size 10000 --quiet -o tune.svg >/dev/null
grep -q 'rate 8' tune.svg || fail "the installed tool's chart lacks the rate that it measured."

dotnet new console --output example --no-restore >/dev/null
mv Program.cs example/
dotnet add example package Succinct --version "$version" --no-restore >/dev/null
dotnet build example --output example/out --verbosity quiet -p:UseSharedCompilation=false -p:NuGetAudit=false
printed=$(dotnet example/out/example.dll | tr -d '\r')
[[ $printed == $'aa\naab\naba' ]] || fail "the example in docs/library.md printed '$printed', not aa, aab and aba."

for file in README.md LICENSE; do
  [[ -s cache/succinct/$version/$file ]] || fail "the library's package lacks $file."
  [[ -s tool/.store/succinct.cli/$version/succinct.cli/$version/$file ]] || fail "the tool's package lacks $file."
done

! grep -q '](' "cache/succinct/$version/README.md" || fail "the packages' README has a link or an image, which NuGet may not find."

installed=tool/.store/succinct.cli/$version/succinct.cli/$version
bundled=$(find "$installed" -name Succinct.Cli.deps.json -exec grep -B1 '"type": "package"' {} + | sed -n 's|^ *"\(.*\)/.*": {$|\1|p')
[[ $bundled ]] || fail "the tool's package lists no library."
for library in $bundled; do
  grep -q "^  $library " "$installed/THIRD-PARTY-NOTICES.txt" || fail "THIRD-PARTY-NOTICES.txt lacks $library."
done

echo "The packages of version $version install and run."
