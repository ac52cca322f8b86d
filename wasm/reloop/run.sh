#!/bin/sh
# For `go test -exec`: runs a test binary in Node, relooped as the page's are.
set -e
"$(dirname "$0")/../../dist/tools/reloop" "$1"
# Go's runner has little room for environment variables, so it gets only this one.
exec env -i "PATH=$PATH" "$(go env GOROOT)/lib/wasm/go_js_wasm_exec" "$@"
