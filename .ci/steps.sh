# Sourced by .ci/run and tests/full, from the root of the project.

# step NAME COMMAND...: runs the command and prints how long it took. A failure ends the script.
step() {
    local name=$1 start=$SECONDS
    shift
    echo "==> $name"
    "$@"
    printf '<== %s: %d s\n' "$name" $((SECONDS - start))
}

# start NAME COMMAND...: the same in the background, until `finish`. One at a time.
start() {
    mkdir -p target
    step "$@" >target/background.log 2>&1 &
    background=$!
    trap 'wait "$background"' EXIT
}

finish() {
    local status=0
    trap - EXIT
    wait "$background" || status=$?
    cat target/background.log
    return "$status"
}

# Where .ci/install puts what does not come from the system's packages.
export PATH="$PWD/target/venv/bin:$PWD/target/tools/bin:$PATH"
