#!/usr/bin/env bash
# Submits to YARN in cluster mode, with the cluster's own spark-submit and HADOOP_CONF_DIR.
#
#   yarn.sh [SPARK OPTIONS --] COMMAND INPUT... -o OUT --resume
#
# YARN starts a failed driver again with the same arguments, and with --resume that attempt carries on.
set -euo pipefail

home=$(CDPATH='' cd "$(dirname "$0")/.." && pwd)
submit=${SPARK_HOME:+$SPARK_HOME/bin/}spark-submit
# In a subshell, to keep the embedded Spark out of the cluster's environment.
# shellcheck source=bin/environment.sh
app_jar=$(source "$home/bin/environment.sh" && echo "$app_jar")
# shellcheck source=deploy/arguments.sh
source "$home/deploy/arguments.sh"

exec "$submit" --master yarn --deploy-mode cluster "${default_options[@]}" \
  --files "$home/conf/log4j2.properties" \
  --executor-cores 4 --executor-memory 7g --conf spark.executor.memoryOverhead=1g \
  ${spark_options[@]+"${spark_options[@]}"} "$app_jar" "${command[@]}"
