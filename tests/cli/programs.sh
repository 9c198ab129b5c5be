#!/bin/sh
# SPDX-License-Identifier: MIT
# Learning from a program: resuming, budgets, signals, and teachers that misbehave.
. "${top_srcdir:?}/tests/cli/lib.sh"
need awk ps

mkdir tmp
export TMPDIR="$work/tmp"

# It accepts an <a> with any number of <b/>, and one <c/> after them, which only its complaints
# mention. A control file makes it hang after so many answers, crash, or flip its answers.
cat >judge <<'EOF'
#!/bin/sh
mode=steady count=0
[ ! -e mode ] || read -r mode <mode
echo $$ >>pids
while IFS= read -r file; do
    { read -r _; rest=; while IFS= read -r line; do rest=$rest$line; done; } <"$file"
    count=$((count + 1))
    echo >>asked
    case $mode:$count:$rest in
    hang:20:*) : >hanging; sleep 60 & echo $! >>pids; wait ;;
    crash:*'<c/><b/>'*) kill -SEGV $$ ;;
    flip:*[05]:*) echo reject; continue ;;
    esac
    rest=${rest#<a>}
    while [ "${rest#<b/>}" != "$rest" ]; do rest=${rest#<b/>}; done
    case $rest in
    '<a/>' | '</a>' | '<c/></a>') echo accept ;;
    *) echo "reject $file: expected 'b' or 'c'" ;;
    esac
done
EOF
chmod +x judge
echo '<a><b/></a>' >sample.xml
echo '<a><b/><b/><c/></a>' >unseen.xml
echo '<a><c/><c/></a>' >invalid.xml

learn() { "$top_builddir/hedgerow" learn --command ./judge --keep-alive "$@" sample.xml; }
queries() { awk -F '[ ,]+' '/^  "queries"/ { print $3 }' stats.json; }
soon() {
    tries=0
    until "$@"; do
        [ $((tries += 1)) -lt 300 ] || fail "never came true: $*"
        sleep 0.1
    done
}
all_gone() {
    [ -z "$(ls -A tmp)" ] && ! ps -o stat= -p "$(paste -sd, pids)" | grep -qv Z
}

expect 0 learn --jobs 1 --stats stats.json -o whole.hrm
[ "$(queries)" -eq "$(wc -l <asked)" ] || fail "--stats does not count what the program saw"
total=$(queries)
expect 0 hedgerow check whole.hrm sample.xml unseen.xml
expect 1 hedgerow check whole.hrm invalid.xml
expect 0 learn --jobs 3 -o parallel.hrm
cmp whole.hrm parallel.hrm || fail "--jobs changes the model"

expect 0 learn --no-hints -o blind.hrm
expect 1 hedgerow check blind.hrm unseen.xml
echo c >words
expect 0 learn --no-hints --words words -o told.hrm
expect 0 hedgerow check told.hrm unseen.xml

# A budget ends at the same question for any --jobs, and a cache lets the next run go further.
for jobs in 1 3; do
    : >asked
    expect 3 learn --jobs $jobs --max-queries $((total / 2)) --cache cache$jobs -o half$jobs.hrm
    [ "$(wc -l <asked)" -eq $((total / 2)) ] || fail "the budget was not kept"
done
has half1.hrm incomplete
cmp half1.hrm half3.hrm || fail "--jobs changes where the budget ends"
expect 0 learn --cache cache1 --stats stats.json -o resumed.hrm
cmp whole.hrm resumed.hrm || fail "resuming changes the model"
[ "$(queries)" -le $((total - total / 2 + 16)) ] || fail "resuming repeats queries"
expect 0 learn --cache cache1 --stats stats.json -o replayed.hrm
cmp whole.hrm replayed.hrm || fail "a full cache changes the model"
[ "$(queries)" -eq 0 ] || fail "a full cache does not spare the teacher"

echo hang >mode
expect 3 learn --jobs 1 --max-time 0.3 -o timed.hrm
has err 'time limit'
for ending in INT:3 TERM:3 KILL:137; do
    rm -f hanging stopped.hrm
    "$top_builddir/hedgerow" learn --command ./judge --keep-alive --jobs 1 --timeout 60 \
        --cache cache -o stopped.hrm sample.xml 2>background &
    run=$!
    soon test -e hanging
    expect 2 learn --cache cache -o second.hrm
    has err 'in use by another run'
    kill -s "${ending%:*}" $run
    expect "${ending#*:}" wait $run
    [ $ending = KILL:137 ] || expect 0 hedgerow check stopped.hrm sample.xml
    soon all_gone
done
rm mode
expect 0 learn --cache cache -o resumed.hrm
has err 'resuming from'
cmp whole.hrm resumed.hrm || fail "resuming after a kill changes the model"

echo crash >mode
expect 0 learn -o crashed.hrm
has err 'Segmentation fault'
grep -qxF '<a><c/><b/></a>' hedgerow-failures/*.xml || fail "the crash was not shrunk and saved"
expect 0 hedgerow check crashed.hrm sample.xml unseen.xml

echo flip >mode
cp whole.hrm kept.hrm
expect 2 learn -o kept.hrm
has err 'contradicts itself'
expect 0 learn --votes 3 -o voted.hrm
expect 0 hedgerow diff whole.hrm voted.hrm

expect 2 hedgerow learn --command 'no-such-program {}' -o kept.hrm sample.xml
has err "cannot run 'no-such-program'"
expect 2 hedgerow learn --command false -o kept.hrm sample.xml
has err 'exit status 1'
expect 2 hedgerow learn --dtd sample.dtd --file-name x.xml -o kept.hrm
has err '--file-name goes with --command'
expect 2 learn --max-time soon -o kept.hrm
has err 'number of seconds'
expect 2 hedgerow learn -o kept.hrm sample.xml
has err 'no teacher'
cmp whole.hrm kept.hrm || fail "a failed run changed its output"
soon all_gone
