#!/bin/sh
# Runs recon as the owner of the mounted folder, so that it may write there and its files belong to that user.
set -eu
[ "$(id -u)" = 0 ] || exec recon "$@"
exec setpriv --reuid "$(stat -c %u .)" --regid "$(stat -c %g .)" --clear-groups recon "$@"
