# Builds circa on any Linux, without root:
#   conda env create -f environment.yml && conda activate circa && pip install --no-build-isolation .
name: circa
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - gcc_linux-64=12
  - gxx_linux-64=12
  - cmake>=3.25
  - ninja
  - pkg-config
  - scikit-build-core>=0.10
  - nanobind>=2.2
  - libboost-devel
  - tbb-devel
  - libhwy
  - fmt
  - nlohmann_json
  - coin-or-clp
  - lemon
  - libutf8proc
  - zlib
  - libzip
  - expat
  - libosmium
  - libxlsxwriter
  - protozero
  - libgdal-core
  - geopandas-base<1  # It carries the country outlines, which the page embeds.
  - narwhals>=2.0
  - scikit-learn>=1.6
  - tqdm
  - pip:
      - django-leaflet  # It carries Leaflet, which the page embeds too.
