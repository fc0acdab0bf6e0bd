# shellcheck shell=bash disable=SC2154 # build-aux/test-windows sets the folders
# How each library is built for Windows from Debian's source package. Each function is named after
# that package, starts in its sources, and installs into $prefix.

with_configure() {
    ./configure --host="$triplet" --prefix="$prefix" CFLAGS="$optimization" \
        CPPFLAGS="-I$prefix/include" LDFLAGS="-L$prefix/lib" "$@"
    make -j "$jobs" install
}

with_meson() {
    rm -rf _build
    meson setup _build --cross-file "$folder/cross.ini" --prefix="$prefix" --libdir=lib \
        --wrap-mode=nodownload --auto-features=disabled -Ddebug=false \
        -Doptimization="${optimization#-O}" "$@"
    ninja -C _build -j "$jobs" install
}

with_cmake() {
    cmake -G Ninja -B _build -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_SYSTEM_PROCESSOR=x86_64 \
        -DCMAKE_C_COMPILER="$triplet-gcc" -DCMAKE_CXX_COMPILER="$triplet-g++" \
        -DCMAKE_C_FLAGS="$optimization" -DCMAKE_FIND_ROOT_PATH="$prefix;/usr/$triplet" \
        -DCMAKE_INSTALL_PREFIX="$prefix" -DBUILD_SHARED_LIBS=ON "$@"
    ninja -C _build -j "$jobs" install
}

# archive NAME FLAGS FILE...; for libraries of which we need little, or that cannot be cross-built.
archive() {
    local name=$1 flags=$2
    shift 2

    # shellcheck disable=SC2016 # the inner shell expands it
    printf '%s\n' "$@" |
        xargs -P "$jobs" -n 1 sh -c "$triplet-gcc $optimization $flags"' -c "$0" -o "${0%.*}.o"'
    "$triplet-ar" qs "$prefix/lib/lib$name.a" "${@/%.*/.o}"
}

# describe MODULE VERSION LIBS
describe() {
    printf '%s\n' "Name: $1" "Description: $1" "Version: $2" "Libs: -L$prefix/lib $3" \
        "Cflags: -I$prefix/include" >"$prefix/lib/pkgconfig/$1.pc"
}

build_pcre2() {
    with_cmake -DPCRE2_BUILD_PCRE2GREP=OFF -DPCRE2_BUILD_TESTS=OFF
}

build_libffi() {
    with_configure --disable-static --disable-docs --disable-multi-os-directory
}

build_gettext() {
    cd gettext-runtime || return
    ./configure --host="$triplet" --prefix="$prefix" CFLAGS="$optimization" --disable-static \
        --disable-java --disable-csharp --disable-libasprintf --enable-threads=windows
    make -C intl -j "$jobs" install
}

build_glib2.0() {
    with_meson -Dtests=false
}

# Only the parts that the program and its tests use; the whole takes several times as long.
build_gsl() {
    local part files=()

    ./configure --host="$triplet" --disable-shared --disable-dependency-tracking
    make -C gsl
    for part in blas block cblas cdf complex eigen err integration linalg matrix multifit \
        multifit_nlinear ode-initval2 permutation poly randist rng sort specfunc statistics sys vector; do
        # shellcheck disable=SC2016 # make expands it
        mapfile -t -O "${#files[@]}" files < <(make -sC "$part" --eval 'list:; @echo $(SOURCES)' list |
            tr ' ' '\n' | sed -n "/^test/d; s|.*\.c$|$part/&|p")
    done
    archive gsl '-I. -DHAVE_CONFIG_H' "${files[@]}"
    install -Dt "$prefix/include/gsl" gsl/*.h
    describe gsl "$(sed -n 's/^VERSION = //p' Makefile)" -lgsl
}

# Only the routines that the program names, and those that they call in turn.
build_lapack() {
    local routines routine files

    archive lapack '' SRC/la_constants.f90
    archive lapack '' SRC/la_xisnan.F90
    routines=$(grep -rhoP '\bLAPACK_\K[a-z0-9]+' "$root/src" | sort -u)
    while :; do
        files=()
        for routine in $routines; do
            [[ $(find SRC BLAS/SRC INSTALL -maxdepth 1 -name "$routine.o") ]] ||
                files+=("$(find SRC BLAS/SRC INSTALL -maxdepth 1 -iname "$routine.f*" -print -quit)")
        done
        ((${#files[@]} > 0)) || break
        archive lapack -frecursive "${files[@]}"
        routines=$("$triplet-nm" -u "$prefix/lib/liblapack.a" | sed -n 's/^ *U \([a-z][a-z0-9_]*\)_$/\1/p' | sort -u)
    done
    cp LAPACKE/include/lapack.h "$prefix/include"
    cp LAPACKE/include/lapacke_mangling_with_flags.h.in "$prefix/include/lapacke_mangling.h"
    describe lapack 3 '-llapack -lgfortran'
}

build_suitesparse() {
    archive klu "-DDINT $(echo -I{SuiteSparse_config,{AMD,BTF,COLAMD,KLU}/Include})" \
        SuiteSparse_config/SuiteSparse_config.c {AMD,BTF,COLAMD,KLU}/Source/*.c
    install -Dt "$prefix/include/suitesparse" SuiteSparse_config/*.h {AMD,BTF,COLAMD,KLU}/Include/*.h
}
