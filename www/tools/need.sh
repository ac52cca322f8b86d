#!/bin/sh
# need.sh PACKAGES CHECK ADVICE: if the command CHECK fails, installs Debian's
# PACKAGES where apt allows, and otherwise gives the ADVICE.
packages=$1 check=$2 advice=$3
present() { sh -c "$check" >/dev/null 2>&1; }
present && exit 0

if command -v apt-get >/dev/null; then
	if [ "$(id -u)" = 0 ]; then root=; else root='sudo -n'; fi
	$root apt-get update -qq &&
		$root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $packages
	present && exit 0
fi
echo "Missing, and apt could not install it: $packages. $advice" >&2
exit 1
