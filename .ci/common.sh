# Sourced by the scripts in this folder.

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

# as_root REASON COMMAND...
as_root() {
    local reason=$1
    shift
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        echo "Using sudo to $reason." >&2
        sudo "$@"
    else
        fail "Root is needed to $reason, and sudo is not installed. Run this as root:" "  $*"
    fi
}

# Prints the first program on PATH that can make a conda environment, and fails if there is none.
conda_client() {
    type -P micromamba || type -P mamba || type -P conda
}
