# flatpak-builder --user --install build-flatpak build-aux/flatpak/org.separatrix.Separatrix.yml
id: org.separatrix.Separatrix
runtime: org.gnome.Platform
runtime-version: '50'
sdk: org.gnome.Sdk
command: separatrix

finish-args:
  - --device=dri
  - --share=ipc
  - --socket=fallback-x11
  - --socket=wayland
  # A model may read the tables beside it, and commands name their files without a chooser.
  - --filesystem=home

cleanup:
  - /include
  - /lib/cmake
  - /lib/pkgconfig
  - /share/aclocal
  - /share/info
  - /share/man
  - '*.a'
  - '*.la'

modules:
  - name: gsl
    config-opts: [--disable-static]
    cleanup: [/bin]
    sources:
      - type: archive
        url: https://ftp.gnu.org/gnu/gsl/gsl-2.8.tar.gz
        sha256: 6a99eeed15632c6354895b1dd542ed5a855c0f15d9ad1326c6fe2b2c9e423190

  - name: lapack
    buildsystem: cmake-ninja
    builddir: true
    config-opts:
      - -DCMAKE_BUILD_TYPE=Release
      - -DCMAKE_INSTALL_LIBDIR=lib
      - -DCMAKE_POLICY_VERSION_MINIMUM=3.5
      - -DBUILD_SHARED_LIBS=ON
      - -DLAPACKE=ON
    cleanup: [/lib/liblapacke.*]
    sources:
      - type: archive
        url: https://github.com/Reference-LAPACK/lapack/archive/v3.11.0.tar.gz
        sha256: 4b9ba79bfd4921ca820e83979db76ab3363155709444a787979e81c22285ffa9

  - name: klu
    buildsystem: cmake-ninja
    builddir: true
    config-opts:
      - -DCMAKE_BUILD_TYPE=Release
      - -DCMAKE_INSTALL_LIBDIR=lib
      - -DBUILD_STATIC_LIBS=OFF
      - -DKLU_USE_CHOLMOD=OFF
      - -DSUITESPARSE_ENABLE_PROJECTS=suitesparse_config;amd;btf;colamd;klu
      - -DSUITESPARSE_USE_OPENMP=OFF
    sources:
      - type: archive
        url: https://github.com/DrTimothyAldenDavis/SuiteSparse/archive/v7.10.1.tar.gz
        sha256: 9e2974e22dba26a3cffe269731339ae8e01365cfe921b06be6359902bd05862c

  - name: cmark-gfm
    buildsystem: cmake-ninja
    builddir: true
    config-opts:
      - -DCMAKE_BUILD_TYPE=Release
      - -DCMAKE_INSTALL_LIBDIR=lib
      - -DCMAKE_POLICY_VERSION_MINIMUM=3.5
      - -DCMARK_STATIC=OFF
      - -DCMARK_TESTS=OFF
    cleanup: [/bin]
    sources:
      - type: archive
        url: https://github.com/github/cmark-gfm/archive/refs/tags/0.29.0.gfm.8.tar.gz
        sha256: 94a145b7bc18cd4e85edce0a65ac71f24cbafe8e4402c3213835517408a10118

  - name: giflib
    buildsystem: simple
    build-commands:
      - make libgif.a
      - install -Dm644 -t /app/lib libgif.a
      - install -Dm644 -t /app/include gif_lib.h
    sources:
      - type: archive
        url: https://downloads.sourceforge.net/project/giflib/giflib-6.x/giflib-6.1.3.tar.gz
        sha256: b65b66b99f0424b93525f987386f22fc5efb9da2bfc92ad4a532249aaffbab0e

  - name: libsbml
    buildsystem: cmake-ninja
    builddir: true
    config-opts:
      - -DCMAKE_BUILD_TYPE=Release
      - -DCMAKE_INSTALL_LIBDIR=lib
      - -DCMAKE_POLICY_VERSION_MINIMUM=3.5
      - -DENABLE_COMP=ON
    sources:
      - type: git
        url: https://github.com/sbmlteam/libsbml.git
        tag: v5.20.4

  - name: stix-fonts
    buildsystem: simple
    build-commands:
      - find . -name 'STIXTwoText-*.otf' -exec install -Dm644 -t /app/share/fonts {} +
    sources:
      - type: git
        url: https://github.com/stipub/stixfonts.git
        tag: v2.13b171

  - name: separatrix
    buildsystem: meson
    config-opts: [-Dtests=false]
    sources:
      - type: dir
        path: ../..
        skip: [.flatpak-builder, .git, build, build-flatpak]
