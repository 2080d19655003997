# shellcheck shell=bash disable=SC2154
# What bin/masstree and bin/bench share. They set $root, the checkout, and $name before reading it.

fail() {
  echo "$name: $1" >&2
  exit 3
}

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
java=$(command -v "$java") || fail "cannot find ${JAVA_HOME:+$JAVA_HOME/bin/}java; install JDK 17 or later, or set JAVA_HOME"

# Split at spaces, but not expanded as file names.
set -f
# shellcheck disable=SC2206,SC2034
java_opts=(${JAVA_OPTS-})
set +f

# is_stale MODULE FILE: whether FILE is missing, or older than a source of MODULE or of a library.
is_stale() {
  [ -f "$2" ] || return 0
  local module sources=("$root/pom.xml")
  for module in bordernode cursor masstree persistence extensions/{collections,merkle,server} "$1"; do
    sources+=("$root/$module/pom.xml" "$root/$module/src/main")
  done
  [ -n "$(find "${sources[@]}" -newer "$2" -print -quit 2>/dev/null)" ]
}

# build_if_stale MODULE FILE: has Maven make FILE. Standard input and output stay the command's.
build_if_stale() {
  is_stale "$@" || return 0
  command -v mvn >/dev/null || fail "building needs Maven, but there is no mvn on the PATH"
  mkdir -p "$root/target" || fail "cannot build in $root"
  (
    # Both ends of a pipe may get here at once.
    if command -v flock >/dev/null; then flock 9; fi
    is_stale "$@" || exit 0
    echo "$name: building, which happens once after each change to the sources" >&2
    cd "$root" || exit
    if ! mvn -B -q -Dmaven.test.skip=true -pl "$1" -am package >target/build.log 2>&1 9>&-; then
      cat target/build.log >&2
      fail "the build failed"
    fi
    touch "$2"
  ) </dev/null 9>"$root/target/build.lock" || exit 3
}
