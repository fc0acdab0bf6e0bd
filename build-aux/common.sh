# shellcheck shell=bash
# What the scripts share. All that is said here goes to standard error, so that the program's
# output can be piped.

root=$(CDPATH='' cd -- "$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/.." && pwd)

# The Debian packages, by purpose.
packages_for() {
    case $1 in
    build)
        echo gcc libc6-dev meson ninja-build pkg-config gettext \
            libgtk-4-dev libadwaita-1-dev libgtksourceview-5-dev libgsl-dev libjson-glib-dev \
            libsuitesparse-dev libepoxy-dev libglib2.0-dev-bin libicu-dev libxml2-dev libxml2-utils \
            liblapack-dev liblapacke-dev libcmark-gfm-dev libcmark-gfm-extensions-dev libgif-dev "$(packages_for run)"
        ;;
    run) echo adwaita-icon-theme librsvg2-common fonts-cantarell fonts-dejavu-core fonts-stix ;;
    test) echo xvfb xauth xdotool locales appstream desktop-file-utils shared-mime-info jq xppaut python3-scipy r-cran-desolve ;;
    bench) echo xppaut python3-numpy python3-scipy ;;
    package) echo dpkg-dev ;;
    lint) echo clang-format clang-tidy shellcheck ;;
    screenshot) echo imagemagick ;;
    esac
}

# The same needs on any other system: programs, and pkg-config modules after a colon.
tools_for() {
    case $1 in
    build)
        echo "${CC:-cc}" meson ninja pkg-config msgfmt glib-compile-resources xmllint \
            :gtk4 :epoxy :libadwaita-1 :gtksourceview-5 :gsl :lapack :lapacke :json-glib-1.0 :icu-i18n :libxml-2.0 :libcmark-gfm
        ;;
    test) echo xvfb-run xauth xdotool localedef jq ;;
    bench) echo xppaut python3 ;;
    lint) echo clang-format clang-tidy shellcheck ;;
    screenshot) echo import convert ;;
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
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)

    if ((EUID != 0)); then
        have sudo || die "Packages are missing. As root, run: apt-get update && apt-get install $*"
        apt=(sudo "${apt[@]}")
    fi
    say "Installing the missing Debian packages: $*"

    # The package lists may be absent or old. One source that fails need not stop the others.
    "${apt[@]}" update >&2 </dev/null || say "Some package lists could not be updated."
    "${apt[@]}" install --yes --no-install-recommends "$@" >&2 </dev/null ||
        die "The packages could not be installed."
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

require_tools() {
    local purpose tool missing=()

    for purpose; do
        for tool in $(tools_for "$purpose"); do
            case $tool in
            :*) pkg-config --exists "${tool#:}" 2>/dev/null || missing+=("${tool#:} (with headers)") ;;
            *) have "$tool" || missing+=("$tool") ;;
            esac
        done
    done
    ((${#missing[@]} == 0)) ||
        die "Install these with your system's package manager, then run this again:" \
            "$(printf '\n  %s' "${missing[@]}")"
}

# require PURPOSE...
require() {
    if have apt-get && have dpkg-query; then
        require_packages "$@"
    else
        require_tools "$@"
    fi
}

# configure FOLDER [OPTION...]; looks again for what is installed if FOLDER is already set up.
configure() {
    local folder=$root/$1 log
    shift

    if [[ -f $folder/build.ninja ]]; then
        set -- --reconfigure "$@"
    fi
    log=$(meson setup "$@" "$folder" "$root" 2>&1) || die "$log"
}

# compile FOLDER [TARGET...]; silent when there is nothing to do.
compile() {
    local folder=$root/$1
    shift

    if [[ $(ninja -C "$folder" -n "$@" 2>&1) != *'no work to do'* ]]; then
        say "Building Separatrix in $folder"
        ninja -C "$folder" "$@" >&2 </dev/null || die "The build failed."
    fi
}

# The C files of the project, tests included, relative to the root.
c_files() {
    (cd "$root" && find src tests -name '*.[ch]' | LC_ALL=C sort)
}
