# shellcheck shell=bash
# What the scripts share. All that is said here goes to standard error, so that the program's
# output can be piped.

root=$(CDPATH='' cd -- "$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/.." && pwd)

# If this exists, the tools and libraries come from there.
conda_prefix=$root/build/conda

# The Debian packages, by purpose.
packages_for() {
    case $1 in
    build)
        echo gcc libc6-dev meson ninja-build pkg-config gettext \
            libgtk-4-dev libadwaita-1-dev libgtksourceview-5-dev libgsl-dev libjson-glib-dev \
            libsuitesparse-dev libepoxy-dev libglib2.0-dev-bin libicu-dev libxml2-dev libxml2-utils \
            liblapack-dev liblapacke-dev libcmark-gfm-dev libcmark-gfm-extensions-dev libgif-dev \
            libsbml5-dev "$(packages_for run)"
        ;;
    run) echo adwaita-icon-theme librsvg2-common fonts-cantarell fonts-dejavu-core fonts-stix ;;
    test) echo xvfb xauth xdotool locales appstream desktop-file-utils shared-mime-info jq xppaut python3-scipy r-cran-desolve ;;
    bench) echo xppaut python3-numpy python3-scipy python3-sympy auto-07p gfortran ;;
    package) echo dpkg-dev ;;
    lint) echo clang-format clang-tidy shellcheck ;;
    screenshot) echo imagemagick ;;
    clang) echo clang ;;
    arm) echo gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user ;;
    windows) echo {gcc,g++,gfortran}-mingw-w64-x86-64-win32 libz-mingw-w64-dev wine wine64 cmake make dpkg-dev ;;
    esac
}

# The packages of conda-forge, for systems that lack Debian's. Xvfb is not among them, and
# their libSBML needs an older libxml2 than their GTK allows.
conda_packages_for() {
    case $1 in
    build)
        echo c-compiler meson ninja pkg-config gettext glib gtk4 libadwaita gtksourceview gsl \
            json-glib suitesparse epoxy icu libxml2-devel cmark-gfm giflib expat zlib \
            'liblapacke=*=*netlib' 'libblas=*=*netlib' adwaita-icon-theme font-ttf-dejavu
        ;;
    test) echo xdotool jq scipy ;;
    esac
}

# The same needs on any other system: programs, headers, and pkg-config modules after a colon.
tools_for() {
    case $1 in
    build)
        echo "${CC:-cc}" meson ninja pkg-config msgfmt glib-compile-resources xmllint \
            :gtk4=4.8 :epoxy :libadwaita-1=1.2 :gtksourceview-5 :gsl=2.7 :lapack :json-glib-1.0 \
            :icu-i18n :libxml-2.0 :libsbml :libcmark-gfm lapack.h suitesparse/klu.h gif_lib.h
        ;;
    test) echo xvfb-run xauth xdotool localedef jq ;;
    bench) echo xppaut python3 auto-07p gfortran ;;
    lint) echo clang-format clang-tidy shellcheck ;;
    screenshot) echo import convert ;;
    clang) echo clang ;;
    esac
}

say() {
    echo "$*" >&2
}

die() {
    say "$*"
    exit 1
}

have() {
    command -v "$1" >/dev/null
}

# A name also counts as installed when another package provides it, as pkgconf does pkg-config.
installed_packages() {
    dpkg-query --show --showformat '${db:Status-Status} ${Package}, ${Provides}\n' |
        sed -n 's/^installed //p' | tr ',' '\n' | awk 'NF { print $1 }'
}

install_packages() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120) offered

    if ((EUID != 0)); then
        if ! { have sudo && sudo true; }; then
            say "Packages are missing. As root, run: apt-get update && apt-get install $*"
            return 1
        fi
        apt=(sudo "${apt[@]}")
    fi

    # The package lists may be absent or old. One source that fails need not stop the others.
    "${apt[@]}" update >&2 </dev/null || say "Some package lists could not be updated."
    offered=$(LC_ALL=C apt-cache policy libadwaita-1-dev | sed -n 's/^ *Candidate: \([0-9]\)/\1/p')
    if dpkg --compare-versions "$offered" lt 1.2; then
        say "This system's packages have no libadwaita 1.2 or newer."
        return 1
    fi
    say "Installing the missing Debian packages: $*"
    "${apt[@]}" install --yes --no-install-recommends "$@" >&2 </dev/null
}

