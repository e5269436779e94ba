# shellcheck shell=bash
# For the stages that start servers: moves to a scratch folder, which goes at the end with all background jobs.

scratch=$(mktemp -d)

clean_up() {
  local job
  # The newest first, so that a broker outlives its clients.
  for job in $(jobs -p | tac); do
    kill "$job" 2>/dev/null || true
    wait "$job" || true
  done
  rm -rf "$scratch"
}
trap clean_up EXIT
cd "$scratch" || exit

fail() {
  echo "$1" >&2
  exit 1
}

expect() {
  grep -qE "$1" "$2" || fail "Expected /$1/ in $2, which ends:"$'\n'"$(tail -n 20 "$2")"
}

free_port() {
  node -e 'const s = require("net").createServer().listen(0, "127.0.0.1", () => { console.log(String(s.address().port)); s.close() })'
}
