# shellcheck shell=bash
# Sourced with $home set. Finds Java, builds a source tree if it is stale, and sets $java, $java_version, $app_jar,
# $spark_home and $cache.

fail() {
  echo "wavesift: $1" >&2
  exit 1
}

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
java=$(command -v "$java") || fail "Java 17 or later is needed; put it on the PATH or set JAVA_HOME"
java=$(readlink -f "$java" 2>/dev/null || echo "$java")
java_version=$(sed -n 's/^JAVA_VERSION="\(.*\)"/\1/p' "${java%/bin/java}/release" 2>/dev/null || true)
[[ -n $java_version ]] || java_version=$("$java" -version 2>&1 | sed -n 's/.* version "\([^"]*\)".*/\1/p')
((${java_version%%[!0-9]*} >= 17)) || fail "Java 17 or later is needed, and $java is version $java_version"

# Under a POSIX locale Java cannot read accented or CJK names from its arguments.
if [[ ! ${LC_ALL:-${LC_CTYPE:-${LANG:-}}} =~ ^(C|POSIX)\.[Uu] && $(locale charmap 2>/dev/null) != UTF-8 ]]; then
  [[ $OSTYPE == darwin* ]] && export LC_ALL=en_US.UTF-8 || export LC_ALL=C.UTF-8
fi

# By content, since times miss a file that was restored from a copy or saved during the build.
source_checksum() {
  (cd "$home" && find pom.xml .mvn src/main -type f -exec cksum {} + | LC_ALL=C sort | cksum)
}

# A jar newer than the record was built by someone else, from sources that we have not seen.
is_stale() {
  [[ ! -f $app_jar || ! -d $spark_home/jars || ! -f $built_from || $app_jar -nt $built_from ||
    $(<"$built_from") != "$(source_checksum)" ]]
}

build() {
  local checksum
  checksum=$(source_checksum)
  echo "Building Wavesift (the first time, this downloads Spark)..." >&2
  rm -rf "$built_from" "$home/target/launcher-classes"
  # The build is over before the optimising compiler would pay.
  cd "$home" && MAVEN_OPTS="-XX:TieredStopAtLevel=1 ${MAVEN_OPTS:-}" \
    mvn -B -Dquick -Dmaven.test.skip -Dclasses.folder=launcher-classes package </dev/null >target/build.log 2>&1 &&
    echo "$checksum" >"$built_from"
}

if [[ -f $home/pom.xml ]]; then
  app_jar=$home/target/wavesift.jar
  spark_home=$home/target/spark
  cache=$home/target
  built_from=$home/target/built-from
  if is_stale; then
    command -v mvn >/dev/null || fail "Maven is needed to build Wavesift from its source"
    mkdir -p "$home/target"
    (
      # Where there is flock, commands started together build once.
      ! command -v flock >/dev/null || flock 9
      ! is_stale || build
    ) 9>"$home/target/build.lock" || {
      grep -m 10 '^\[ERROR\]' "$home/target/build.log" >&2 || true
      fail "the build failed; see $home/target/build.log"
    }
  fi
else
  app_jar=$home/lib/wavesift.jar
  spark_home=$home/spark
  cache=${XDG_CACHE_HOME:-${HOME:-$home}/.cache}/wavesift
fi

spark_home=${WAVESIFT_SPARK_HOME:-$spark_home}
[[ -d $spark_home/jars ]] || fail "there is no Spark in $spark_home"

# Executors of a standalone or local cluster start from these.
export SPARK_HOME=$spark_home
for core in "$spark_home"/jars/spark-core_*.jar; do
  core=${core##*/spark-core_}
  export SPARK_SCALA_VERSION=${core%%-*}
done
