# This recipe has not been run. To submit it, copy this folder to recipes/succinct in bioconda-recipes,
# and fill in the version, the checksum and the two addresses.
{% set version = "VERSION" %}

package:
  name: succinct
  version: {{ version }}

source:
  url: ADDRESS_OF_THE_RELEASES_SOURCE_ARCHIVE
  sha256: CHECKSUM_OF_THAT_ARCHIVE

build:
  number: 0
  skip: true  # [not linux]
  run_exports:
    - {{ pin_subpackage("succinct", max_pin="x.x") }}

requirements:
  build:
    - {{ compiler("c") }}
    - {{ stdlib("c") }}
    - dotnet-sdk 10.*
  run:
    # Succinct calls statx.
    - __glibc >=2.28

test:
  source_files:
    - genomes
  commands:
    - succinct --version | grep -x {{ version }}
    - succinct markers genomes/mrsa genomes/mssa --annotate genomes/resistance-genes.fa | grep mecA

about:
  home: ADDRESS_OF_THE_REPOSITORY
  summary: Finds the sequence that tells groups of genomes apart
  license: MIT
  license_family: MIT
  license_file: built/licences/

extra:
  additional-platforms:
    - linux-aarch64
  notes: On x86-64, it needs a processor with AVX2.
