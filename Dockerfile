FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
# The build sees no tags. For a release, give its number: --build-arg RELEASE=1.2.3
ARG RELEASE
# The kind of executable, as the script takes it. For the portable one: --build-arg KIND=
ARG KIND=--native
RUN apt-get update && apt-get install --yes --no-install-recommends clang && rm -rf /var/lib/apt/lists/*
WORKDIR /source
COPY . .
# The script builds for the processor that it runs on, which is the image's.
RUN MinVerVersionOverride="$RELEASE" scripts/build-self-contained.sh $KIND /out

FROM mcr.microsoft.com/dotnet/runtime-deps:10.0
LABEL org.opencontainers.image.title="Succinct" \
      org.opencontainers.image.description="Finds the substrings that tell sets of sequences apart." \
      org.opencontainers.image.licenses="MIT"
COPY --from=build /out/succinct /usr/local/bin/succinct
COPY --from=build /out/licences /usr/share/doc/succinct
WORKDIR /data
# There is no ENTRYPOINT, since workflow managers run a shell in the image.
CMD ["succinct", "--help"]
