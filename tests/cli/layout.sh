#!/bin/sh
# SPDX-License-Identifier: MIT
# The check of the source's layout finds each kind of breach.
# shellcheck source=tests/cli/lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"

mkdir -p src/base src/infer/content src/infer/rules src/cli src/extra plugins/toy
echo '#include "infer/content/word.h"' >src/infer/rules/good.c
expect 0 "$top_srcdir/build-aux/check-layout" .

echo '#include "infer/rules/learner.h"' >src/infer/content/bad.c
echo '#include "base/pool.h"' >src/cli/bad.c
echo '#include <hedgerow/learn.h>' >plugins/toy/bad.c
: >src/extra/bad.c
for n in $(seq 31); do : >"src/base/$n.c"; done
expect 1 "$top_srcdir/build-aux/check-layout" .
has err 'src/infer/content/bad.c:1: src/infer/content may not use infer/rules/learner.h'
has err 'src/cli/bad.c:1: the command line may use only public headers'
has err 'plugins/toy/bad.c:1: a plugin may use only hedgerow/plugin.h'
has err 'src/extra/bad.c: build-aux/check-layout lists no such folder'
has err 'src/base: more than 30 .c files'
lacks err good.c