require_packages() {
    local installed purpose package missing=()

    installed=$(installed_packages)
    for purpose; do
        for package in $(packages_for "$purpose"); do
            grep -qxF "$package" <<<"$installed" || missing+=("$package")
        done
    done
    ((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

has_tool() {
    local module=${1#:}

    case $1 in
    :*) pkg-config --exists "${module/=/ >= }" 2>/dev/null ;;
    *.h) "${CC:-cc}" -E -include "$1" - </dev/null &>/dev/null ;;
    *) have "$1" ;;
    esac
}

require_tools() {
    local purpose tool missing=()

    for purpose; do
        for tool in $(tools_for "$purpose"); do
            has_tool "$tool" || missing+=("${tool/#:/library }")
        done
    done
    ((${#missing[@]} == 0)) && return
    say "This system lacks:$(printf '\n  %s' "${missing[@]/=/ }")"
    return 1
}

# A shell's conda and micromamba are functions, which leave the program's path in a variable.
find_conda() {
    local program

    for program in "${MAMBA_EXE-}" micromamba mamba "${CONDA_EXE-}" conda; do
        command -v "$program" && return
    done
}

# conda_install PREFIX PACKAGE...
conda_install() {
    local prefix=$1 verb=create conda
    shift

    conda=$(find_conda) || die "This needs conda or micromamba."
    [[ ! -d $prefix/conda-meta ]] || verb=install
    say "Installing packages from conda-forge into $prefix"
    "$conda" "$verb" --yes --prefix "$prefix" --override-channels --channel conda-forge \
        "$@" >&2 </dev/null || die "The packages could not be installed."
}

enter_conda() {
    [[ -d $conda_prefix && $PATH != "$conda_prefix"/bin:* ]] || return 0
    export PATH=$conda_prefix/bin:$PATH
    export XDG_DATA_DIRS=$conda_prefix/share:${XDG_DATA_DIRS:-/usr/local/share:/usr/share}
    unset CC PKG_CONFIG_PATH
}

require_conda_packages() {
    local record=$conda_prefix/requested purpose package packages missing=()

    # A build that was set up with the system's libraries cannot go on with these.
    [[ -f $record ]] || rm -rf "${conda_prefix%/*}"/{build.ninja,meson-private}
    for purpose; do
        read -ra packages <<<"$(conda_packages_for "$purpose")"
        for package in ${packages[@]+"${packages[@]}"}; do
            grep -qsxF "$package" "$record" || missing+=("$package")
        done
    done
    if ((${#missing[@]} > 0)); then
        conda_install "$conda_prefix" "${missing[@]}"
        "$conda_prefix/bin/glib-compile-schemas" "$conda_prefix/share/glib-2.0/schemas"
        printf '%s\n' "${missing[@]}" >>"$record"
    fi
    enter_conda
}

has_apt() {
    have apt-get && have dpkg-query
}

require_from_system() {
    if has_apt; then require_packages "$@"; else require_tools "$@"; fi
}

# require PURPOSE...; takes Debian's packages, or what the system has, or else conda-forge's.
require() {
    if [[ ! -f $conda_prefix/requested && ${SEPARATRIX_PACKAGES-} != conda ]]; then
        require_from_system "$@" && return
        find_conda >/dev/null ||
            die "Install what is missing, or else conda or micromamba. Then run this again."
    fi
    require_conda_packages "$@"
}

# require_debian PURPOSE...
require_debian() {
    has_apt || die "This works only on Debian or a system derived from it."
    require_packages "$@" || die "The packages could not be installed."
}

# configure FOLDER [OPTION...]; looks again for what is installed if FOLDER is already set up.
configure() {
    local folder=$root/$1 log
    shift

    [[ $PATH != "$conda_prefix"/bin:* ]] || set -- -Dsbml=disabled "$@"
    if [[ -f $folder/build.ninja ]]; then
        set -- --reconfigure "$@"
    fi
    log=$(meson setup "$@" "$folder" "$root" 2>&1) || die "$log"
}

# compile FOLDER [TARGET...]; silent when there is nothing to do. JOBS limits the processes.
compile() {
    local folder=$root/$1
    shift

    if [[ $(ninja -C "$folder" -n "$@" 2>&1) != *'no work to do'* ]]; then
        say "Building Separatrix in $folder"
        ninja -C "$folder" ${JOBS:+-j "$JOBS"} "$@" >&2 </dev/null || die "The build failed."
    fi
}

# own_apt FOLDER TYPE ARCHITECTURE ARGUMENT...; apt-get on Debian's archive, with lists and a cache
# in FOLDER, so that the system stays as it is. TYPE is deb or deb-src.
own_apt() {
    local folder=$1 type=$2 architecture=$3
    shift 3

    if [[ ! -s $folder/sources.list ]]; then
        mkdir -p "$folder"/{lists,cache/archives}/partial
        # shellcheck disable=SC2016 # apt fills these in
        apt-get indextargets --format "$type"' $(REPO_URI) $(RELEASE) main' 'Origin: Debian' |
            sort -u >"$folder/sources.list"
        [[ -s $folder/sources.list ]] || die "No list of Debian's packages is here. Run: apt-get update"
    fi
    apt-get -qq -o "Dir::Etc::SourceList=$folder/sources.list" -o Dir::Etc::SourceParts=- \
        -o "Dir::State::Lists=$folder/lists" -o Dir::State::Status=/dev/null \
        -o "Dir::Cache=$folder/cache" -o Debug::NoLocking=true -o "APT::Sandbox::User=$(id -un)" \
        -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture" "$@" >&2
}

# The C files of the project, tests included, relative to the root.
c_files() {
    (cd "$root" && find src tests -name '*.[ch]' | LC_ALL=C sort)
}
