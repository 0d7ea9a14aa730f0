#!/usr/bin/env bash
# Sets the first password, and starts the image's own entry point. NEO4J_AUTH would not do: it splits at a slash.
set -euo pipefail
if [ ! -e /data/databases/system ]; then
    # Read from a file, the password stays out of the process list.
    arguments=$(mktemp)
    escaped=${FIRST_PASSWORD//\\/\\\\}
    # neo4j-admin takes one @ off a word that begins with two, and reads a word that begins with one as a file's name.
    [[ $escaped != @* ]] || escaped=@$escaped
    printf -- '-- "%s"\n' "${escaped//\"/\\\"}" >"$arguments"
    neo4j-admin dbms set-initial-password "@$arguments"
    rm "$arguments"
    chown -R neo4j:neo4j /data /logs
fi
unset FIRST_PASSWORD
exec /startup/docker-entrypoint.sh neo4j
