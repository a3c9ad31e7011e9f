#!/usr/bin/env bash
# Installs the package as a user would, outside the checkout, and runs the main job.
# Each argument is one of wheel, sdist and git. The last takes what is committed.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python="$root/.venv/bin/python"

"$python" -m build --no-isolation --outdir "$scratch/dist" "$root" >"$scratch/log" ||
  { cat "$scratch/log"; exit 1; }
cd "$scratch"
for kind in "$@"; do
  case $kind in
    wheel) package=$(echo dist/*.whl) ;;
    sdist) package=$(echo dist/*.tar.gz) ;;
    git) package="git+file://$root" ;;
    *) echo "unknown kind $kind" >&2; exit 2 ;;
  esac
  "$python" -m venv "$kind"
  "$kind/bin/python" -m pip install --quiet --disable-pip-version-check "$package"
  program="$kind/bin/multilat"
  "$program" catalogue show laird-2019 | "$program" check - --confirm
  "$program" dimension -k 4 -a dna --prove >/dev/null
  "$program" dimension -k 4 -a 6 --white | grep "= 6"
  "$program" find -k 150 -a dna | "$program" check - --certificate "$kind.cert" >/dev/null
  cc "$kind"/lib/*/site-packages/multilat/certificates/verify.c -o verify
  ./verify "$kind.cert"
  echo DRVYIHPF | "$program" embed - -k 8 -a protein -q | "$program" decode - -a protein |
    grep -x DRVYIHPF
  echo "$kind: ok"
done
