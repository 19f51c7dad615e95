FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
# The build sees no tags. For a release, give its number: --build-arg RELEASE=1.2.3
ARG RELEASE
WORKDIR /source
COPY . .
RUN MinVerVersionOverride="$RELEASE" scripts/build-self-contained.sh /out

FROM mcr.microsoft.com/dotnet/runtime-deps:10.0
LABEL org.opencontainers.image.title="Succinct" \
      org.opencontainers.image.description="Finds the substrings that tell sets of sequences apart." \
      org.opencontainers.image.licenses="MIT"
COPY --from=build /out/succinct /usr/local/bin/succinct
COPY LICENSE /usr/share/doc/succinct/LICENSE
WORKDIR /data
# There is no ENTRYPOINT, since workflow managers run a shell in the image.
CMD ["succinct", "--help"]
