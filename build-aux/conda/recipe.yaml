# For rattler-build, which build-aux/package-conda runs.
package:
  name: separatrix
  version: ${{ env.get("SEPARATRIX_VERSION") }}

source:
  path: ../..

build:
  script:
    # The channel's libSBML needs an older libxml2 than its GTK allows.
    - meson setup build $MESON_ARGS -Dbuildtype=plain -Doptimization=2 -Dtests=false -Dsbml=disabled
    - meson compile -C build -j "$CPU_COUNT"
    # With a DESTDIR, the caches that all packages share stay out of this one.
    - meson install -C build --destdir /
    - install -m755 "$RECIPE_DIR/post-link.sh" "$PREFIX/bin/.separatrix-post-link.sh"

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ stdlib('c') }}
    - gettext
    - glib
    - libxml2
    - meson
    - ninja
    - pkg-config
  host:
    - cairo
    - cmark-gfm
    - epoxy
    - giflib
    - glib
    - gsl
    - gtk4
    - gtksourceview
    - icu
    - libadwaita
    - libxml2-devel
    - pango
    - suitesparse
    # Only Netlib's builds have the headers. The program then runs with any of them.
    - libblas * *netlib
    - liblapack * *netlib
    - liblapacke * *netlib
    # GTK's pkg-config files name these.
    - expat
    - zlib
  run:
    - adwaita-icon-theme
    - font-ttf-dejavu
    - glib-tools
    - ${{ pin_compatible('cmark-gfm', exact=True) }}
  ignore_run_exports:
    from_package: [expat, liblapacke, zlib]

tests:
  - script:
      - separatrix render lotka-volterra -o figure.svg
      - grep -q Volterra figure.svg

about:
  license: GPL-3.0-or-later
  license_file: COPYING
  summary: Explore the phase portraits of differential equations
